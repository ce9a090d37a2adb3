/* write-fixtures SCENE.hdr FLOAT.tif SRGB.icc WIDE.icc: files that GIMP would not write so.  */
#include "formats/formats.h"
#include "image/stream.h"

#include <tiffio.h>

static gboolean
write_rows (gpointer tiff, gpointer pixels, gint y, gint n_rows, GError **error G_GNUC_UNUSED)
{
  for (int row = 0; row < n_rows; row++)
    TIFFWriteScanline (tiff, (guint8 *) pixels + row * TIFFScanlineSize (tiff), y + row, 0);
  return TRUE;
}

static gboolean
write_profile (const char *space, const char *path)
{
  int size;
  const char *icc = babl_space_get_icc (babl_space (space), &size);

  return g_file_set_contents (path, icc, size, NULL);
}

int
main (int argc, char **argv)
{
  g_return_val_if_fail (argc == 5, 2);
  lat_init ();

  g_autoptr (LatPicture) scene = lat_radiance_load (argv[1], NULL);
  TIFF *tiff = TIFFOpen (argv[2], "w");
  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, scene->source.width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, scene->source.height);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, 3);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, 32);
  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  lat_stream (&scene->source, LAT_PACK_FLOAT, FALSE, write_rows, tiff, NULL, NULL);
  TIFFClose (tiff);
  return !write_profile ("sRGB", argv[3]) || !write_profile ("ProPhoto", argv[4]);
}
