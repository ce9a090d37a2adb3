#include "formats/codecs/transfer.h"

#define ICC_TAG_TABLE 132
#define ICC_TAG_BYTES 12

static gsize
word_at (const guint8 *bytes)
{
  return (gsize) bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

LatCicp
lat_cicp_in_icc (const guint8 *icc, gsize size)
{
  for (gsize k = 0, at = ICC_TAG_TABLE;
       icc && at + ICC_TAG_BYTES <= size && k < word_at (icc + ICC_TAG_TABLE - 4);
       k++, at += ICC_TAG_BYTES)
    {
      const gsize start = word_at (icc + at + 4);

      if (memcmp (icc + at, "cicp", 4) == 0 && start + 12 <= size
          && (icc[start + 9] == LAT_TRANSFER_PQ || icc[start + 9] == LAT_TRANSFER_HLG))
        return (LatCicp){ icc[start + 8], icc[start + 9], !icc[start + 11] };
    }
  return (LatCicp){ 0 };
}

const Babl *
lat_cicp_space (const LatCicp *cicp)
{
  /* H.273, table 2: x and y of red, green, blue and white.  */
  static const struct
  {
    gint number;
    gfloat xy[8];
  } known[] = {
    { 4, { 0.67f, 0.33f, 0.21f, 0.71f, 0.14f, 0.08f, 0.310f, 0.316f } },
    { 5, { 0.64f, 0.33f, 0.29f, 0.60f, 0.15f, 0.06f, 0.3127f, 0.329f } },
    { 6, { 0.63f, 0.34f, 0.31f, 0.595f, 0.155f, 0.07f, 0.3127f, 0.329f } },
    { 7, { 0.63f, 0.34f, 0.31f, 0.595f, 0.155f, 0.07f, 0.3127f, 0.329f } },
    { 8, { 0.681f, 0.319f, 0.243f, 0.692f, 0.145f, 0.049f, 0.310f, 0.316f } },
    { 9, { 0.708f, 0.292f, 0.17f, 0.797f, 0.131f, 0.046f, 0.3127f, 0.329f } },
    { 11, { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.314f, 0.351f } },
    { 12, { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f } },
    { 22, { 0.63f, 0.34f, 0.295f, 0.605f, 0.155f, 0.077f, 0.3127f, 0.329f } },
  };

  for (gsize k = 0; k < G_N_ELEMENTS (known); k++)
    if (known[k].number == cicp->primaries)
      return lat_space_from_chromaticities (known[k].xy);
  return cicp->primaries == 1 ? lat_srgb () : NULL;
}

/* The inverses of H.273's table 3.  */
gfloat
lat_cicp_decode (const LatCicp *cicp, gfloat stored)
{
  const gfloat code = cicp->narrow_range ? lat_clamp ((255 * stored - 16) / 219, 0, 1) : stored;

  switch (cicp->transfer)
    {
    case 1: /* BT.709, and curves equal to it */
    case 6:
    case 11:
    case 12:
    case 14:
    case 15:
      return code < 0.081f ? code / 4.5f : powf ((code + 0.099f) / 1.099f, 1 / 0.45f);
    case 4:
      return powf (code, 2.2f);
    case 5:
      return powf (code, 2.8f);
    case 7: /* SMPTE 240M */
      return code < 0.0913f ? code / 4 : powf ((code + 0.1115f) / 1.1115f, 1 / 0.45f);
    case 8:
      return code;
    case 9: /* logarithmic, over 2 and 2.5 decades */
    case 10:
      return code > 0 ? powf (10, (code - 1) * (cicp->transfer == 9 ? 2 : 2.5f)) : 0;
    case 17: /* SMPTE ST 428-1 */
      return 52.37f / 48 * powf (code, 2.6f);
    case LAT_TRANSFER_PQ:
      {
        const gfloat root = powf (code, 1 / 78.84375f);

        return 10000.0f / LAT_DIFFUSE_WHITE_CANDELAS
               * powf (lat_max (root - 0.8359375f, 0) / (18.8515625f - 18.6875f * root),
                       1 / 0.1593017578f);
      }
    case LAT_TRANSFER_HLG: /* diffuse white, at code 0.75, is 0.265 of the range */
      return (code <= 0.5f ? code * code / 3
                           : (expf ((code - 0.55991073f) / 0.17883277f) + 0.28466892f) / 12)
             / 0.265f;
    default:
      return lat_min (lat_decode (code), 1);
    }
}
