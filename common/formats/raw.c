#include "formats/raw.h"

#include "base/limits.h"
#include "formats/photosites.h"

#include <libraw/libraw.h>

#define DEMOSAIC_PPG 2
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
  if (status == LIBRAW_IO_ERROR || status == LIBRAW_DATA_ERROR)
    return lat_fail_read (error, path, _ ("it is cut short or damaged"));
  return status == LIBRAW_SUCCESS
         || lat_fail_read (error, path,
                           status > 0 ? g_strerror (status) : libraw_strerror (status));
}

static libraw_data_t *
open_raw (const gchar *path, GError **error)
{
  g_autoptr (libraw_data_t) raw = libraw_init (0);

  if (!check (raw ? libraw_open_file (raw, path) : LIBRAW_UNSUFFICIENT_MEMORY, path, error)
      || !lat_check_size (path, raw->sizes.width, raw->sizes.height, error))
    return NULL;
  return g_steal_pointer (&raw);
}

gboolean
lat_raw_header (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, error);

  if (raw)
    *header = (LatHeader){ LAT_FORMAT_RAW, raw->sizes.width, raw->sizes.height, FALSE, NULL };
  return raw != NULL;
}

void
lat_raw_inspect (const gchar *path, LatTags *tags, gfloat balance[3])
{
  static const gint orientation_of_flip[] = { 1, 2, 4, 3, 5, 8, 6, 7 };
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, NULL);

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
  if (tags->taken == 0)
    tags->taken = (gdouble) raw->other.timestamp;
}

static gboolean
has_mosaic (const libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;

  return raw->rawdata.raw_image && sizes->top_margin + sizes->height <= sizes->raw_height
         && sizes->left_margin + sizes->width <= sizes->raw_width;
}

/* Many sensors saturate below their nominal white; the pile of samples at the top tells where.
 * Unnoticed, green would stop there while red and blue, being amplified, went on: magenta.  */
static guint
clipping_level (const libraw_data_t *raw)
{
  const guint nominal = raw->color.maximum;
  const libraw_image_sizes_t *sizes = &raw->sizes;
  g_autofree guint32 *counts = g_new0 (guint32, G_MAXUINT16 + 1);
  const guint band = nominal / 200 + 1, few = (guint) sizes->width * sizes->height / 50000 + 4;
  guint top = MIN (nominal, G_MAXUINT16), at_top = 0, below = 0;

  if (!has_mosaic (raw))
    return nominal;
  for (gsize y = 0; y < sizes->height; y++)
    for (gsize x = 0; x < sizes->width; x++)
      counts[MIN (raw->rawdata.raw_image[(y + sizes->top_margin) * (sizes->raw_pitch / 2) + x
                                         + sizes->left_margin],
                  top)]++;
  for (guint above = counts[top]; top > 0 && above < few;) /* past the hot pixels */
    above += counts[--top];
  if (top < 0.6 * nominal + 0.4 * raw->color.black || top < 2 * band)
    return nominal;
  for (guint i = 0; i < band; i++)
    {
      at_top += counts[top - i];
      below += counts[top - band - i];
    }
  return at_top > 4 * below + few ? top : nominal;
}

static void
cool_hot_sites (const libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;
  const guint *blacks = raw->color.cblack;
  const gsize pitch = sizes->raw_pitch / 2;

  if (has_mosaic (raw))
    lat_mosaic_cool_hot_sites (&(LatMosaic){
        raw->rawdata.raw_image + sizes->top_margin * pitch + sizes->left_margin, sizes->width,
        sizes->height, pitch, raw->idata.filters == LIBRAW_XTRANS ? 6 : 2,
        (gint) (raw->color.black + blacks[1] + (blacks[4] && blacks[5] ? blacks[6] : 0)),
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

LatFrame *
lat_raw_load (const gchar *path, const gfloat balance[3], gboolean rough, GError **error)
{
  g_autoptr (GMutexLocker) turn = g_mutex_locker_new (&libraw_lock);
  g_autoptr (libraw_data_t) raw = open_raw (path, error);
  gboolean damaged = FALSE;

  if (!raw
      || !lat_check_memory ((gdouble) WORKING_BYTES_A_PIXEL * raw->sizes.width * raw->sizes.height,
                            error))
    return NULL;
  libraw_set_dataerror_handler (raw, on_data_error, &damaged);
  if (!check (libraw_unpack (raw), path, error)
      || !check (damaged ? LIBRAW_DATA_ERROR : LIBRAW_SUCCESS, path, error))
    return NULL;

  cool_hot_sites (raw);

  const gfloat nominal = (gfloat) raw->color.maximum, black = (gfloat) raw->color.black;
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
      frame->origin = LAT_FROM_SENSOR;
      frame->unit = nominal > black ? ((gfloat) level - black) / (nominal - black) : 1;
      frame->has_matrix = bayer_colours;
      for (gint i = 0; i < 9; i++)
        frame->matrix[i] = raw->color.rgb_cam[i / 3][i % 3];
    }
  libraw_dcraw_clear_mem (image);
  return frame;
}
