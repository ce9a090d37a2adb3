#include "formats/dng.h"

#include "formats/metadata.h"

/* The sensor's picture is in the first directory, or in one below it.  */
static gchar *
find_tag (LatMetadata *metadata, const gchar *name)
{
  static const gchar *const groups[] = { "SubImage1", "SubImage2", "SubImage3", "Image" };

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      g_autofree gchar *tag = g_strdup_printf ("Exif.%s.%s", groups[i], name),
                       *kind = g_strdup_printf ("Exif.%s.NewSubfileType", groups[i]);

      if (gexiv2_metadata_try_has_tag (metadata, tag, NULL)
          && gexiv2_metadata_try_get_tag_long (metadata, kind, NULL) <= 0)
        return g_steal_pointer (&tag);
    }
  return NULL;
}

/* Two numbers or fractions.  PAIR is left alone if there are none.  */
static void
read_pair (LatMetadata *metadata, const gchar *name, gint pair[2])
{
  g_autofree gchar *tag = find_tag (metadata, name),
                   *text = tag ? gexiv2_metadata_try_get_tag_string (metadata, tag, NULL) : NULL;
  gchar *at = text;

  for (gint k = 0; text && k < 2; k++)
    {
      gdouble number = g_ascii_strtod (at, &at);

      if (*at == '/')
        number /= g_ascii_strtod (at + 1, &at);
      pair[k] = number >= 0 && number < 1e6 ? (gint) round (number) : -1;
    }
}

static const gchar *
read_opcodes (LatMetadata *metadata, const LatSensor *sensor, LatOpcodes *opcodes)
{
  const LatSensor demosaiced = { sensor->width, sensor->height, { { -1, -1 }, { -1, -1 } } };
  gboolean sound = TRUE;

  lat_opcodes_init (opcodes);
  for (gint list = 1; list <= 3; list++)
    {
      g_autofree gchar *name = g_strdup_printf ("OpcodeList%d", list),
                       *tag = find_tag (metadata, name);
      g_autoptr (GBytes) bytes = tag ? gexiv2_metadata_try_get_tag_raw (metadata, tag, NULL) : NULL;

      sound &= !bytes || lat_opcodes_parse (opcodes, bytes, list < 3 ? sensor : &demosaiced);
    }
  if (!sound)
    return _ (
        "A DNG's list of corrections is damaged, and was applied only as far as it could be read.");

  g_autofree gchar *remark = g_strdup_printf (
      _ ("A DNG requires the correction with opcode %u, which is not known and was left out."),
      opcodes->unknown);
  return opcodes->unknown ? g_intern_string (remark) : NULL;
}

LatFrame *
lat_dng_correct (LatFrame *frame, const gchar *path, const LatSensor *sensor, GError **error)
{
  g_autofree LatOpcodes *opcodes = g_new (LatOpcodes, 1);
  LatMetadata *metadata = lat_metadata_open (path);
  gint area[] = { 0, 0, frame->width, frame->height }, crop[] = { 0, 0, -1, -1 };

  if (!metadata)
    return lat_frame_ref (frame);

  const gchar *remark = read_opcodes (metadata, sensor, opcodes);
  read_pair (metadata, "DefaultCropOrigin", crop);
  read_pair (metadata, "DefaultCropSize", crop + 2);
  lat_metadata_close (metadata);
  if (MIN (crop[0], crop[1]) >= 0 && MIN (crop[2], crop[3]) > 0 && crop[0] + crop[2] <= frame->width
      && crop[1] + crop[3] <= frame->height)
    memcpy (area, crop, sizeof area);

  LatFrame *corrected = opcodes->has_lens || area[2] < frame->width || area[3] < frame->height
                            ? lat_frame_through_lens (frame, &opcodes->lens, area, error)
                            : lat_frame_ref (frame);
  if (!corrected)
    return NULL;
  corrected->remark = remark ? remark : frame->remark;
  corrected->has_shading = opcodes->has_shading;
  for (gint c = 0; c < 3; c++)
    for (gint y = 0, last = LAT_SHADING_SIDE - 1; y <= last; y++)
      for (gint x = 0; x <= last; x++)
        corrected->shading[c][y][x] = lat_plane_sample (
            &(LatPlane){ LAT_SHADING_SIDE, LAT_SHADING_SIDE, opcodes->shading[c][0] },
            (gfloat) (last * area[0] + x * area[2]) / (gfloat) frame->width,
            (gfloat) (last * area[1] + y * area[3]) / (gfloat) frame->height);
  return corrected;
}
