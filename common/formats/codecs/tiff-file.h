/* Reading the directories and blocks of TIFF files, which DNG files are too.  */
#pragma once

#include "formats/codecs/raster.h"

#include <tiffio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TIFF, TIFFClose)

/* TIFFOpen() for any file name, with libtiff's messages silenced.  */
TIFF *lat_tiff_open (const gchar *path, const gchar *mode);

/* The value of TAG in the current directory, or FALLBACK if it is absent.  */
guint16 lat_tiff_short (TIFF *tiff, guint32 tag, guint16 fallback);
guint32 lat_tiff_long (TIFF *tiff, guint32 tag, guint32 fallback);
gboolean lat_tiff_is_dng (const gchar *path);
/* Whether all of the current directory's strips or tiles lie within the file.  */
gboolean lat_tiff_is_whole (TIFF *tiff);

/* A row of a tile or strip.  COUNT of its pixels lie inside the picture.  */
typedef struct
{
  gint plane, x, y, count;
  gpointer bytes;
  gsize n_bytes;
} LatTiffRow;

/* Decodes the current directory, and calls TAKE for each row of each strip or tile.  PATH is for
 * messages.  */
gboolean lat_tiff_read_rows (TIFF *tiff, const gchar *path, gsize n_planes, gsize pixel_bits,
                             void (*take) (gpointer data, const LatTiffRow *row), gpointer data,
                             GError **error);

/* Fills in LAYOUT's size and kind of sample; FALSE if lat_tiff_read_samples() cannot read it.  */
gboolean lat_tiff_layout (TIFF *tiff, LatLayout *layout);
gboolean lat_tiff_read_samples (TIFF *tiff, const gchar *path, const LatLayout *layout,
                                LatRaster *raster, GError **error);
