/* From a RAW file's unpacked samples to a frame.  Bayer mosaics are demosaiced here, and all other
 * layouts by LibRaw.  The channels stay the sensor's, where clipping can be seen.  */
#include "base/limits.h"
#include "formats/raw/demosaic.h"
#include "formats/raw/libraw-file.h"
#include "formats/raw/photosites.h"

/* LibRaw's qualities.  For X-Trans, 2 is one pass of Markesteijn's method; three take thrice as
 * long.  */
#define XTRANS_QUALITY 2
#define DHT_QUALITY 11
#define WORKING_BYTES_A_PIXEL 28

#define PATTERN 48 /* samples after which every kind of row repeats its colours */
#define N_LEVELS (G_MAXUINT16 + 1)

/* Adds a row's COUNT samples to the histograms of their COLOURS.  Blocks that lie wholly below
 * FLOOR are skipped, since no sensor clips that low.  */
LAT_VECTORISED static void
count_row (const guint16 *row, gsize count, const gsize colours[PATTERN], guint floor,
           guint nominal, guint32 *counts)
{
  for (gsize start = 0; start < count; start += PATTERN)
    {
      const gsize length = MIN (count - start, PATTERN);
      guint16 most = 0;

      for (gsize i = 0; i < length; i++)
        most = MAX (most, row[start + i]);
      for (gsize i = 0; most >= floor && i < length; i++)
        counts[colours[i] * N_LEVELS + MIN (row[start + i], nominal)]++;
    }
}

/* The level at which to clip all colours.  Many sensors saturate below their nominal white, and at
 * a different level for each colour.  Using the lowest keeps the sun from turning pink.  */
static guint
clipping_level (libraw_data_t *raw)
{
  const libraw_image_sizes_t *sizes = &raw->sizes;
  const libraw_rawdata_t *data = &raw->rawdata;
  const gsize n_samples = data->raw_image ? 1 : data->color3_image ? 3 : 4;
  const guint16 *samples = data->raw_image      ? data->raw_image
                           : data->color3_image ? data->color3_image[0]
                                                : (const guint16 *) data->color4_image;
  const guint nominal = MIN (raw->color.maximum, G_MAXUINT16);
  g_autofree guint32 *counts = g_new0 (guint32, (gsize) 4 * N_LEVELS);
  guint level = nominal;

  if (!samples || sizes->top_margin + sizes->height > sizes->raw_height
      || sizes->left_margin + sizes->width > sizes->raw_width)
    return raw->color.maximum;
  for (gint y = 0; y < sizes->height; y++)
    {
      gsize colours[PATTERN];

      for (gint x = 0; x < PATTERN; x++)
        colours[x] = n_samples > 1 ? x % n_samples : (gsize) libraw_COLOR (raw, y, x) % 4;
      count_row (samples + (gsize) (y + sizes->top_margin) * (sizes->raw_pitch / 2)
                     + sizes->left_margin * n_samples,
                 sizes->width * n_samples, colours, nominal / 6, nominal, counts);
    }
  for (gsize c = 0; c < 4; c++)
    level = MIN (level, lat_clipping_level (counts + c * N_LEVELS, lat_libraw_black (raw), nominal,
                                            (guint) sizes->width * sizes->height / 100000 + 4));
  return level;
}

/* Whether our own demosaicing can be used.  LibRaw must handle sensors that are rotated or
 * stretched, that mark dead sites, or that need Phase One's calibration.  */
static gboolean
is_plain_bayer (libraw_data_t *raw)
{
  return lat_libraw_mosaic (raw) && lat_libraw_sensor (raw).colours[0][0] >= 0
         && MIN (raw->sizes.width, raw->sizes.height) > 1 && !raw->rawdata.ioparams.fuji_width
         && !raw->rawdata.ioparams.zero_is_bad && fabs (raw->sizes.pixel_aspect - 1) < 0.005
         && !strstr (libraw_unpack_function_name (raw), "phase_one");
}

static LatFrame *
develop_bayer (libraw_data_t *raw, const gchar *path, const gint area[4], const gfloat balance[3],
               gboolean rough, GError **error)
{
  /* LibRaw has a black for all sites, one for each colour, and a pattern.  */
  const guint *levels = raw->color.cblack, rows = levels[4], columns = levels[5];
  const gboolean patterned
      = rows > 0 && columns > 0 && (gsize) rows * columns <= LIBRAW_CBLACK_SIZE - 6;
  const gfloat range = lat_max ((gfloat) raw->color.maximum - (gfloat) lat_libraw_black (raw), 1);
  LatBayer bayer = { .samples = lat_libraw_mosaic (raw),
                     .width = raw->sizes.width,
                     .height = raw->sizes.height,
                     .pitch = raw->sizes.raw_pitch / 2,
                     .black_rows = patterned ? (gint) (rows << rows % 2) : 2,
                     .black_columns = patterned ? (gint) (columns << columns % 2) : 2 };
  g_autofree gfloat *blacks = g_new (gfloat, (gsize) bayer.black_rows * bayer.black_columns);
  LatFrame *frame = lat_frame_new (path, rough ? (area[2] + 1) / 2 : area[2],
                                   rough ? (area[3] + 1) / 2 : area[3], LAT_U16, error);

  for (gint y = 0; y < bayer.black_rows; y++)
    for (gint x = 0; x < bayer.black_columns; x++)
      blacks[y * bayer.black_columns + x]
          = (gfloat) (raw->color.black + levels[libraw_COLOR (raw, y, x) % 4]
                      + (patterned ? levels[6 + y % rows * columns + x % columns] : 0));
  bayer.blacks = blacks;
  memcpy (bayer.colours, lat_libraw_sensor (raw).colours, sizeof bayer.colours);
  for (gint c = 0; c < 3; c++)
    bayer.gains[c] = balance[c] / lat_min3 (balance[0], balance[1], balance[2]) / range;
  if (frame)
    (rough ? lat_demosaic_half : lat_demosaic) (&bayer, area[0], area[1], frame);
  return frame;
}

/* IMAGE may be the sensor stretched or halved, so AREA is scaled to it.  */
static LatFrame *
frame_from_image (const libraw_processed_image_t *image, const LatSensor *sensor, const gchar *path,
                  const gint area[4], GError **error)
{
  const gint left = (gint) ((gint64) area[0] * image->width / sensor->width),
             top = (gint) ((gint64) area[1] * image->height / sensor->height);
  LatFrame *frame = lat_frame_new (
      path, MAX ((gint) ((gint64) area[2] * image->width / sensor->width), 1),
      MAX ((gint) ((gint64) area[3] * image->height / sensor->height), 1), LAT_U16, error);
  g_autofree guint16 *codes = g_new (guint16, N_LEVELS);

  for (gint light = 0; light < N_LEVELS; light++)
    codes[light]
        = (guint16) lroundf (G_MAXUINT16 * lat_min (lat_encode ((gfloat) light / G_MAXUINT16), 1));
  for (gsize y = 0; frame && y < (gsize) frame->height; y++)
    {
      const guint16 *samples
          = (const guint16 *) image->data + ((top + y) * image->width + left) * image->colors;

      for (gint c = 0; c < 3; c++)
        for (gint x = 0; x < frame->width; x++)
          ((guint16 *) frame->codes[c])[y * frame->width + x]
              = codes[samples[x * image->colors + c % image->colors]];
    }
  return frame;
}

static LatFrame *
develop_by_libraw (libraw_data_t *raw, const gchar *path, const gint area[4],
                   const gfloat balance[3], gboolean rough, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lat_libraw_lock);
  const LatSensor sensor = lat_libraw_sensor (raw);
  const gboolean three_colours = raw->idata.colors == 3;
  libraw_output_params_t *params = &raw->params;

  if (!lat_check_memory ((gdouble) WORKING_BYTES_A_PIXEL * sensor.width * sensor.height, error))
    return NULL;
  params->output_color = three_colours ? 0 : 1;
  params->output_bps = 16;
  params->gamm[0] = params->gamm[1] = 1;
  params->no_auto_bright = TRUE;
  params->adjust_maximum_thr = 0;
  params->user_flip = 0;
  params->user_qual = sensor.colours[0][0] >= 0 ? DHT_QUALITY : XTRANS_QUALITY;
  params->half_size = rough;
  for (gint c = 0; three_colours && c < 4; c++)
    params->user_mul[c] = balance[c < 3 ? c : 1];

  gint status = libraw_dcraw_process (raw);
  libraw_processed_image_t *image
      = status == LIBRAW_SUCCESS ? libraw_dcraw_make_mem_image (raw, &status) : NULL;
  if (!image)
    {
      lat_libraw_check (status == LIBRAW_SUCCESS ? LIBRAW_UNSUFFICIENT_MEMORY : status, path,
                        error);
      return NULL;
    }

  LatFrame *frame = frame_from_image (image, &sensor, path, area, error);
  libraw_dcraw_clear_mem (image);
  return frame;
}

LatFrame *
lat_libraw_develop (libraw_data_t *raw, const gchar *path, const gint area[4],
                    const gfloat balance[3], gboolean rough, GError **error)
{
  const gfloat nominal = (gfloat) raw->color.maximum, black = (gfloat) lat_libraw_black (raw);

  if (lat_libraw_mosaic (raw))
    lat_mosaic_repair_hot_sites (&(LatMosaic){
        lat_libraw_mosaic (raw), raw->sizes.width, raw->sizes.height, raw->sizes.raw_pitch / 2,
        raw->idata.filters == LIBRAW_XTRANS ? 6 : 2, (gint) black, (gint) nominal });

  const guint level = clipping_level (raw);
  raw->rawdata.color.maximum = raw->color.maximum = level;

  LatFrame *frame = (is_plain_bayer (raw) ? develop_bayer : develop_by_libraw) (
      raw, path, area, balance, rough, error);
  if (frame)
    frame->unit = nominal > black ? ((gfloat) level - black) / (nominal - black) : 1;
  return frame;
}
