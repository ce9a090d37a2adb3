#include "support.h"

#include "bracket/load.h"
#include "formats/metadata/metadata.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <jpeglib.h>
#ifdef G_OS_UNIX
#include <sys/resource.h>
#endif
#include <tiffio.h>

static GPtrArray *
try_load (const char *const *paths, int count, GError **error)
{
  g_autoptr (GPtrArray) files = lat_bracket_inspect (paths, count, error);

  return files ? lat_bracket_load (files, NULL, NULL, error) : NULL;
}

static LatMerge *
merge_files (const char *const *paths, const char *options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) frames = try_load (paths, 3, &error);

  g_assert_no_error (error);
  return merge_of (frames, options);
}

static void
save_frames (GPtrArray *frames, const char *pattern, const char **paths)
{
  for (int j = 0; j < 3; j++)
    {
      paths[j] = scratch ("%d%s", j, pattern);
      g_assert_true (lat_studio_save (frames->pdata[j], paths[j], NULL));
    }
}

static void
set_tag (const char *path, const char *tag, const char *value)
{
  g_autoptr (GExiv2Metadata) metadata = gexiv2_metadata_new ();

  g_assert_true (gexiv2_metadata_open_path (metadata, path, NULL)
                 && gexiv2_metadata_try_set_tag_string (metadata, tag, value, NULL)
                 && gexiv2_metadata_save_file (metadata, path, NULL));
}

CLAIM ("/frames/are-turned-once-as-the-reference-is")
{
  /* Where the stored top left corner belongs, for each orientation.  */
  const int corners[][2]
      = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } };
  g_autoptr (LatPicture) scene = lat_studio_scene (120, 80, 1);
  const char *paths[3];

  fill_box (scene, 0, 0, 8, 8, 3, 3, 3);
  for (int orientation = 1; orientation <= 8; orientation++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });

      for (int j = 0; j < 3; j++)
        ((LatFrame *) frames->pdata[j])->tags.orientation
            = j < 2 || orientation % 2 == 0 ? orientation : 6;
      save_frames (frames, ".jpg", paths);

      g_autoptr (LatMerge) merge = merge_files (paths, "reference=2");
      g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
      g_assert_cmpint (result->source.width, ==, orientation < 5 ? 120 : 80);
      assert_near (pixel (result, 1, corners[orientation - 1][0] * (result->source.width - 1),
                          corners[orientation - 1][1] * (result->source.height - 1)),
                   3, 0.3);
    }
}

CLAIM ("/frames/odd-names-and-tags-load")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (120, 80, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  const char *paths[3],
      *names[] = { scratch ("Größe 夜/it's #1 (50%%).JPG"), scratch ("caf" ODD_LETTER ".jpg"),
                   scratch ("really-a-jpeg.png") };

  save_frames (frames, ".jpg", paths);
  for (int j = 0; j < 3; j++)
    {
      set_tag (paths[j], "Exif.Photo.ExposureTime", "0/0");
      set_tag (paths[j], "Exif.Photo.FNumber", "0/1");
      set_tag (paths[j], "Exif.Photo.ShutterSpeedValue",
               (const char *[]){ "8/1", "6/1", "4/1" }[j]);
      g_rename (paths[j], names[j]);
    }

  g_autoptr (LatMerge) merge = merge_files (names, "");
  g_assert_cmpstr (merge->notes->str, ==, "");
  assert_near (merge->shots[2].stops - merge->shots[0].stops, 4, 0.03);
}

/* A plain grey JPEG of any colour model, with an optional profile.  */
static const char *
write_plain_jpeg (const char *name, J_COLOR_SPACE model, int n_channels, const char *icc,
                  int icc_size)
{
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct codec = { .err = jpeg_std_error (&errors) };
  g_autoptr (FILE) stream = g_fopen (scratch ("%s", name), "wb");
  guint8 row[4 * 16];

  memset (row, 128, sizeof row);
  jpeg_create_compress (&codec);
  jpeg_stdio_dest (&codec, stream);
  codec.image_width = codec.image_height = 16;
  codec.input_components = n_channels;
  codec.in_color_space = model;
  jpeg_set_defaults (&codec);
  jpeg_start_compress (&codec, TRUE);
  if (icc)
    jpeg_write_icc_profile (&codec, (const guint8 *) icc, icc_size);
  for (int y = 0; y < 16; y++)
    jpeg_write_scanlines (&codec, &(JSAMPROW){ row }, 1);
  jpeg_finish_compress (&codec);
  jpeg_destroy_compress (&codec);
  return scratch ("%s", name);
}

CLAIM ("/frames/grey-is-neutral-a-profile-counts-and-a-broken-one-is-noted")
{
  int size;
  const char *prophoto = babl_space_get_icc (babl_space ("ProPhoto"), &size);
  const char *paths[] = { write_plain_jpeg ("grey.jpg", JCS_GRAYSCALE, 1, NULL, 0),
                          write_plain_jpeg ("broken.jpg", JCS_RGB, 3, prophoto, 140),
                          write_plain_jpeg ("wide.jpg", JCS_RGB, 3, prophoto, size) };

  for (int k = 0; k < 3; k++)
    {
      g_autoptr (GPtrArray) frames = try_load (paths + k, 1, NULL);
      g_autoptr (LatMerge) merge = merge_of (frames, "");
      g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
      const float light = k == 2 ? powf (128 / 255.0f, 1.8f) : lat_decode (128 / 255.0f);

      assert_within (result, light - 0.002f, light + 0.002f);
      g_assert_true ((strstr (merge->notes->str, "broken.jpg") != NULL) == (k == 1));
      g_assert_true (lat_space_same_primaries (result->source.space,
                                               k == 2 ? babl_space ("ProPhoto") : lat_srgb ()));
    }
}

static const char *
cut_in_half (const char *path)
{
  g_autofree char *bytes = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL)
                 && g_file_set_contents (path, bytes, (gssize) size / 2, NULL));
  return path;
}

static const char *
saved_as (const LatPicture *picture, const char *name, LatFormat format)
{
  g_assert_true (lat_export (&picture->source, scratch ("%s", name),
                             &(LatExport){ .format = format, .quality = 90 }, NULL, NULL));
  return scratch ("%s", name);
}

CLAIM ("/frames/a-bad-file-is-named-with-the-cause")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (120, 80, 1);
  const char *const cases[][2] = {
    { scratch ("missing" ODD_LETTER ".jpg"), g_strerror (ENOENT) },
    { write_scratch ("empty.jpg", "", 0), "empty" },
    { write_scratch ("text.jpg", "Dear diary", -1), "not a picture" },
    { scratch ("."), "folder" },
    { cut_in_half (saved_as (scene, "half.jpg", LAT_FORMAT_JPEG)), "cut short" },
    { cut_in_half (saved_as (scene, "half.png", LAT_FORMAT_PNG)), "cut short" },
    { cut_in_half (saved_as (scene, "half.tif", LAT_FORMAT_TIFF)), "cut short" },
    { cut_in_half (saved_as (scene, "half.hdr", LAT_FORMAT_RGBE)), "cut short" },
    { write_plain_jpeg ("press.jpg", JCS_CMYK, 4, NULL, 0), "CMYK" },
    { write_scratch ("camera.cr2", "no camera wrote this, whatever its name says", -1), "" },
    { write_scratch ("huge.hdr", "#?RADIANCE\n\n-Y 20000 +X 30000\n", -1),
      "30000x20000 pixels; at most 500 megapixels" },
    { write_scratch ("huge.png", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x75\x30\0\0\x4e\x20", 24),
      "30000x20000 pixels; at most 500 megapixels" },
  };
  GError *error = NULL;

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autofree char *shown = g_filename_display_name (cases[k][0]);

      g_assert_null (try_load (cases[k], 1, &error));
      assert_message (&error, shown, cases[k][1], NULL);
    }
  g_assert_true (lat_check_size ("largest", 25000, 20000, NULL));
}

CLAIM ("/limits/too-little-memory-is-an-error-with-both-amounts")
{
  GError *error = NULL;

  g_assert_null (lat_picture_new (500000, 500000, TRUE, lat_srgb (), &error));
  assert_message (&error, "about 4000150 MB", "there are", NULL);
}

#ifdef G_OS_UNIX
CLAIM ("/export/a-full-disk-leaves-the-old-file-and-no-other")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1);
  const char *path = write_scratch ("full/picture", "old", -1);
  struct rlimit usual;

  getrlimit (RLIMIT_FSIZE, &usual);
  for (LatFormat format = LAT_FORMAT_JPEG; format <= LAT_FORMAT_PFM; format++)
    {
      g_autofree char *left = NULL;
      GError *error = NULL;

      setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 2000, usual.rlim_max });
      lat_export (&scene->source, path, &(LatExport){ .format = format, .quality = 90 }, NULL,
                  &error);
      setrlimit (RLIMIT_FSIZE, &usual);
      assert_message (&error, path, g_strerror (EFBIG), NULL);
      g_assert_true (g_file_get_contents (path, &left, NULL, NULL));
      g_assert_cmpstr (left, ==, "old");
      g_assert_cmpint (count_files (scratch ("full")), ==, 1);
    }
}
#endif

CLAIM ("/hdr-files/round-trip-with-wide-colours")
{
  const LatExport ways[] = { { .format = LAT_FORMAT_RGBE },
                             { .format = LAT_FORMAT_RGBE, .flat = TRUE },
                             { .format = LAT_FORMAT_XYZE },
                             { .format = LAT_FORMAT_LOGLUV } };
  g_autoptr (LatPicture) plain = lat_studio_scene (300, 200, 1),
                         scene = picture_in_space (plain, babl_space ("Rec2020"));

  fill_box (scene, 10, 10, 40, 40, 0.5f, 5, 0.5f); /* far outside sRGB */
  for (int k = 0; k < COUNT (ways); k++)
    {
      g_assert_true (lat_export (&scene->source, scratch ("trip"), &ways[k], NULL, NULL));

      g_autoptr (LatPicture) loaded
          = (k < 3 ? lat_radiance_load : lat_logluv_load) (scratch ("trip"), NULL);
      g_assert_true (lat_space_same_primaries (loaded->source.space, scene->source.space));
      g_assert_cmpfloat (stops_apart (loaded, scene, 0), <, 0.02); /* 8-bit mantissas and chromas */
      assert_near (pixel (loaded, 1, 20, 20), 5, 0.05);
      assert_near (pixel (loaded, 0, 20, 20), 0.5, 0.05);
    }
}

CLAIM ("/radiance/honours-exposure-orientation-and-old-runs")
{
  /* Each has the values 1, 2, 2 and 4, 4, 4 as its two lines; the 1 lands at X, Y.  */
  const struct
  {
    const char *resolution;
    int x, y;
  } cases[] = { { "-Y 2 +X 3", 0, 0 }, { "+Y 2 +X 3", 0, 1 }, { "-Y 2 -X 3", 2, 0 },
                { "+Y 2 -X 3", 2, 1 }, { "+X 2 -Y 3", 0, 0 }, { "+X 2 +Y 3", 0, 2 },
                { "-X 2 -Y 3", 1, 0 }, { "-X 2 +Y 3", 1, 2 } };

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autofree char *text
          = g_strdup_printf ("#?RGBE\nEXPOSURE=0.5\nEXPOSURE=8\n\n%"
                             "s\n\x80\x80\x80\x81\x80\x80\x80\x82\1\1\1\1\x80\x80\x80\x83\1\1\1\2",
                             cases[k].resolution);
      g_autoptr (LatPicture) picture
          = lat_radiance_load (write_scratch ("tiny.hdr", text, -1), NULL);

      g_assert_cmpfloat (pixel (picture, 1, cases[k].x, cases[k].y), ==, 0.25f);
      assert_near (lat_plane_mean (picture->rgb[0], NULL), 17 / 24.0, 1e-6);
    }
}

/* A Bayer sensor that sees sRGB's primaries at half strength in red and blue, and saturates well
 * below the white that it declares.  */
static const char *
write_dng (const LatPicture *scene, int stops, float red_neutral)
{
  const int width = scene->source.width, black = 512, white = 16383, saturation = 14000;
  const char *path = scratch ("raw%+d.dng", stops);
  g_autofree guint16 *row = g_new (guint16, width);
  TIFF *tiff = TIFFOpen (path, "w");
  float matrix[9];

  for (int i = 0; i < 9; i++)
    matrix[i] = lat_xyz_to_srgb[i] * (i / 3 == 1 ? 1 : 0.5f);
  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, scene->source.height);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, 16);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CFA);
  TIFFSetField (tiff, TIFFTAG_MAKE, "Latitude");
  TIFFSetField (tiff, TIFFTAG_MODEL, "Studio");
  TIFFSetField (tiff, TIFFTAG_DNGVERSION, "\1\4\0\0");
  TIFFSetField (tiff, TIFFTAG_CFAREPEATPATTERNDIM, (guint16[]){ 2, 2 });
  TIFFSetField (tiff, TIFFTAG_CFAPATTERN, 4, "\0\1\1\2");
  TIFFSetField (tiff, TIFFTAG_COLORMATRIX1, 9, matrix);
  TIFFSetField (tiff, TIFFTAG_ASSHOTNEUTRAL, 3, (float[]){ red_neutral, 1, 0.5f });
  TIFFSetField (tiff, TIFFTAG_BLACKLEVEL, 1, &(float){ (float) black });
  TIFFSetField (tiff, TIFFTAG_WHITELEVEL, 1, &(guint32){ white });
  for (int y = 0; y < scene->source.height; y++)
    {
      for (int x = 0; x < width; x++)
        row[x] = (guint16) fmin (black
                                     + ldexp (pixel (scene, x % 2 + y % 2, x, y), stops)
                                           * (white - black) * (x % 2 == y % 2 ? 0.5 : 1),
                                 saturation);
      TIFFWriteScanline (tiff, row, y, 0);
    }
  TIFFClose (tiff);
  return path;
}

CLAIM ("/raw/is-linear-with-one-balance-and-white-highlights")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (480, 320, 1);

  fill_box (scene, 200, 60, 30, 30, 900, 900, 900);

  const char *paths[]
      = { write_dng (scene, -4, 0.4f), write_dng (scene, -2, 0.5f), write_dng (scene, 0, 0.6f) };
  g_autoptr (LatMerge) merge = merge_files (paths, "reference=3 response=debevec");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
  assert_near (merge->shots[0].stops, -4, 0.03);
  g_assert_cmpfloat (stops_apart (result, scene, 0), <, 0.05); /* what demosaicing costs */
  assert_near (pixel (result, 1, 240, 40) / pixel (scene, 1, 240, 40), 1, 0.03);
  for (int c = 0; c < 3; c++)
    assert_near (pixel (result, c, 215, 75), 13.6, 0.2);
}

CLAIM ("/photographs/a-real-raw-and-radiance-file-load")
{
  const char *raw = photograph ("raw/colorchart.dng");

  if (!raw)
    return;

  g_autoptr (GPtrArray) frames = try_load (&raw, 1, NULL);
  g_autoptr (LatPicture) chart = merged (frames, ""),
                         church = lat_radiance_load (photograph ("hdr/memorial.hdr"), NULL);
  g_assert_cmpint (chart->source.width, ==, 1734);
  g_assert_cmpfloat (lat_plane_mean (chart->rgb[1], NULL), >, 0.01);
  g_assert_cmpfloat (lat_picture_luminance_percentile (church, 99.9)
                         / lat_picture_luminance_percentile (church, 1),
                     >, 1000);
}
