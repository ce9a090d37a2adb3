#include "formats/raw/dng.h"

#include "formats/metadata/metadata.h"

#define LOSSY_JPEG 34892
#define DEFAULT_USER_CROP "0xc7b5" /* which not every Exiv2 has a name for */

/* The full name of the tag NAME in the directory of the sensor's samples, or NULL.  That is the
 * first directory, or one below it.  */
static gchar *
find_tag (LatMetadata *metadata, const gchar *name)
{
  static const gchar *const groups[] = { "SubImage1", "SubImage2", "SubImage3", "Image" };

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      g_autofree gchar *tag = g_strdup_printf ("Exif.%s.%s", groups[i], name),
                       *kind = g_strdup_printf ("Exif.%s.NewSubfileType", groups[i]);

      g_autoptr (GError) no_such_tag = NULL;
      g_autoptr (GBytes) value = gexiv2_metadata_try_get_tag_raw (metadata, tag, &no_such_tag);

      if (value && gexiv2_metadata_try_get_tag_long (metadata, kind, NULL) <= 0)
        return g_steal_pointer (&tag);
    }
  return NULL;
}

/* COUNT numbers or fractions.  NUMBERS are left alone if there are none.  */
static void
read_numbers (LatMetadata *metadata, const gchar *name, gdouble *numbers, gint count)
{
  g_autofree gchar *tag = find_tag (metadata, name),
                   *text = tag ? gexiv2_metadata_try_get_tag_string (metadata, tag, NULL) : NULL;
  gchar *at = text;

  for (gint k = 0; text && k < count; k++)
    {
      gdouble number = g_ascii_strtod (at, &at);

      if (*at == '/')
        number /= g_ascii_strtod (at + 1, &at);
      numbers[k] = number >= 0 && number < 1e6 ? number : -1;
    }
}

/* SENSOR with its filters counted from LEFT, TOP among all the samples.  */
static LatSensor
counted_from (const LatSensor *sensor, gint left, gint top)
{
  LatSensor moved = *sensor;

  for (gint k = 0; k < 4; k++)
    moved.colours[k / 2][k % 2]
        = sensor->colours[(k / 2 + top - sensor->top) & 1][(k + left - sensor->left) & 1];
  return moved;
}

static const gchar *
read_opcodes (LatMetadata *metadata, const LatSensor *sensor, LatDng *dng)
{
  /* The first list counts from the first sample, the second from the active area, and the third
   * comes after demosaicing.  */
  const LatSensor sensors[]
      = { counted_from (sensor, 0, 0),
          counted_from (sensor, dng->active[0], dng->active[1]),
          { sensor->width, sensor->height, { { -1, -1 }, { -1, -1 } }, 0, 0 } };
  LatOpcodes *opcodes = &dng->opcodes;
  gdouble compression = 0;
  gboolean sound = TRUE;

  read_numbers (metadata, "Compression", &compression, 1);
  opcodes->lossy = compression == LOSSY_JPEG;
  for (gint list = 1; list <= 3; list++)
    {
      g_autofree gchar *name = g_strdup_printf ("OpcodeList%d", list),
                       *tag = find_tag (metadata, name);
      g_autoptr (GBytes) bytes = tag ? gexiv2_metadata_try_get_tag_raw (metadata, tag, NULL) : NULL;

      sound &= !bytes || lat_opcodes_parse (opcodes, bytes, &sensors[list - 1]);
    }
  if (!sound)
    return _ (
        "A DNG's list of corrections is damaged, and was applied only as far as it could be read.");

  g_autofree gchar *remark = g_strdup_printf (
      _ ("A DNG requires the correction with opcode %u, which is not known and was left out."),
      opcodes->unknown);
  return opcodes->unknown ? g_intern_string (remark) : NULL;
}

/* The crop counts from the active area, whose first row or column LibRaw drops if it is an odd one.
 */
static void
read_crops (LatMetadata *metadata, const LatSensor *sensor, LatDng *dng)
{
  gdouble active[] = { sensor->top, sensor->left }, origin[2] = { 0 }, size[] = { -1, -1 },
          user[] = { 0, 0, 1, 1 };

  read_numbers (metadata, "ActiveArea", active, 2);
  read_numbers (metadata, "DefaultCropOrigin", origin, 2);
  read_numbers (metadata, "DefaultCropSize", size, 2);
  read_numbers (metadata, DEFAULT_USER_CROP, user, 4);
  for (gint axis = 0; axis < 2; axis++)
    {
      const gint length = axis ? sensor->height : sensor->width,
                 dropped
                 = CLAMP ((axis ? sensor->top : sensor->left) - (gint) active[1 - axis], 0, 1);
      const gint start = (gint) round (origin[axis]) - dropped,
                 end = start + (gint) round (size[axis]);
      const gdouble from = user[1 - axis], to = user[3 - axis];

      dng->active[axis] -= dropped;
      if (origin[axis] >= 0 && end > MAX (start, 0) && end <= length)
        {
          dng->area[axis] = MAX (start, 0);
          dng->area[2 + axis] = end - dng->area[axis];
        }
      if (from >= 0 && from < to && to <= 1)
        {
          dng->user_crop[axis] = (gfloat) from;
          dng->user_crop[2 + axis] = (gfloat) (1 - to);
        }
    }
}

void
lat_dng_read (const gchar *path, const LatSensor *sensor, LatDng *dng)
{
  g_autoptr (LatMetadata) metadata = path ? lat_metadata_open (path) : NULL;

  *dng = (LatDng){ .area = { 0, 0, sensor->width, sensor->height },
                   .active = { sensor->left, sensor->top } };
  lat_opcodes_init (&dng->opcodes);
  if (!metadata)
    return;
  read_crops (metadata, sensor, dng);
  dng->remark = read_opcodes (metadata, sensor, dng);
}

void
lat_dng_describe (const LatDng *dng, const LatSensor *sensor, LatFrame *frame)
{
  const gint *area = dng->area, last = LAT_SHADING_SIDE - 1;
  const gdouble scales[] = { (gdouble) frame->width / area[2], (gdouble) frame->height / area[3] };

  frame->remark = dng->remark ? dng->remark : frame->remark;
  memcpy (frame->camera_crop, dng->user_crop, sizeof frame->camera_crop);
  frame->has_lens = dng->opcodes.has_lens;
  frame->lens = dng->opcodes.lens;
  for (gint axis = 0; axis < 2; axis++)
    frame->lens.centre[axis] = scales[axis] * (frame->lens.centre[axis] - area[axis] + 0.5) - 0.5;
  frame->lens.radius *= sqrt (scales[0] * scales[1]);
  frame->shading.present = dng->opcodes.shading.present;
  for (gint c = 0; c < 3; c++)
    for (gint y = 0; y <= last; y++)
      for (gint x = 0; x <= last; x++)
        frame->shading.gains[c][y][x] = lat_shading_at (
            &dng->opcodes.shading, c,
            (gfloat) (last * area[0] + x * area[2]) / (gfloat) (last * sensor->width),
            (gfloat) (last * area[1] + y * area[3]) / (gfloat) (last * sensor->height));
}
