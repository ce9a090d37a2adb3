/* TIFF through libtiff: 16-bit pictures out, and Ward's LogLuv in and out.  */
#include "formats/codecs.h"

#include "base/limits.h"

#include <errno.h>
#include <tiffio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TIFF, TIFFClose)

static TIFF *
open_quietly (const gchar *path, const gchar *mode)
{
  TIFFSetWarningHandler (NULL);
  TIFFSetErrorHandler (NULL);
  return TIFFOpen (path, mode);
}

static guint16
short_tag (TIFF *tiff, guint32 tag, guint16 fallback)
{
  TIFFGetField (tiff, tag, &fallback);
  return fallback;
}

static guint32
long_tag (TIFF *tiff, guint32 tag, guint32 fallback)
{
  TIFFGetField (tiff, tag, &fallback);
  return fallback;
}

static gboolean
inspect (TIFF *tiff, const gchar *path, LatHeader *header, GError **error)
{
  if (!tiff)
    return lat_fail_read (error, path, _ ("it is cut short or damaged"));

  const guint32 width = long_tag (tiff, TIFFTAG_IMAGEWIDTH, 0),
                height = long_tag (tiff, TIFFTAG_IMAGELENGTH, 0);
  const guint16 kind = short_tag (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  const gboolean logluv = kind == PHOTOMETRIC_LOGLUV || kind == PHOTOMETRIC_LOGL;
  const guint64 file_bytes = TIFFGetSizeProc (tiff) (TIFFClientdata (tiff));

  if (!lat_check_size (path, width, height, error))
    return FALSE;
  if (kind == PHOTOMETRIC_SEPARATED)
    return lat_fail_read (error, path, _ ("it is CMYK; convert it to RGB first"));
  *header = (LatHeader){ logluv ? LAT_FORMAT_LOGLUV : LAT_FORMAT_TIFF, (gint) width, (gint) height,
                         logluv || short_tag (tiff, TIFFTAG_SAMPLEFORMAT, 0) == SAMPLEFORMAT_IEEEFP,
                         NULL };
  for (guint32 i = TIFFIsTiled (tiff) ? TIFFNumberOfTiles (tiff) : TIFFNumberOfStrips (tiff);
       i-- > 0;)
    if (TIFFGetStrileOffset (tiff, i) + TIFFGetStrileByteCount (tiff, i) > file_bytes)
      return lat_fail_read (error, path, _ ("it is cut short"));
  return TRUE;
}

gboolean
lat_tiff_header (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (TIFF) tiff = open_quietly (path, "r");

  return inspect (tiff, path, header, error);
}

/* A strip is read as a tile of the picture's width.  */
static gboolean
read_logluv (TIFF *tiff, const gchar *path, LatPicture *picture, GError **error)
{
  const gboolean tiled = TIFFIsTiled (tiff),
                 grey = short_tag (tiff, TIFFTAG_PHOTOMETRIC, 0) == PHOTOMETRIC_LOGL;
  const gsize width = picture->source.width, height = picture->source.height,
              n_samples = grey ? 1 : 3;
  const gsize tile_width = tiled ? long_tag (tiff, TIFFTAG_TILEWIDTH, 0) : width;
  const gsize tile_height = MIN (
      long_tag (tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, G_MAXUINT32), height);
  const guint16 orientation = short_tag (tiff, TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  const gboolean flip_x
      = orientation == ORIENTATION_TOPRIGHT || orientation == ORIENTATION_BOTRIGHT,
      flip_y = orientation == ORIENTATION_BOTRIGHT || orientation == ORIENTATION_BOTLEFT;

  if (tile_width == 0 || tile_height == 0 || tile_width > LAT_MAX_SIDE
      || short_tag (tiff, TIFFTAG_SAMPLESPERPIXEL, 1) != n_samples
      || !TIFFSetField (tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT))
    return lat_fail_read (error, path, _ ("its header is damaged"));

  const gsize row_bytes = tile_width * n_samples * sizeof (gfloat);
  g_autofree gfloat *tile = lat_try_alloc (row_bytes * tile_height, error);
  for (gsize top = 0, index = 0; tile && top < height; top += tile_height)
    for (gsize left = 0; left < width; left += tile_width)
      {
        const gsize n_rows = MIN (tile_height, height - top);
        const tmsize_t wanted = (tmsize_t) (n_rows * row_bytes);

        if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip) (tiff, index++, tile, wanted)
            < wanted)
          return lat_fail_read (error, path, _ ("its pixels are damaged"));
        for (gsize y = top; y < top + n_rows; y++)
          for (gsize x = left; x < MIN (left + tile_width, width); x++)
            for (gsize c = 0; c < 3; c++)
              picture->rgb[c]
                  ->data[(flip_y ? height - 1 - y : y) * width + (flip_x ? width - 1 - x : x)]
                  = tile[((y - top) * tile_width + x - left) * n_samples + c % n_samples];
      }
  if (tile && !grey)
    lat_picture_from_xyz (picture);
  return tile != NULL;
}

LatPicture *
lat_logluv_load (const gchar *path, GError **error)
{
  g_autoptr (TIFF) tiff = open_quietly (path, "r");
  LatHeader header = { .format = LAT_FORMAT_OTHER };

  if (!inspect (tiff, path, &header, error))
    return NULL;
  if (header.format != LAT_FORMAT_LOGLUV)
    {
      lat_fail_read (error, path, _ ("its pixels are in a form that is not supported"));
      return NULL;
    }

  g_autoptr (LatPicture) picture
      = lat_picture_new (header.width, header.height, FALSE, lat_srgb (), error);
  if (!picture || !read_logluv (tiff, path, picture, error))
    return NULL;
  lat_picture_tame (picture);
  return g_steal_pointer (&picture);
}

typedef struct
{
  TIFF *tiff;
  const gchar *path;
} Writer;

static gboolean
write_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error)
{
  const Writer *writer = data;
  const gsize row_bytes = TIFFScanlineSize (writer->tiff);

  for (gint row = 0; row < n_rows; row++)
    if (TIFFWriteScanline (writer->tiff, (guint8 *) pixels + row * row_bytes, y + row, 0) < 0)
      return lat_fail_write (error, writer->path, g_strerror (errno));
  return TRUE;
}

static gboolean
write_picture (const LatSource *source, LatDraft *draft, gboolean logluv,
               const LatProgress *progress, GError **error)
{
  const gboolean with_alpha = source->has_alpha && !logluv,
                 huge = 8.0 * source->width * source->height > G_MAXUINT32;
  g_autoptr (TIFF) tiff = open_quietly (draft->draft_path, huge ? "w8" : "w");

  if (!tiff)
    return lat_fail_write (error, draft->path, g_strerror (errno));
  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, source->width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, source->height);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, with_alpha ? 4 : 3);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_COMPRESSION, logluv ? COMPRESSION_SGILOG : COMPRESSION_ADOBE_DEFLATE);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, logluv ? PHOTOMETRIC_LOGLUV : PHOTOMETRIC_RGB);
  if (logluv)
    {
      TIFFSetField (tiff, TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
      TIFFSetField (tiff, TIFFTAG_SGILOGENCODE, SGILOGENCODE_NODITHER);
    }
  else
    {
      g_autoptr (GBytes) icc = lat_space_display_icc (source->space);

      TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, 16);
      TIFFSetField (tiff, TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
      TIFFSetField (tiff, TIFFTAG_ZIPQUALITY, 1);
      TIFFSetField (tiff, TIFFTAG_ICCPROFILE, (guint32) g_bytes_get_size (icc),
                    g_bytes_get_data (icc, NULL));
    }
  if (with_alpha)
    TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, 1, (guint16[]){ EXTRASAMPLE_UNASSALPHA });
  TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP, 16);
  return lat_stream (source, logluv ? LAT_PACK_FLOAT : LAT_PACK_U16, with_alpha, write_strip,
                     &(Writer){ tiff, draft->path }, progress, error)
         && (TIFFFlush (tiff) || lat_fail_write (error, draft->path, g_strerror (errno)));
}

gboolean
lat_tiff_write (const LatSource *source, LatDraft *draft, const LatExport *how G_GNUC_UNUSED,
                const LatProgress *progress, GError **error)
{
  return write_picture (source, draft, FALSE, progress, error);
}

gboolean
lat_logluv_write (const LatSource *source, LatDraft *draft, const LatExport *how G_GNUC_UNUSED,
                  const LatProgress *progress, GError **error)
{
  const LatConverted xyz = lat_converted_to_xyz (source);

  return write_picture (&xyz.source, draft, TRUE, progress, error);
}
