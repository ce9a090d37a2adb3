/* Files mean what their formats' specifications say, and no reader accepts one that is cut short.
 */
#include "bracket/load.h"
#include "formats/codecs/tiff-file.h"
#include "support.h"

#include <glib/gstdio.h>
#include <openexr.h>
#include <png.h>

static const char *
write_png (const char *chunk, const void *content, gsize size)
{
  g_autoptr (FILE) stream = g_fopen (scratch ("tagged.png"), "wb");
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
  png_infop info = png_create_info_struct (png);

  png_init_io (png, stream);
  png_set_IHDR (png, info, 1, 1, 16, PNG_COLOR_TYPE_RGB, 0, 0, 0);
  png_set_gAMA (png, info, 1 / 3.0); /* which cICP outranks */
  png_write_info (png, info);
  png_write_chunk (png, (png_const_bytep) chunk, content, size);
  png_write_row (png, (png_const_bytep) "\x80\0\x80\0\0\0");
  png_write_end (png, NULL);
  png_destroy_write_struct (&png, &info);
  return scratch ("tagged.png");
}

static LatPicture *
stored_in (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LatFile) file = lat_file_inspect (path, &error);
  LatPicture *picture
      = file ? lat_file_load_picture (file, NULL, &(LatStorage){ 0 }, &error) : NULL;

  g_assert_no_error (error);
  return picture;
}

CLAIM ("/standards/a-png-follows-its-cicp-and-its-chromaticities")
{
  /* The light of the code one half, from ITU-T H.273 and BT.2100.  */
  static const struct
  {
    guint8 transfer;
    double light;
  } curves[] = { { 1, 0.2596 }, { 4, 0.2176 }, { 5, 0.1436 },       { 8, 0.5 },
                 { 9, 0.1 },    { 13, 0.214 }, { 16, 92.25 / 203 }, { 18, 1 / 12.0 / 0.265 } };
  guint32 wide[] = { 31270, 32900, 70800, 29200, 17000, 79700, 13100, 4600 };

  for (int k = 0; k < COUNT (curves); k++)
    {
      g_autoptr (LatPicture) found
          = stored_in (write_png ("cICP", (guint8[]){ 9, curves[k].transfer, 0, 1 }, 4));

      assert_near (pixel (found, 0, 0, 0), curves[k].light, 5e-4);
      g_assert_true (lat_space_same_primaries (found->source.space, babl_space ("Rec2020")));
    }
  for (int k = 0; k < COUNT (wide); k++)
    wide[k] = GUINT32_TO_BE (wide[k]);

  g_autoptr (LatPicture) found = stored_in (write_png ("cHRM", wide, sizeof wide));
  assert_near (pixel (found, 0, 0, 0), 0.125, 5e-4);
  g_assert_true (lat_space_same_primaries (found->source.space, babl_space ("Rec2020")));
}

CLAIM ("/standards/a-heif-follows-its-curve")
{
  g_autofree char *bytes = NULL;
  gsize size = 0;

  if (!READS_HEIF)
    {
      g_test_skip ("This build reads no HEIF");
      return;
    }
  g_assert_true (g_file_get_contents (SAMPLES "/greys-pq.heic", &bytes, &size, NULL));

  char *transfer = (char *) lat_find_bytes (bytes, size, "nclx", 4) + 7;
  *transfer = 8;

  g_autoptr (LatPicture) linear = stored_in (write_scratch ("linear.heic", bytes, (gssize) size));
  *transfer = 5;

  g_autoptr (LatPicture) curved = stored_in (write_scratch ("curved.heic", bytes, (gssize) size));
  LAT_EACH (i, linear->rgb[1])
    assert_near (curved->rgb[1]->data[i], powf (linear->rgb[1]->data[i], 2.8f), 1e-3);
}

CLAIM ("/standards/a-profile-s-cicp-tag-outranks-its-curve")
{
  static const char profile[156]
      = { [131] = 1, 'c', 'i', 'c', 'p', 0, 0, 0, (char) 144, 0,  0, 0, 12,
          'c',       'i', 'c', 'p', 0,   0, 0, 0, 1,          16, 0, 1 };
  g_autoptr (GBytes) icc = g_bytes_new_static (profile, sizeof profile);
  g_autoptr (LatPicture) grey = flat_picture (8, 8, 0.5271f, 0.5271f, 0.5271f); /* the code 192 */

  for (int tiff = 0; tiff < 2; tiff++)
    {
      lat_export (&grey->source, scratch ("pq"),
                  &(LatExport){ .format = tiff ? LAT_FORMAT_TIFF : LAT_FORMAT_JPEG,
                                .quality = 100,
                                .profile = icc },
                  NULL, NULL);

      g_autoptr (LatPicture) found = opened (scratch ("pq"));
      assert_near (203 * pixel (found, 1, 4, 4), 1010, 10);
    }
}

CLAIM ("/standards/tiffs-of-10-12-and-14-bits-follow-their-own-curve")
{
  for (int bits = 10; bits <= 14; bits += 2)
    {
      TIFF *tiff = lat_tiff_open (scratch ("packed.tif"), "w");
      const guint64 top = (1 << bits) - 1,
                    row
                    = GUINT64_TO_BE ((top << 2 * bits | top / 3 << bits | 1) << (64 - 3 * bits));
      g_autofree guint16 *curve = g_new (guint16, top + 1);

      for (guint64 code = 0; code <= top; code++)
        curve[code] = (guint16) (65535 * code / top);
      TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, 3);
      TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, 2);
      TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, bits);
      TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
      TIFFSetField (tiff, TIFFTAG_TRANSFERFUNCTION, curve);
      for (int y = 0; y < 2; y++)
        TIFFWriteScanline (tiff, (void *) &row, y, 0);
      TIFFClose (tiff);

      g_autoptr (LatPicture) found = stored_in (scratch ("packed.tif"));
      for (int x = 0; x < 3; x++)
        assert_near (pixel (found, 1, x, 1), ((double[]){ 1, 1 / 3.0, 1.0 / (double) top })[x],
                     3e-5);
    }
}

static void
put_attribute (GString *file, const char *name, const char *type, const void *value, gint32 size)
{
  (g_string_append_len) (file, name, (gssize) strlen (name) + 1);
  (g_string_append_len) (file, type, (gssize) strlen (type) + 1);
  (g_string_append_len) (file, (const char *) &size, 4);
  (g_string_append_len) (file, value, size);
}

/* Floats in one chunk, stored as they are, whose data window runs from -1, -1 to 3, 2.  A pixel
 * holds its channel's number and its place.  */
static const char *
write_exr (const char *const *channels, exr_compression_t compression, int display_right)
{
  g_autoptr (GString) file = g_string_new_len ("v/1\1\2\0\0\0", 8), list = g_string_new (NULL);
  const int n_channels = (int) g_strv_length ((char **) channels);

  for (int k = 0; k < n_channels; k++)
    (g_string_append_len) (g_string_append_c (g_string_append (list, channels[k]), 0),
                           (const char *) (gint32[]){ EXR_PIXEL_FLOAT, 0, 1, 1 }, 16);
  put_attribute (file, "channels", "chlist", list->str, (int) list->len + 1);
  put_attribute (file, "compression", "compression", &(guint8){ compression }, 1);
  put_attribute (file, "dataWindow", "box2i", (gint32[]){ -1, -1, 3, 2 }, 16);
  put_attribute (file, "displayWindow", "box2i", (gint32[]){ 0, 0, display_right, 1 }, 16);
  put_attribute (file, "lineOrder", "lineOrder", "", 1);
  put_attribute (file, "pixelAspectRatio", "float", &(float){ 1 }, 4);
  put_attribute (file, "screenWindowCenter", "v2f", (float[]){ 0, 0 }, 8);
  put_attribute (file, "screenWindowWidth", "float", &(float){ 1 }, 4);
  g_string_append_c (file, 0);
  (g_string_append_len) (
      file, (const char *) (gint32[]){ (int) file->len + 8, 0, -1, 80 * n_channels }, 16);
  for (int y = -1; y <= 2; y++)
    for (int k = 0; k < n_channels; k++)
      for (int x = -1; x <= 3; x++)
        (g_string_append_len) (
            file, (const char *) &(float){ (float) (100000 * (k + 1) + 10 * y + x) }, 4);
  return write_scratch ("render.exr", file->str, (gssize) file->len);
}

CLAIM ("/standards/an-exr-is-its-colour-layer-in-the-display-window-with-b44-s-floats-as-stored")
{
  const char *const layered[]
      = { "View.AO.B",       "View.AO.G",       "View.AO.R", "View.Combined.B",
          "View.Combined.G", "View.Combined.R", "Z",         NULL };

  for (int kind = 0; kind < 2; kind++)
    {
      g_autoptr (LatPicture) found = stored_in (
          kind ? write_exr (layered, EXR_COMPRESSION_ZIP, 5)
               : write_exr ((const char *[]){ "B", "G", "R", NULL }, EXR_COMPRESSION_B44, 2));

      g_assert_true (found->source.width == (kind ? 6 : 3) && found->source.height == 2);
      for (int i = 0; i < 3 * 2 * found->source.width; i++)
        {
          const int c = i % 3, y = i / 3 % 2, x = i / 6;

          assert_near (pixel (found, c, x, y), x > 3 ? 0 : 100000 * (3 * kind + 3 - c) + 10 * y + x,
                       0);
        }
    }
}

CLAIM ("/standards/ppm-and-pgm-of-any-depth-are-read")
{
  static const char ppm[] = "P6\n# from dcraw\n2 1\n65535\n\xff\xff\x80\0\0\0\0\0\0\0\0\0",
                    pgm[] = "P5 2 1 100\n\x32\x64";
  g_autoptr (LatPicture) colour = opened (write_scratch ("deep.ppm", ppm, sizeof ppm - 1)),
                         grey = opened (write_scratch ("grey.pgm", pgm, sizeof pgm - 1));

  for (int c = 0; c < 3; c++)
    {
      assert_near (lat_encode (pixel (colour, c, 0, 0)), 1 - c / 2.0, 1e-3);
      assert_near (lat_encode (pixel (grey, c, 0, 0)), 0.5, 3e-3);
      assert_near (pixel (grey, c, 1, 0), 1, 1e-3);
    }
}

CLAIM ("/standards/no-reader-accepts-a-file-that-lacks-pixels")
{
  static const LatFormat formats[]
      = { LAT_FORMAT_JPEG,   LAT_FORMAT_PNG, LAT_FORMAT_TIFF, LAT_FORMAT_FLOAT_TIFF,
          LAT_FORMAT_LOGLUV, LAT_FORMAT_EXR, LAT_FORMAT_RGBE, LAT_FORMAT_PFM,
          LAT_FORMAT_HEIF,   LAT_FORMAT_PNM };
  g_autoptr (LatPicture) scene = textured_picture (64, 48, 0.2f, 1);
  g_autofree char *pixels = g_strnfill (9216, 'x'),
                  *ppm = g_strconcat ("P6 64 48 255\n", pixels, NULL);

  for (int k = 0; k < COUNT (formats); k++)
    {
      g_autofree char *bytes = NULL;
      gsize size = 0;

      if (formats[k] == LAT_FORMAT_PNM)
        write_scratch ("whole", ppm, -1);
      else if (lat_check_encoder (formats[k], NULL))
        g_assert_true (lat_export (&scene->source, scratch ("whole"),
                                   &(LatExport){ .format = formats[k], .quality = 90 }, NULL,
                                   NULL));
      g_assert_true (g_file_get_contents (scratch ("whole"), &bytes, &size, NULL));
      for (gsize tenths = 1; tenths < 9; tenths++)
        {
          GError *error = NULL;
          g_autoptr (LatFile) file = lat_file_inspect (
              write_scratch ("cut", bytes, (gssize) (size * tenths / 10)), &error);

          g_assert_true (!file || !lat_file_load (file, NULL, LAT_LOAD_WHOLE, &error));
          assert_message (&error, "cut", NULL);
        }
    }
}
