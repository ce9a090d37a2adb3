#include "formats/raw.h"

#include "base/limits.h"
#include "formats/dng.h"
#include "formats/jpeg.h"
#include "formats/photosites.h"
#include "formats/raw-colour.h"

#include <libraw/libraw.h>

#define DEMOSAIC_PPG 2
#define PATTERN 48               /* samples after which every kind of row repeats its colours */
#define ZLIB_CAPABILITY (1 << 6) /* which LibRaw names only from 0.21 on */
#define WORKING_BYTES_A_PIXEL 16

G_DEFINE_AUTOPTR_CLEANUP_FUNC (libraw_data_t, libraw_close)

/* GEGL loads the build of LibRaw that is not reentrant, and the other one fails beside it.  So
 * files take turns; LibRaw spreads each over the cores itself.  */
static GMutex libraw_lock;

static gboolean
check (gint status, const gchar *path, GError **error)
{
  if (status == LIBRAW_FILE_UNSUPPORTED)
    return lat_fail_read (error, path, _ ("it is not a RAW file that LibRaw supports"));
  if (status == LIBRAW_NOT_IMPLEMENTED)
    return lat_fail_read (error, path, _ ("its pixels are in a form that is not supported"));
  if (status == LIBRAW_IO_ERROR || status == LIBRAW_DATA_ERROR)
    return lat_fail_read (error, path, _ ("it is cut short or damaged"));
  return status == LIBRAW_SUCCESS
         || lat_fail_read (error, path,
                           status > 0 ? g_strerror (status) : libraw_strerror (status));
}

static libraw_data_t *
open_raw (const gchar *path, gint shot, GError **error)
{
  g_autoptr (libraw_data_t) raw = libraw_init (0);

  if (raw)
#if LIBRAW_COMPILE_CHECK_VERSION_NOTLESS(0, 21)
    raw->rawparams.shot_select = shot;
#else
    raw->params.shot_select = shot;
#endif
  if (!check (raw ? libraw_open_file (raw, path) : LIBRAW_UNSUFFICIENT_MEMORY, path, error)
      || !lat_check_size (path, raw->sizes.width, raw->sizes.height, error))
    return NULL;
  return g_steal_pointer (&raw);
}

gboolean
lat_raw_header (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, 0, error);

  if (!raw)
    return FALSE;
  *header = (LatHeader){ LAT_FORMAT_RAW,
                         raw->sizes.width,
                         raw->sizes.height,
                         raw->idata.dng_version && lat_dng_is_float (path),
                         NULL,
                         0 };
  for (guint shot = 1; !header->floating && shot < MIN (raw->idata.raw_count, LAT_MAX_FRAMES);
       shot++)
    {
      g_autoptr (libraw_data_t) more = open_raw (path, (gint) shot, NULL);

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
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, 0, NULL);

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
  if (tags->taken == 0)
    tags->taken = (gdouble) raw->other.timestamp;
}

static gboolean
fits_its_margins (const libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;

  return sizes->top_margin + sizes->height <= sizes->raw_height
         && sizes->left_margin + sizes->width <= sizes->raw_width;
}

static guint
black_level (const libraw_data_t *raw)
{
  const guint *blacks = raw->color.cblack;

  return raw->color.black + blacks[1] + (blacks[4] && blacks[5] ? blacks[6] : 0);
}

/* Many sensors saturate below their nominal white, and not all colours at one level.  All are cut
 * off at the lowest, or one would stop there while the others went on, and the sun would be pink.
 */
static guint
clipping_level (libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;
  const libraw_rawdata_t *data = &raw->rawdata;
  const gsize n_samples = data->raw_image      ? 1
                          : data->color3_image ? 3
                                               : 4,
              n_levels = G_MAXUINT16 + 1;
  const guint16 *samples = data->raw_image      ? data->raw_image
                           : data->color3_image ? data->color3_image[0]
                                                : (const guint16 *) data->color4_image;
  const guint nominal = MIN (raw->color.maximum, G_MAXUINT16);
  g_autofree guint32 *counts = g_new0 (guint32, 4 * n_levels);
  guint level = nominal;

  if (!samples || !fits_its_margins (raw))
    return raw->color.maximum;
  for (gint y = 0; y < sizes->height; y++)
    {
      const guint16 *row = samples + (gsize) (y + sizes->top_margin) * (sizes->raw_pitch / 2)
                           + sizes->left_margin * n_samples;
      gsize colours[PATTERN];

      for (gint x = 0; x < PATTERN; x++)
        colours[x] = n_samples > 1 ? x % n_samples : (gsize) libraw_COLOR (raw, y, x) % 4;
      for (gsize i = 0; i < sizes->width * n_samples; i++)
        counts[colours[i % PATTERN] * n_levels + MIN (row[i], nominal)]++;
    }
  for (gsize c = 0; c < 4; c++)
    level = MIN (level, lat_clipping_level (counts + c * n_levels, black_level (raw), nominal,
                                            (guint) sizes->width * sizes->height / 100000 + 4));
  return level;
}

static void
cool_hot_sites (const libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;
  const gsize pitch = sizes->raw_pitch / 2;

  if (raw->rawdata.raw_image && fits_its_margins (raw))
    lat_mosaic_cool_hot_sites (&(LatMosaic){
        raw->rawdata.raw_image + sizes->top_margin * pitch + sizes->left_margin, sizes->width,
        sizes->height, pitch, raw->idata.filters == LIBRAW_XTRANS ? 6 : 2, (gint) black_level (raw),
        (gint) raw->color.maximum });
}

static void
store_pixels (LatFrame *frame, const libraw_processed_image_t *image)
{
  g_autofree guint16 *codes = g_new (guint16, G_MAXUINT16 + 1);
  const guint16 *samples = (const guint16 *) image->data;

  for (gint light = 0; light <= G_MAXUINT16; light++)
    codes[light]
        = (guint16) lroundf (G_MAXUINT16 * lat_min (lat_encode ((gfloat) light / G_MAXUINT16), 1));
  for (gint c = 0; c < 3; c++)
    for (gsize i = 0; i < (gsize) frame->width * frame->height; i++)
      ((guint16 *) frame->codes[c])[i] = codes[samples[i * image->colors + c % image->colors]];
}

static void
on_data_error (void *damaged, const char *file G_GNUC_UNUSED, const int offset G_GNUC_UNUSED)
{
  *(gboolean *) damaged = TRUE;
}

static LatFrame *
develop (libraw_data_t *raw, const gchar *path, const gfloat balance[3], gboolean rough,
         GError **error)
{
  gboolean damaged = FALSE;

  if (!lat_check_memory ((gdouble) WORKING_BYTES_A_PIXEL * raw->sizes.width * raw->sizes.height,
                         error))
    return NULL;
  if (raw->idata.dng_version && strstr (libraw_unpack_function_name (raw), "deflate")
      && !(libraw_capabilities () & ZLIB_CAPABILITY))
    {
      lat_fail_read (error, path,
                     _ ("it is compressed in a way that this build of LibRaw does not support"));
      return NULL;
    }
  libraw_set_dataerror_handler (raw, on_data_error, &damaged);
  if (!check (libraw_unpack (raw), path, error)
      || !check (damaged ? LIBRAW_DATA_ERROR : LIBRAW_SUCCESS, path, error))
    return NULL;

  cool_hot_sites (raw);

  const gfloat nominal = (gfloat) raw->color.maximum, black = (gfloat) black_level (raw);
  const guint level = clipping_level (raw);
  const gboolean bayer_colours = raw->idata.colors == 3;
  libraw_output_params_t *params = &raw->params;
  raw->rawdata.color.maximum = raw->color.maximum = level;
  params->output_color = bayer_colours ? 0 : 1;
  params->output_bps = 16;
  params->gamm[0] = params->gamm[1] = 1;
  params->no_auto_bright = TRUE;
  params->adjust_maximum_thr = 0;
  params->user_flip = 0;
  params->user_qual = DEMOSAIC_PPG;
  params->half_size = rough;
  for (gint c = 0; bayer_colours && c < 4; c++)
    params->user_mul[c] = balance[c < 3 ? c : 1];

  gint status = libraw_dcraw_process (raw);
  libraw_processed_image_t *image
      = status == LIBRAW_SUCCESS ? libraw_dcraw_make_mem_image (raw, &status) : NULL;
  if (!image)
    {
      check (status == LIBRAW_SUCCESS ? LIBRAW_UNSUFFICIENT_MEMORY : status, path, error);
      return NULL;
    }

  LatFrame *frame = lat_frame_new (path, image->width, image->height, LAT_U16, error);
  if (frame)
    {
      store_pixels (frame, image);
      frame->unit = nominal > black ? ((gfloat) level - black) / (nominal - black) : 1;
    }
  libraw_dcraw_clear_mem (image);
  return frame;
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
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, 0, NULL);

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

  g_autoptr (LatFrame) preview = decode_preview (raw, path);
  frame->remark = preview && lat_fit_camera_matrix (frame, preview)
                      ? _ ("LibRaw has no colours for this camera, so they were fitted to the JPEG "
                           "that the RAW file holds.")
                      : _ ("LibRaw has no colours for this camera, and they could not be fitted to "
                           "a JPEG in the RAW file. They will look washed out.");
}

LatFrame *
lat_raw_load (const gchar *path, gint shot, const gfloat balance[3], gboolean rough, GError **error)
{
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, shot, error);

  if (!raw)
    return NULL;

  const gboolean dng = raw->idata.dng_version != 0, three_colours = raw->idata.colors == 3;
  LatSensor sensor = { raw->sizes.width, raw->sizes.height, { { -1, -1 }, { -1, -1 } } };
  for (gint k = 0; raw->idata.filters > 1000 && k < 4; k++)
    sensor.colours[k / 2][k % 2]
        = libraw_COLOR (raw, k / 2, k % 2) % 2 ? 1 : libraw_COLOR (raw, k / 2, k % 2);

  const gboolean floating = dng && lat_dng_is_float (path);
  if (floating && raw->idata.filters > 0 && raw->idata.filters <= 1000)
    {
      lat_fail_read (error, path,
                     _ ("its floating-point pixels are packed in a way that is not supported"));
      return NULL;
    }

  g_autoptr (LatFrame) frame = floating
                                   ? lat_dng_load_floats (path, &sensor, raw->sizes.left_margin,
                                                          raw->sizes.top_margin, balance, error)
                                   : develop (raw, path, balance, rough, error);
  if (!frame)
    return NULL;
  frame->origin = LAT_FROM_SENSOR;
  frame->is_raw = TRUE;
  if (three_colours)
    find_matrix (raw, path, frame);
  g_clear_pointer (&turn, g_mutex_locker_free);
  return dng && !rough ? lat_dng_correct (frame, path, &sensor, error) : g_steal_pointer (&frame);
}
