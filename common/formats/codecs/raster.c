#include "formats/codecs/raster.h"

#define RAMP_SIZE 65536

struct LatRaster
{
  LatLayout layout;
  LatPicture *picture;
  LatStorage storage;
  gfloat *ramp; /* the light of each code; NULL for linear floats */
  gint ramp_size;
};

static void
fill_ramp (LatRaster *raster, const Babl *profile)
{
  const LatLayout *layout = &raster->layout;
  const gint size = raster->ramp_size
      = lat_sample_is_short (layout->sample) ? 1 << layout->bits : RAMP_SIZE;
  gboolean is_srgb = TRUE, is_linear = TRUE;

  raster->ramp = g_new (gfloat, size);
  if (profile)
    lat_space_decode_ramp (profile, raster->ramp, size);
  for (gint i = 0; i < size; i++)
    {
      const gfloat code = (gfloat) i / (gfloat) (size - 1);

      if (!profile)
        raster->ramp[i] = layout->curve       ? (gfloat) layout->curve[i] / G_MAXUINT16
                          : layout->gamma > 0 ? powf (code, layout->gamma)
                                              : lat_cicp_decode (&layout->cicp, code);
      is_srgb &= fabsf (lat_encode (raster->ramp[i]) - code) < 0.002f;
      is_linear &= fabsf (raster->ramp[i] - code) < 0.001f;
    }
  if (is_srgb && layout->bits == 8)
    raster->storage.depth = LAT_U8;
  if (raster->ramp[size - 1] > 1.01f)
    raster->storage.depth = LAT_F32;
  if (is_linear)
    raster->storage.origin = LAT_FROM_LINEAR;
  if (is_linear && lat_sample_is_float (layout->sample))
    g_clear_pointer (&raster->ramp, g_free);
}

LatRaster *
lat_raster_new (const LatLayout *layout, GError **error)
{
  const LatCicp in_profile = lat_cicp_in_icc (layout->icc, layout->icc_size),
                cicp = in_profile.transfer ? in_profile : layout->cicp;
  const gboolean has_profile
      = layout->icc && cicp.transfer != LAT_TRANSFER_PQ && cicp.transfer != LAT_TRANSFER_HLG;
  const Babl *profile = has_profile ? lat_space_from_icc (layout->icc, layout->icc_size) : NULL,
             *space = profile && layout->n_colours == 3 ? profile
                      : layout->space                   ? layout->space
                                                        : lat_cicp_space (&cicp);
  const gboolean floating = lat_sample_is_float (layout->sample);
  LatPicture *picture = lat_picture_new (
      layout->width, layout->height, layout->has_alpha,
      space && !lat_space_same_primaries (space, lat_srgb ()) ? space : lat_srgb (), error);

  if (!picture)
    return NULL;

  LatRaster *raster = g_new0 (LatRaster, 1);
  raster->layout = *layout;
  raster->layout.cicp = cicp;
  raster->picture = picture;
  raster->storage = (LatStorage){ floating ? LAT_F32 : LAT_U16,
                                  floating && !profile ? LAT_FROM_LINEAR : LAT_FROM_CODES,
                                  layout->bits <= 8 && !floating, has_profile && !profile };
  if (profile || !floating)
    fill_ramp (raster, profile);
  return raster;
}

void
lat_raster_free (LatRaster *raster)
{
  g_clear_pointer (&raster->picture, lat_picture_unref);
  g_free (raster->ramp);
  g_free (raster);
}

/* A float of IEEE's form with fewer bits.  */
static gfloat
from_short_float (gint bits, gint exponent_bits, gint fraction_bits)
{
  const gint top = (1 << exponent_bits) - 1, one = 1 << fraction_bits,
             exponent = bits >> fraction_bits & top, fraction = bits & (one - 1);
  const gfloat size = exponent == top ? (fraction ? NAN : INFINITY)
                                      : ldexpf ((gfloat) (fraction + (exponent ? one : 0)),
                                                MAX (exponent, 1) - top / 2 - fraction_bits);

  return bits >> (exponent_bits + fraction_bits) ? -size : size;
}

static gint
from_three_bytes (const guint8 *bytes)
{
  return bytes[G_BYTE_ORDER == G_LITTLE_ENDIAN ? 2 : 0] << 16 | bytes[1] << 8
         | bytes[G_BYTE_ORDER == G_LITTLE_ENDIAN ? 0 : 2];
}

LAT_INLINE gfloat
sample_at (const LatLayout *layout, gconstpointer samples, gsize i)
{
  switch (layout->sample)
    {
    case LAT_SAMPLE_U8:
      return (gfloat) ((const guint8 *) samples)[i] / 255;
    case LAT_SAMPLE_U16:
      return (gfloat) ((const guint16 *) samples)[i] / (gfloat) ((1 << layout->bits) - 1);
    case LAT_SAMPLE_U32:
      return (gfloat) (((const guint32 *) samples)[i] / 4294967295.0);
    case LAT_SAMPLE_FLOAT:
      return ((const gfloat *) samples)[i];
    case LAT_SAMPLE_DOUBLE:
      return (gfloat) ((const gdouble *) samples)[i];
    case LAT_SAMPLE_FLOAT_24:
      return from_short_float (from_three_bytes ((const guint8 *) samples + 3 * i), 7, 16);
    default:
      return from_short_float (((const guint16 *) samples)[i], 5, 10);
    }
}

void
lat_raster_store (LatRaster *raster, gint channel, gint x, gint y, gint count,
                  gconstpointer samples, gsize stride)
{
  const LatPicture *picture = raster->picture;
  gfloat *out = lat_plane_row (
                    channel < raster->layout.n_colours ? picture->rgb[channel] : picture->alpha, y)
                + x;

  for (gint i = 0; i < count; i++)
    out[i] = sample_at (&raster->layout, samples, i * stride);
}

/* Converts PLANE from codes to light.  Above 1, the curve is extended as a power law.  */
static void
decode_plane (const LatRaster *raster, LatPlane *plane)
{
  const gfloat top = (gfloat) raster->ramp_size - 1,
               power
               = log2f (raster->ramp[raster->ramp_size - 1]
                        / lat_max (lat_lookup (raster->ramp, raster->ramp_size, top / 2), 1e-6f));

  LAT_EACH (i, plane)
    plane->data[i] = plane->data[i] > 1
                         ? powf (plane->data[i], power)
                         : lat_lookup (raster->ramp, raster->ramp_size, plane->data[i] * top);
}

LatPicture *
lat_raster_finish (LatRaster *raster, LatStorage *storage)
{
  LatPicture *picture = g_steal_pointer (&raster->picture);

  for (gint c = 0; c < 3; c++)
    {
      LatPlane *plane = picture->rgb[c];

      if (c >= raster->layout.n_colours)
        {
          memcpy (plane->data, picture->rgb[0]->data, lat_plane_size (plane) * sizeof (gfloat));
          continue;
        }
      if (raster->layout.premultiplied)
        LAT_EACH (i, plane)
          plane->data[i] /= picture->alpha->data[i] > 0 ? picture->alpha->data[i] : 1;
      if (raster->ramp)
        decode_plane (raster, plane);
    }
  lat_picture_sanitise (picture);
  *storage = raster->storage;
  return picture;
}
