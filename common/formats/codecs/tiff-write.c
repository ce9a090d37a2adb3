/* Writes 16-bit, floating-point and LogLuv TIFF files, through libtiff.  */
#include "formats/codecs/codecs.h"

#include "formats/codecs/tiff-file.h"

#include <errno.h>

#define USUAL_RESOLUTION 300.0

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
write_picture (const LatSource *source, LatDraft *draft, const LatExport *how,
               const LatProgress *progress, GError **error)
{
  const gboolean logluv = how->format == LAT_FORMAT_LOGLUV,
                 floats = how->format == LAT_FORMAT_FLOAT_TIFF,
                 with_alpha = source->has_alpha && !logluv,
                 huge = (floats ? 16.0 : 8.0) * source->width * source->height > G_MAXUINT32;
  g_autoptr (TIFF) tiff = lat_tiff_open (draft->draft_path, huge ? "w8" : "w");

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
      g_autoptr (GBytes) icc = floats ? lat_space_icc (source->space, 1, "Linear RGB")
                                      : lat_export_profile (source, how);

      TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, floats ? 32 : 16);
      if (floats)
        TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
      TIFFSetField (tiff, TIFFTAG_PREDICTOR,
                    floats ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
      TIFFSetField (tiff, TIFFTAG_ZIPQUALITY, 1);
      TIFFSetField (tiff, TIFFTAG_ICCPROFILE, (guint32) g_bytes_get_size (icc),
                    g_bytes_get_data (icc, NULL));
    }
  if (with_alpha)
    TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, 1, (guint16[]){ EXTRASAMPLE_UNASSALPHA });
  TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP, 16);
  TIFFSetField (tiff, TIFFTAG_XRESOLUTION, USUAL_RESOLUTION);
  TIFFSetField (tiff, TIFFTAG_YRESOLUTION, USUAL_RESOLUTION);
  TIFFSetField (tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
  return lat_stream (source, logluv || floats ? LAT_PACK_FLOAT : LAT_PACK_U16, with_alpha,
                     write_strip, &(Writer){ tiff, draft->path }, progress, error)
         && (TIFFFlush (tiff) || lat_fail_write (error, draft->path, g_strerror (errno)));
}

gboolean
lat_tiff_write (const LatSource *source, LatDraft *draft, const LatExport *how,
                const LatProgress *progress, GError **error)
{
  const LatConverted xyz = lat_converted_to_xyz (source);

  return write_picture (how->format == LAT_FORMAT_LOGLUV ? &xyz.source : source, draft, how,
                        progress, error);
}
