/* Reads a DNG's samples through libtiff.  This checks that none is missing, and loads the
 * floating-point files of other HDR mergers, which LibRaw would round to 16 bits.  */
#include "formats/raw/demosaic.h"
#include "formats/raw/dng.h"

#include "base/limits.h"
#include "formats/codecs/tiff-file.h"

#define MOST_SUBDIRECTORIES 8
#define PAST_WHITE 1.01f /* allows for rounding to half floats */

/* Opens PATH at the directory of the sensor's samples.  Returns NULL if there is none.  */
static TIFF *
open_samples (const gchar *path)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");
  toff_t offsets[MOST_SUBDIRECTORIES], *listed = NULL;
  guint16 count = 0;

  if (!tiff || lat_tiff_long (tiff, TIFFTAG_SUBFILETYPE, 0) == 0)
    return g_steal_pointer (&tiff);
  TIFFGetField (tiff, TIFFTAG_SUBIFD, &count, &listed);
  count = MIN (count, MOST_SUBDIRECTORIES);
  for (gint k = 0; k < count; k++)
    offsets[k] = listed[k];
  for (gint k = 0; k < count; k++)
    if (TIFFSetSubDirectory (tiff, offsets[k]) && lat_tiff_long (tiff, TIFFTAG_SUBFILETYPE, 0) == 0)
      return g_steal_pointer (&tiff);
  return NULL;
}

gboolean
lat_dng_is_whole (const gchar *path)
{
  g_autoptr (TIFF) tiff = open_samples (path);
  gboolean whole = !tiff || lat_tiff_is_whole (tiff);

  for (gint k = 0; tiff && whole && k < LAT_MAX_FRAMES && TIFFReadDirectory (tiff); k++)
    whole = lat_tiff_long (tiff, TIFFTAG_SUBFILETYPE, 0) != 0 || lat_tiff_is_whole (tiff);
  return whole;
}

gboolean
lat_dng_is_float (const gchar *path)
{
  g_autoptr (TIFF) tiff = open_samples (path);

  return tiff && lat_tiff_short (tiff, TIFFTAG_SAMPLEFORMAT, 0) == SAMPLEFORMAT_IEEEFP;
}

static LatPicture *
read_stored (TIFF *tiff, const gchar *path, GError **error)
{
  LatLayout layout = { .n_colours = lat_tiff_short (tiff, TIFFTAG_SAMPLESPERPIXEL, 1) < 3 ? 1 : 3 };

  if (!lat_tiff_layout (tiff, &layout))
    {
      lat_fail_read (error, path,
                     _ ("its floating-point pixels are packed in a way that is not supported"));
      return NULL;
    }

  g_autoptr (LatRaster) raster = lat_check_size (path, layout.width, layout.height, error)
                                     ? lat_raster_new (&layout, error)
                                     : NULL;
  return raster && lat_tiff_read_samples (tiff, path, &layout, raster, error)
             ? lat_raster_finish (raster, &(LatStorage){ 0 })
             : NULL;
}

/* Subtracts the black levels from STORED, and scales its white level to 1.  Returns whether any
 * sample exceeded white.  */
static gboolean
normalise (TIFF *tiff, const LatDng *dng, gint n_colours, LatPicture *stored)
{
  const guint32 *whites = NULL;
  const guint16 *repeat = (const guint16[]){ 1, 1 };
  const gfloat *blacks = NULL;
  guint16 n_whites = 0, n_blacks = 0;
  gfloat highest = 0;

  TIFFGetField (tiff, TIFFTAG_WHITELEVEL, &n_whites, &whites);
  TIFFGetField (tiff, TIFFTAG_BLACKLEVEL, &n_blacks, &blacks);
  TIFFGetField (tiff, TIFFTAG_BLACKLEVELREPEATDIM, &repeat);
  for (gint k = 0; k < n_blacks; k++)
    highest = lat_max (highest, blacks[k]);

  const gint rows = MAX (repeat[0], 1), columns = MAX (repeat[1], 1);
  const gfloat white = n_whites ? (gfloat) whites[0] : 1, range = lat_max (white - highest, 1e-6f);
  gboolean past_white = FALSE;
  for (gint c = 0; c < 3; c++)
    for (gint y = MAX (dng->active[1], 0); y < stored->source.height; y++)
      for (gint x = MAX (dng->active[0], 0); x < stored->source.width; x++)
        {
          const gsize site
              = (gsize) ((y - dng->active[1]) % rows) * columns + (x - dng->active[0]) % columns;
          gfloat *sample = lat_plane_row (stored->rgb[c], y) + x;

          past_white |= *sample > PAST_WHITE * white;
          *sample = lat_max (*sample
                                 - (n_blacks ? blacks[(site * n_colours + c % n_colours) % n_blacks]
                                             : 0),
                             0)
                    / range;
        }
  return past_white;
}

/* The white-balanced light that the frame's top code stands for.  Normally all channels are clipped
 * where the first one saturates, or a sun would be magenta.  A file that goes PAST_WHITE is a
 * merge, and is not clipped.  */
static gfloat
find_unit (const LatPicture *stored, gboolean past_white, const gfloat balance[3])
{
  gfloat unit = lat_min3 (balance[0], balance[1], balance[2]), low, high;

  for (gint c = 0; past_white && c < 3; c++)
    {
      lat_plane_range (stored->rgb[c], &low, &high);
      unit = lat_max (unit, balance[c] * high);
    }
  return unit;
}

LatFrame *
lat_dng_load_floats (const gchar *path, const LatSensor *sensor, const LatDng *dng,
                     const gfloat balance[3], GError **error)
{
  g_autoptr (TIFF) tiff = open_samples (path);
  g_autoptr (LatPicture) stored = read_stored (tiff, path, error);
  const gint *area = dng->area;

  if (stored
      && (sensor->left + sensor->width > stored->source.width
          || sensor->top + sensor->height > stored->source.height))
    {
      lat_fail_read (error, path, _ ("its header is damaged"));
      return NULL;
    }

  LatFrame *frame = stored ? lat_frame_new (path, area[2], area[3], LAT_F32, error) : NULL;
  if (!frame)
    return NULL;
  frame->unit = find_unit (
      stored,
      normalise (tiff, dng, lat_tiff_short (tiff, TIFFTAG_SAMPLESPERPIXEL, 1) < 3 ? 1 : 3, stored),
      balance);

  LatBayer bayer = { .samples = lat_plane_row (stored->rgb[0], sensor->top) + sensor->left,
                     .floating = TRUE,
                     .width = sensor->width,
                     .height = sensor->height,
                     .pitch = stored->source.width,
                     .blacks = (gfloat[]){ 0 },
                     .black_rows = 1,
                     .black_columns = 1,
                     .gains = { balance[0] / frame->unit, balance[1] / frame->unit,
                                balance[2] / frame->unit } };
  memcpy (bayer.colours, sensor->colours, sizeof bayer.colours);
  if (sensor->colours[0][0] >= 0)
    lat_demosaic (&bayer, area[0], area[1], frame);
  else
    for (gint c = 0; c < 3; c++)
      for (gint y = 0; y < frame->height; y++)
        for (gint x = 0; x < frame->width; x++)
          lat_frame_write (
              frame, c, x, y, 1,
              &(gfloat){
                  lat_min (lat_encode (bayer.gains[c]
                                       * lat_plane_at (stored->rgb[c], sensor->left + area[0] + x,
                                                       sensor->top + area[1] + y)),
                           1) });
  return frame;
}
