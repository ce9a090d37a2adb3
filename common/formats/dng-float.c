/* Floating-point DNGs, as other mergers write them.  LibRaw would round them to 16 bits.  */
#include "formats/dng.h"

#include "base/limits.h"
#include "formats/tiff-file.h"

#define MOST_SUBDIRECTORIES 8

static gboolean
holds_floats (TIFF *tiff)
{
  return lat_tiff_long (tiff, TIFFTAG_SUBFILETYPE, 0) == 0
         && lat_tiff_short (tiff, TIFFTAG_SAMPLEFORMAT, 0) == SAMPLEFORMAT_IEEEFP;
}

/* At the directory with the floats, or NULL.  */
static TIFF *
open_floats (const gchar *path)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");
  toff_t offsets[MOST_SUBDIRECTORIES], *listed = NULL;
  guint16 count = 0;

  if (!tiff || holds_floats (tiff))
    return g_steal_pointer (&tiff);
  TIFFGetField (tiff, TIFFTAG_SUBIFD, &count, &listed);
  count = MIN (count, MOST_SUBDIRECTORIES);
  for (gint k = 0; k < count; k++)
    offsets[k] = listed[k];
  for (gint k = 0; k < count; k++)
    if (TIFFSetSubDirectory (tiff, offsets[k]) && holds_floats (tiff))
      return g_steal_pointer (&tiff);
  return NULL;
}

gboolean
lat_dng_is_float (const gchar *path)
{
  g_autoptr (TIFF) tiff = open_floats (path);

  return tiff != NULL;
}

LAT_INLINE gfloat
site (const LatPlane *mosaic, gint x, gint y)
{
  /* Reflected about the edge's own site, which keeps the filters' pattern.  */
  return lat_plane_at (mosaic, x < 0 ? -x : MIN (x, 2 * mosaic->width - 2 - x),
                       y < 0 ? -y : MIN (y, 2 * mosaic->height - 2 - y));
}

/* Green along the smoother direction, then red and blue by their ratios to it, which hold over any
 * range of light.  */
static void
demosaic (const LatPlane *mosaic, const LatSensor *sensor, LatPlane *const rgb[3])
{
  for (gint y = 0; y < mosaic->height; y++)
    for (gint x = 0; x < mosaic->width; x++)
      {
        const gfloat west = site (mosaic, x - 1, y), east = site (mosaic, x + 1, y),
                     north = site (mosaic, x, y - 1), south = site (mosaic, x, y + 1);

        lat_plane_row (rgb[1], y)[x] = sensor->colours[y % 2][x % 2] == 1 ? site (mosaic, x, y)
                                       : fabsf (west - east) < fabsf (north - south)
                                           ? (west + east) / 2
                                           : (north + south) / 2;
      }
  for (gint y = 0; y < mosaic->height; y++)
    for (gint x = 0; x < mosaic->width; x++)
      for (gint c = 0; c < 3; c += 2)
        {
          gfloat own = 0, green = 0;

          for (gint k = 0; k < 9; k++)
            if (sensor->colours[(y + k / 3 + 1) % 2][(x + k % 3 + 1) % 2] == c)
              {
                own += site (mosaic, x + k % 3 - 1, y + k / 3 - 1);
                green += site (rgb[1], x + k % 3 - 1, y + k / 3 - 1);
              }
          lat_plane_row (rgb[c], y)[x]
              = sensor->colours[y % 2][x % 2] == c
                    ? site (mosaic, x, y)
                    : own * lat_min (site (rgb[1], x, y) / lat_max (green, LAT_TINY), 2);
        }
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

LatFrame *
lat_dng_load_floats (const gchar *path, const LatSensor *sensor, gint left, gint top,
                     const gfloat balance[3], GError **error)
{
  g_autoptr (TIFF) tiff = open_floats (path);
  g_autoptr (LatPicture) stored
      = read_stored (tiff, path, error),
      picture
      = stored ? lat_picture_new (sensor->width, sensor->height, FALSE, lat_srgb (), error) : NULL;
  guint32 *whites = NULL;
  gfloat *blacks = NULL;
  guint16 n_whites = 0, n_blacks = 0;

  if (!picture)
    return NULL;
  TIFFGetField (tiff, TIFFTAG_WHITELEVEL, &n_whites, &whites);
  TIFFGetField (tiff, TIFFTAG_BLACKLEVEL, &n_blacks, &blacks);

  const gfloat black = n_blacks ? blacks[0] : 0,
               range = lat_max ((n_whites ? (gfloat) whites[0] : 1) - black, 1e-6f);
  for (gint c = 0; c < 3; c++)
    for (gint y = 0; y < sensor->height; y++)
      for (gint x = 0; x < sensor->width; x++)
        lat_plane_row (picture->rgb[c], y)[x]
            = lat_max (lat_plane_at (stored->rgb[c], left + x, top + y) - black, 0) / range;
  if (sensor->colours[0][0] >= 0)
    {
      g_autoptr (LatPlane) mosaic = lat_plane_copy (picture->rgb[0]);

      demosaic (mosaic, sensor, picture->rgb);
    }
  for (gint c = 0; c < 3; c++)
    lat_plane_scale (picture->rgb[c], balance[c], 0);
  return lat_frame_from_picture (path, picture, LAT_F32, error);
}
