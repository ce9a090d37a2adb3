#include "formats/codecs/tiff-file.h"

#include "base/limits.h"

/* DNG's floating-point predictors, which libtiff lacks.  Each byte is predicted from the one 2 or 4
 * pixels earlier.  */
#define PREDICTOR_FLOATS_X2 34894
#define PREDICTOR_FLOATS_X4 34895

TIFF *
lat_tiff_open (const gchar *path, const gchar *mode)
{
  TIFFSetWarningHandler (NULL);
  TIFFSetErrorHandler (NULL);

#ifdef G_OS_WIN32
  g_autofree gunichar2 *wide = g_utf8_to_utf16 (path, -1, NULL, NULL, NULL);

  return wide ? TIFFOpenW (wide, mode) : NULL;
#else
  return TIFFOpen (path, mode);
#endif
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
lat_tiff_is_whole (TIFF *tiff)
{
  const guint64 file_bytes = TIFFGetSizeProc (tiff) (TIFFClientdata (tiff));

  for (guint32 i = TIFFIsTiled (tiff) ? TIFFNumberOfTiles (tiff) : TIFFNumberOfStrips (tiff);
       i-- > 0;)
    if (TIFFGetStrileOffset (tiff, i) + TIFFGetStrileByteCount (tiff, i) > file_bytes)
      return FALSE;
  return TRUE;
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
  layout->sample = bits == 8 ? LAT_SAMPLE_U8 : bits <= 16 ? LAT_SAMPLE_U16 : LAT_SAMPLE_U32;
  return kind != SAMPLEFORMAT_INT && ((bits >= 8 && bits <= 16) || bits == 32);
}

/* Undoes the floating-point predictor in place.  ROW holds the highest bytes of all samples, then
 * the next highest, and so on, each stored as its difference from the byte DISTANCE earlier.
 * SWAPPED says that libtiff has already byte-swapped the row.  */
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
lat_tiff_read_rows (TIFF *tiff, const gchar *path, gsize n_planes, gsize pixel_bits,
                    void (*take) (gpointer data, const LatTiffRow *row), gpointer data,
                    GError **error)
{
  const gboolean tiled = TIFFIsTiled (tiff);
  const gsize width = lat_tiff_long (tiff, TIFFTAG_IMAGEWIDTH, 0),
              height = lat_tiff_long (tiff, TIFFTAG_IMAGELENGTH, 0);
  const gsize tile_width = tiled ? lat_tiff_long (tiff, TIFFTAG_TILEWIDTH, 0) : width;
  const gsize tile_height = MIN (
      lat_tiff_long (tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, G_MAXUINT32), height);

  if (tile_width == 0 || tile_height == 0 || tile_width > LAT_MAX_SIDE)
    return lat_fail_read (error, path, _ ("its header is damaged"));

  const gsize row_bytes = (tile_width * pixel_bits + 7) / 8;
  g_autofree guint8 *tile = lat_try_alloc (row_bytes * tile_height, error);
  for (gsize plane = 0, index = 0; tile && plane < n_planes; plane++)
    for (gsize top = 0; top < height; top += tile_height)
      for (gsize left = 0; left < width; left += tile_width)
        {
          const gsize n_rows = MIN (tile_height, height - top);
          const tmsize_t wanted = (tmsize_t) (n_rows * row_bytes);

          if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip) (tiff, index++, tile, wanted)
              < wanted)
            return lat_fail_read (error, path, _ ("its pixels are damaged"));
          for (gsize y = 0; y < n_rows; y++)
            take (data, &(LatTiffRow){ (gint) plane, (gint) left, (gint) (top + y),
                                       (gint) MIN (tile_width, width - left), tile + y * row_bytes,
                                       row_bytes });
        }
  return tile != NULL;
}

typedef struct
{
  LatRaster *raster;
  gsize bits, stride, n_taken; /* of a sample; samples a pixel, stored and wanted */
  gsize reach;                 /* of a predictor that libtiff does not know, or 0 */
  gboolean swapped;
} Storing;

/* COUNT samples of 9 to 15 BITS, which follow each other with their highest bits first.  */
static guint16 *
unpack (const guint8 *bytes, gsize count, gsize bits)
{
  guint16 *samples = g_new (guint16, count);
  guint32 pending = 0;

  for (gsize i = 0, n_pending = 0; i < count; i++)
    {
      for (; n_pending < bits; n_pending += 8)
        pending = pending << 8 | *bytes++;
      n_pending -= bits;
      samples[i] = pending >> n_pending & ((1U << bits) - 1);
    }
  return samples;
}

static void
store_samples (gpointer data, const LatTiffRow *row)
{
  const Storing *job = data;
  const gsize size = (job->bits + 7) / 8;
  g_autofree guint16 *unpacked
      = job->bits % 8 ? unpack (row->bytes, row->count * job->stride, job->bits) : NULL;

  if (job->reach && !unpacked)
    undo_prediction (row->bytes, row->n_bytes, size, job->reach * job->stride, job->swapped);
  for (gsize c = 0; c < job->n_taken; c++)
    lat_raster_store (job->raster, row->plane + (gint) c, row->x, row->y, row->count,
                      (guint8 *) (unpacked ? unpacked : row->bytes) + c * size, job->stride);
}

gboolean
lat_tiff_read_samples (TIFF *tiff, const gchar *path, const LatLayout *layout, LatRaster *raster,
                       GError **error)
{
  const gboolean planar
      = lat_tiff_short (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_SEPARATE;
  const gsize n_stored = lat_tiff_short (tiff, TIFFTAG_SAMPLESPERPIXEL, 1),
              n_wanted = layout->n_colours + layout->has_alpha;
  const guint16 predictor = lat_tiff_short (tiff, TIFFTAG_PREDICTOR, PREDICTOR_NONE);
  Storing job = { .raster = raster,
                  .bits = layout->bits,
                  .stride = planar ? 1 : n_stored,
                  .n_taken = planar ? 1 : n_wanted,
                  .reach = predictor == PREDICTOR_FLOATS_X2   ? 2
                           : predictor == PREDICTOR_FLOATS_X4 ? 4
                                                              : 0,
                  .swapped = TIFFIsByteSwapped (tiff) };

  if (n_stored < n_wanted)
    return lat_fail_read (error, path, _ ("its header is damaged"));
  if (job.reach)
    TIFFSetField (tiff, TIFFTAG_PREDICTOR, PREDICTOR_NONE);
  return lat_tiff_read_rows (tiff, path, planar ? n_wanted : 1, job.stride * job.bits,
                             store_samples, &job, error);
}
