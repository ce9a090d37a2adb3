#include "formats/raw/raw.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "formats/codecs/jpeg.h"
#include "formats/raw/colour.h"
#include "formats/raw/libraw-file.h"

/* The frames in one file are a bracket if their light differs by more than this factor.  The two
 * halves of Canon's Dual Pixel files differ by 2.  */
#define LEAST_BRACKET_RATIO 2.6f
#define LEVEL_STRIDE 37 /* between the sites that a frame's level is taken from */

gboolean
lat_raw_header (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  g_autoptr (libraw_data_t) raw = lat_libraw_open (path, 0, error);

  if (!raw)
    return FALSE;
  if (raw->idata.dng_version && !lat_dng_is_whole (path))
    return lat_fail_read (error, path, _ ("it is cut short"));
  *header = (LatHeader){ LAT_FORMAT_RAW,
                         raw->sizes.width,
                         raw->sizes.height,
                         raw->idata.dng_version && lat_dng_is_float (path),
                         NULL,
                         0 };
  for (guint shot = 1; !header->floating && shot < MIN (raw->idata.raw_count, LAT_MAX_FRAMES);
       shot++)
    {
      g_autoptr (libraw_data_t) more = lat_libraw_open (path, (gint) shot, NULL);

      if (!more || more->sizes.width != raw->sizes.width || more->sizes.height != raw->sizes.height)
        break;
      header->n_frames = (gint) shot + 1;
    }
  return TRUE;
}

void
lat_raw_inspect (const gchar *path, LatTags *tags, gfloat balance[3])
{
  static const gint orientation_of_flip[] = { 1, 2, 4, 3, 5, 8, 6, 7 };
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  g_autoptr (libraw_data_t) raw = lat_libraw_open (path, 0, NULL);

  balance[0] = balance[1] = balance[2] = 1;
  if (!raw)
    return;

  const gfloat *as_shot = raw->color.cam_mul;
  const gfloat *gains
      = lat_min3 (as_shot[0], as_shot[1], as_shot[2]) > 0 ? as_shot : raw->color.pre_mul;
  for (gint c = 0; c < 3 && lat_min3 (gains[0], gains[1], gains[2]) > 0; c++)
    balance[c] = gains[c] / gains[1];
  tags->orientation = orientation_of_flip[raw->sizes.flip & 7];
  if (tags->seconds == 0 && raw->other.shutter > 0)
    {
      tags->seconds = raw->other.shutter;
      tags->aperture = raw->other.aperture;
      tags->iso = raw->other.iso_speed;
    }
  if (!tags->model && *raw->idata.model)
    tags->model = g_intern_string (raw->idata.model);
  if (!tags->make && *raw->idata.make)
    tags->make = g_intern_string (raw->idata.make);
  if (!tags->lens && *raw->lens.Lens)
    tags->lens = g_intern_string (raw->lens.Lens);
  if (tags->focal_length == 0 && raw->other.focal_len > 0)
    tags->focal_length = raw->other.focal_len;
  tags->blend = FALSE; /* a RAW file is no blend, though it may carry the tag */
  if (tags->taken == 0)
    tags->taken = (gdouble) raw->other.timestamp;
}

static LatFrame *
decode_preview (libraw_data_t *raw, const gchar *path)
{
  if (libraw_unpack_thumb (raw) != LIBRAW_SUCCESS
      || raw->thumbnail.tformat != LIBRAW_THUMBNAIL_JPEG)
    return NULL;

  g_autoptr (GBytes) jpeg = g_bytes_new_static (raw->thumbnail.thumb, raw->thumbnail.tlength);
  return lat_jpeg_decode (jpeg, path, &(LatTags){ 0 }, raw->thumbnail.tlength > 200000 ? 8 : 1,
                          NULL);
}

LatFrame *
lat_raw_preview (const gchar *path)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  g_autoptr (libraw_data_t) raw = lat_libraw_open (path, 0, NULL);

  return raw ? decode_preview (raw, path) : NULL;
}

static void
find_matrix (libraw_data_t *raw, const gchar *path, LatFrame *frame)
{
  gboolean known = raw->color.dng_color[0].colormatrix[1][1] != 0
                   || raw->color.dng_color[1].colormatrix[1][1] != 0;

  frame->has_matrix = TRUE;
  for (gint i = 0; i < 9; i++)
    {
      frame->matrix[i] = raw->color.rgb_cam[i / 3][i % 3];
      known |= frame->matrix[i] != (gfloat) (i % 4 == 0);
    }
  if (known)
    return;

  g_autoptr (LatFrame) preview = lat_raw_preview (path);
  frame->remark = preview && lat_fit_camera_matrix (frame, preview)
                      ? _ ("LibRaw has no colours for this camera, so they were fitted to the JPEG "
                           "that the RAW file holds.")
                      : _ ("LibRaw has no colours for this camera, and they could not be fitted to "
                           "a JPEG in the RAW file. They will look washed out.");
}

/* The median light of the file's frame SHOT; 0 if it cannot be had.  */
static gfloat
level_of (const gchar *path, gint shot)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  g_autoptr (libraw_data_t) raw = lat_libraw_open (path, shot, NULL);
  const guint16 *mosaic
      = raw && lat_libraw_unpack (raw, path, NULL) ? lat_libraw_mosaic (raw) : NULL;
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (gfloat));

  for (gsize y = 0; mosaic && y < raw->sizes.height; y += LEVEL_STRIDE)
    for (gsize x = 0; x < raw->sizes.width; x += LEVEL_STRIDE)
      g_array_append_vals (samples,
                           &(gfloat){ (gfloat) mosaic[(y * raw->sizes.raw_pitch >> 1) + x]
                                      - (gfloat) lat_libraw_black (raw) },
                           1);
  return lat_select ((gfloat *) samples->data, samples->len, 50);
}

gboolean
lat_raw_holds_bracket (const gchar *path, const LatHeader *header)
{
  gfloat least = G_MAXFLOAT, most = 0;

  for (gint shot = 0; shot < header->n_frames; shot++)
    {
      const gfloat level = lat_max (level_of (path, shot), 1);

      least = lat_min (least, level);
      most = lat_max (most, level);
    }
  return most / LEAST_BRACKET_RATIO > least;
}

/* The long side over the short one that the camera was set to; or 0.  */
static gfloat
chosen_aspect (const libraw_data_t *raw)
{
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
  const gfloat aspect = (gfloat) raw->sizes.raw_aspect / 1000;

  return aspect > 0.1f ? lat_max (aspect, 1 / aspect) : 0;
#else
  static const gfloat aspects[G_MAXUINT8 + 1] = { [LIBRAW_IMAGE_ASPECT_3to2] = 1.5f,
                                                  [LIBRAW_IMAGE_ASPECT_1to1] = 1,
                                                  [LIBRAW_IMAGE_ASPECT_4to3] = 4 / 3.0f,
                                                  [LIBRAW_IMAGE_ASPECT_16to9] = 16 / 9.0f,
                                                  [LIBRAW_IMAGE_ASPECT_5to4] = 1.25f };

  return aspects[(guint8) raw->sizes.raw_inset_crop.aspect];
#endif
}

static void
note_aspect (const libraw_data_t *raw, LatFrame *frame)
{
  const gfloat wider = chosen_aspect (raw) * (gfloat) frame->height / (gfloat) frame->width;
  const gint axis = wider > 1;

  /* Sensors are not exactly of their nominal aspect.  */
  if (wider > 0 && fabsf (wider - 1) > 0.03f && frame->width > frame->height)
    frame->camera_crop[axis] = frame->camera_crop[2 + axis] = (1 - lat_min (wider, 1 / wider)) / 2;
}

LatFrame *
lat_raw_load (const gchar *path, gint shot, const gfloat balance[3], gboolean rough, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  g_autoptr (libraw_data_t) raw = lat_libraw_open (path, shot, error);
  g_autofree LatDng *dng = g_new (LatDng, 1);

  if (!raw)
    return NULL;

  const gboolean is_dng = raw->idata.dng_version != 0, floating = is_dng && lat_dng_is_float (path),
                 three_colours = raw->idata.colors == 3;
  if (floating && raw->idata.filters && lat_libraw_sensor (raw).colours[0][0] < 0)
    {
      lat_fail_read (error, path,
                     _ ("its floating-point pixels are packed in a way that is not supported"));
      return NULL;
    }
  if (!floating && !lat_libraw_unpack (raw, path, error))
    return NULL;
  g_clear_pointer (&locker, g_mutex_locker_free);

  const LatSensor sensor = lat_libraw_sensor (raw);
  lat_dng_read (is_dng ? path : NULL, &sensor, dng);

  LatFrame *frame = floating ? lat_dng_load_floats (path, &sensor, dng, balance, error)
                             : lat_libraw_develop (raw, path, dng->area, balance, rough, error);
  if (!frame)
    return NULL;
  frame->origin = LAT_FROM_SENSOR;
  frame->is_raw = TRUE;
  if (three_colours)
    find_matrix (raw, path, frame);
  if (is_dng)
    lat_dng_describe (dng, &sensor, frame);
  else
    note_aspect (raw, frame);
  return frame;
}
