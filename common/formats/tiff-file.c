#include "formats/tiff-file.h"

#include "base/limits.h"

/* DNG's floating-point predictors, which libtiff lacks: each byte is told from that 2 or 4 pixels
 * before.  */
#define PREDICTOR_FLOATS_X2 34894
#define PREDICTOR_FLOATS_X4 34895

TIFF *
lat_tiff_open (const gchar *path, const gchar *mode)
{
  TIFFSetWarningHandler (NULL);
  TIFFSetErrorHandler (NULL);
  return TIFFOpen (path, mode);
}

guint16
lat_tiff_short (TIFF *tiff, guint32 tag, guint16 fallback)
{
  TIFFGetField (tiff, tag, &fallback);
  return fallback;
}

guint32
lat_tiff_long (TIFF *tiff, guint32 tag, guint32 fallback)
{
  TIFFGetField (tiff, tag, &fallback);
  return fallback;
}

gboolean
lat_tiff_is_dng (const gchar *path)
{
  g_autoptr (TIFF) tiff = lat_tiff_open (path, "r");
  guint8 *version;

  return tiff && TIFFGetField (tiff, TIFFTAG_DNGVERSION, &version);
}

gboolean
lat_tiff_layout (TIFF *tiff, LatLayout *layout)
{
  const gint bits = lat_tiff_short (tiff, TIFFTAG_BITSPERSAMPLE, 1),
             kind = lat_tiff_short (tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);

  layout->width = (gint) lat_tiff_long (tiff, TIFFTAG_IMAGEWIDTH, 0);
  layout->height = (gint) lat_tiff_long (tiff, TIFFTAG_IMAGELENGTH, 0);
  layout->bits = bits;
  if (kind == SAMPLEFORMAT_IEEEFP)
    {
      layout->sample = bits == 16   ? LAT_SAMPLE_HALF
                       : bits == 24 ? LAT_SAMPLE_FLOAT_24
                       : bits == 32 ? LAT_SAMPLE_FLOAT
                                    : LAT_SAMPLE_DOUBLE;
      return bits == 16 || bits == 24 || bits == 32 || bits == 64;
    }
  layout->sample = bits == 8 ? LAT_SAMPLE_U8 : bits == 16 ? LAT_SAMPLE_U16 : LAT_SAMPLE_U32;
  return kind != SAMPLEFORMAT_INT && (bits == 8 || bits == 16 || bits == 32);
}

/* ROW has all its samples' highest bytes, then all their next, each less the byte DISTANCE before.
 * With SWAPPED, libtiff has reversed them as if they were samples.  */
static void
undo_prediction (guint8 *row, gsize n_bytes, gsize size, gsize distance, gboolean swapped)
{
  g_autofree guint8 *bytes = g_malloc (n_bytes);

  for (gsize i = 0; i < n_bytes; i++)
    bytes[i] = row[swapped ? i - i % size + size - 1 - i % size : i]
               + (i < distance ? 0 : bytes[i - distance]);
  for (gsize i = 0; i < n_bytes; i++)
    row[i] = bytes[(G_BYTE_ORDER == G_LITTLE_ENDIAN ? size - 1 - i % size : i % size)
                       * (n_bytes / size)
                   + i / size];
}

/* A strip is read as a tile of the picture's width.  */
gboolean
lat_tiff_read_samples (TIFF *tiff, const gchar *path, const LatLayout *layout, LatRaster *raster,
                       GError **error)
{
  const gboolean tiled = TIFFIsTiled (tiff),
                 planar = lat_tiff_short (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG)
                          == PLANARCONFIG_SEPARATE;
  const gsize width = layout->width, height = layout->height, size = layout->bits / 8,
              n_stored = lat_tiff_short (tiff, TIFFTAG_SAMPLESPERPIXEL, 1),
              n_wanted = layout->n_colours + layout->has_alpha, stride = planar ? 1 : n_stored;
  const gsize tile_width
      = tiled ? lat_tiff_long (tiff, TIFFTAG_TILEWIDTH, 0) : width,
      tile_height
      = MIN (lat_tiff_long (tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, G_MAXUINT32),
             height);

  if (tile_width == 0 || tile_height == 0 || tile_width > LAT_MAX_SIDE || n_stored < n_wanted)
    return lat_fail_read (error, path, _ ("its header is damaged"));

  const guint16 predictor = lat_tiff_short (tiff, TIFFTAG_PREDICTOR, PREDICTOR_NONE);
  const gsize reach = predictor == PREDICTOR_FLOATS_X2   ? 2
                      : predictor == PREDICTOR_FLOATS_X4 ? 4
                                                         : 0;
  if (reach)
    TIFFSetField (tiff, TIFFTAG_PREDICTOR, PREDICTOR_NONE);

  const gsize row_bytes = tile_width * stride * size;
  g_autofree guint8 *tile = lat_try_alloc (row_bytes * tile_height, error);
  for (gsize plane = 0, index = 0; tile && plane < (planar ? n_wanted : 1); plane++)
    for (gsize top = 0; top < height; top += tile_height)
      for (gsize left = 0; left < width; left += tile_width)
        {
          const gsize n_rows = MIN (tile_height, height - top);
          const tmsize_t wanted = (tmsize_t) (n_rows * row_bytes);

          if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip) (tiff, index++, tile, wanted)
              < wanted)
            return lat_fail_read (error, path, _ ("its pixels are damaged"));
          for (gsize y = 0; reach && y < n_rows; y++)
            undo_prediction (tile + y * row_bytes, row_bytes, size, reach * stride,
                             TIFFIsByteSwapped (tiff));
          for (gsize y = 0; y < n_rows; y++)
            for (gsize c = 0; c < (planar ? 1 : n_wanted); c++)
              lat_raster_store (raster, (gint) (plane + c), (gint) left, (gint) (top + y),
                                (gint) MIN (tile_width, width - left),
                                tile + y * row_bytes + c * size, stride);
        }
  return tile != NULL;
}
