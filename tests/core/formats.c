/* The readers, lens corrections and metadata of other programs' files.  */
#include "merge/align/warp.h"
#include "support.h"

#include "bracket/load.h"
#include "formats/raw/dng.h"
#include "formats/metadata/metadata.h"
#include "formats/raw/photosites.h"
#include "formats/raw/colour.h"
#include "formats/codecs/tiff-file.h"
#include "image/blur.h"

#include <glib/gstdio.h>
#include <unistd.h>

static LatPicture *
load (const char *path, GError **error)
{
  g_autoptr (LatFile) file = lat_file_inspect (path, error);

  return file ? lat_file_load_picture (file, NULL, &(LatStorage){ 0 }, error) : NULL;
}

CLAIM ("/readers/every-written-format-is-read-back-whatever-its-name")
{
  const LatFormat formats[] = { LAT_FORMAT_PNG, LAT_FORMAT_TIFF, LAT_FORMAT_EXR, LAT_FORMAT_PFM };
  g_autoptr (LatPicture) plain = textured_picture (90, 70, 0.1f, 1),
                         scene = picture_in_space (plain, babl_space ("Rec2020"));

  fill_box (scene, 0, 0, 20, 10, 0.5f, 0.2f, 0.1f);
  for (int k = 0; k < COUNT (formats); k++)
    {
      const char *path = scratch ("picture-%d.odd", k);

      g_assert_true (
          lat_export (&scene->source, path, &(LatExport){ .format = formats[k] }, NULL, NULL));
      g_assert_true (lat_file_is_picture (path));

      g_autoptr (LatPicture) read = load (path, NULL),
                             same = picture_in_space (read, scene->source.space);
      g_assert_cmpfloat (levels_apart (same, scene), <, k == 0 ? 0.4 : 0.05);
    }
}

CLAIM ("/readers/a-lab-tiff-is-refused-by-name")
{
  g_autoptr (LatPicture) scene = flat_picture (8, 8, 1, 1, 1);
  const char *path = scratch ("lab.tif");
  GError *error = NULL;

  g_assert_true (
      lat_export (&scene->source, path, &(LatExport){ .format = LAT_FORMAT_TIFF }, NULL, NULL));

  TIFF *tiff = lat_tiff_open (path, "r+");
  g_assert_true (TIFFGetField (tiff, TIFFTAG_XRESOLUTION, &(float){ 0 }));
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_CIELAB);
  TIFFRewriteDirectory (tiff);
  TIFFClose (tiff);
  g_assert_null (load (path, &error));
  assert_message (&error, "lab.tif", "CIELAB", NULL);
}

CLAIM ("/readers/a-jpeg-may-lack-its-end-marker-but-no-pixels")
{
  g_autoptr (LatPicture) scene = textured_picture (90, 70, 0.1f, 1);
  const char *path = scratch ("short.jpg");
  GStatBuf status;

  g_assert_true (lat_export (&scene->source, path, &(LatExport){ .quality = 90 }, NULL, NULL));
  g_stat (path, &status);
  for (int lost = 2; lost <= 202; lost += 200)
    {
      g_assert_cmpint (truncate (path, status.st_size - lost), ==, 0);

      g_autoptr (LatFile) file = lat_file_inspect (path, NULL);
      g_autoptr (LatFrame) frame = lat_file_load (file, NULL, LAT_LOAD_WHOLE, NULL);
      g_assert_cmpint (frame != NULL, ==, lost == 2);
    }
}

CLAIM ("/readers/xyze-white-is-equal-energy-except-in-version-1-0-s-files")
{
  static const char radiance[]
      = "#?RADIANCE\nra_xyze\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x80\x80\x80\x80",
      released[] = "#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x79\x80\x8b\x80";

  for (int k = 0; k < 2; k++)
    {
      g_autoptr (LatPicture) white
          = load (write_scratch ("white.hdr", k ? released : radiance, -1), NULL);

      for (int c = 0; c < 3; c++)
        assert_near (pixel (white, c, 0, 0), 0.5, 0.012);
    }
}

CLAIM ("/metadata/what-is-false-goes-and-what-is-the-user-s-stays")
{
  g_autoptr (LatPicture) scene = flat_picture (8, 8, 1, 1, 1);
  g_autoptr (GString) notes = g_string_new (NULL);
  g_autofree char *essay = g_strnfill (70000, 'x');
  const char *frame = scratch ("frame.tif"), *jpeg = scratch ("kept.jpg"),
             *exr = scratch ("kept.exr");
  const char *const tags[][2] = { { "Xmp.xmp.Label", "Keeper" },
                                  { "Xmp.crs.Exposure", "1.5" },
                                  { "Xmp.photoshop.Instructions", essay },
                                  { "Exif.Photo.LensModel", "Zoom 24-70" },
                                  { "Exif.Photo.ISOSpeedRatings", "65535" },
                                  { "Exif.Photo.RecommendedExposureIndex", "102400" } };

  g_assert_true (
      lat_export (&scene->source, frame, &(LatExport){ .format = LAT_FORMAT_TIFF }, NULL, NULL));

  g_autoptr (LatMetadata) given = lat_metadata_open (frame);
  for (int k = 0; k < COUNT (tags); k++)
    gexiv2_metadata_try_set_tag_string (given, tags[k][0], tags[k][1], NULL);
  g_assert_true (gexiv2_metadata_save_file (given, frame, NULL));
  g_assert_cmpfloat (lat_tags_read (frame).iso, ==, 102400);
  g_assert_true (lat_export (
      &scene->source, jpeg,
      &(LatExport){ .quality = 90, .provenance.tags_from = frame, .notes = notes }, NULL, NULL));
  g_assert_true (lat_export (
      &scene->source, exr, &(LatExport){ .format = LAT_FORMAT_EXR, .provenance.tags_from = frame },
      NULL, NULL));

  g_autoptr (LatMetadata) kept = lat_metadata_open (jpeg);
  g_assert_true (gexiv2_metadata_try_has_tag (kept, "Xmp.xmp.Label", NULL));
  g_assert_false (gexiv2_metadata_try_has_tag (kept, "Xmp.crs.Exposure", NULL));
  g_assert_nonnull (strstr (notes->str, "Xmp.photoshop.Instructions"));

  g_autoptr (GBytes) bytes = lat_file_map (exr, NULL);
  g_autofree char *text
      = g_utf8_make_valid (g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
  g_assert_nonnull (strstr (text, "Zoom 24-70"));
}

#ifdef G_OS_UNIX
CLAIM ("/export/keeps-permissions-and-writes-through-a-link")
{
  const char *target = write_scratch ("target.txt", "old", -1), *link = scratch ("link.txt");
  g_autofree char *text = NULL;
  GStatBuf status;

  g_chmod (target, 0640);
  g_assert_cmpint (symlink ("target.txt", link), ==, 0);
  g_assert_true (lat_file_save_text (link, "new", NULL));
  g_assert_true (g_file_test (link, G_FILE_TEST_IS_SYMLINK)
                 && g_file_get_contents (target, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, "new");
  g_stat (target, &status);
  g_assert_cmpint (status.st_mode & 0777, ==, 0640);
}
#endif

static void
append_long (GByteArray *list, guint32 value)
{
  g_byte_array_append (list, (guint8 *) &(guint32){ GUINT32_TO_BE (value) }, 4);
}

static void
append_opcode (GByteArray *list, guint32 id, const guint32 *longs, int n_longs,
               const double *doubles, int n_doubles)
{
  const guint32 head[] = { id, 0x01030000, 0, 4 * n_longs + 8 * n_doubles };

  for (int i = 0; i < 4 + n_longs; i++)
    append_long (list, i < 4 ? head[i] : longs[i - 4]);
  for (int i = 0; i < n_doubles; i++)
    {
      guint64 bits;

      memcpy (&bits, &doubles[i], sizeof bits);
      append_long (list, bits >> 32);
      append_long (list, (guint32) bits);
    }
}

CLAIM ("/dng/opcodes-shade-warp-and-name-what-is-unknown")
{
  const LatSensor sensor = { 200, 100, { { 0, 1 }, { 1, 2 } }, 0, 0 };
  g_autofree LatOpcodes *opcodes = g_new (LatOpcodes, 1);
  GByteArray *list = g_byte_array_new ();

  append_long (list, 4);
  append_opcode (list, 3, NULL, 0, (double[]){ 1, 0, 0, 0, 0, 0.5, 0.5 }, 7);
  append_opcode (list, 1, (guint32[]){ 1 }, 1, (double[]){ 0.9, 0, 0, 0, 0, 0, 0.5, 0.5 }, 8);
  /* Of one gain, 3, for the blue sites; its spacings are 1 and its origins 0.  */
  append_opcode (list, 9, (guint32[]){ 1,          1, 100,        200, 0, 1, 2, 2, 1, 1,
                                       0x3ff00000, 0, 0x3ff00000, 0,   0, 0, 0, 0, 1, 0x40400000 },
                 20, NULL, 0);
  append_opcode (list, 77, NULL, 0, NULL, 0);

  g_autoptr (GBytes) bytes = g_byte_array_free_to_bytes (list),
                     cut = g_bytes_new_from_bytes (bytes, 0, 60);
  lat_opcodes_init (opcodes);
  g_assert_true (lat_opcodes_parse (opcodes, bytes, &sensor));
  assert_near (opcodes->shading.gains[0][0][0], 2, 1e-4);
  assert_near (opcodes->shading.gains[1][16][16], 1, 1e-4);
  assert_near (opcodes->shading.gains[2][16][16], 3, 1e-4);
  g_assert_cmpint (opcodes->unknown, ==, 77);

  float x = 199.5f, y = 49.5f;
  lat_lens_map (&opcodes->lens, 1, &x, &y, 1);
  assert_near (x, 189.5, 1e-3);

  /* LibRaw applies MapPolynomial to a lossy file, and to no other.  */
  g_autoptr (GBytes) polynomial
      = g_bytes_new_static ("\0\0\0\1\0\0\0\10\1\3\0\0\0\0\0\0\0\0\0\0", 20);
  for (int lossy = 0; lossy < 2; lossy++)
    {
      lat_opcodes_init (opcodes);
      opcodes->lossy = lossy;
      g_assert_true (lat_opcodes_parse (opcodes, polynomial, &sensor));
      g_assert_cmpint (opcodes->unknown, ==, lossy ? 0 : 8);
    }
  g_assert_false (lat_opcodes_parse (opcodes, cut, &sensor));
}

CLAIM ("/raw/a-pile-below-the-stated-level-is-the-true-one")
{
  g_autofree guint32 *counts = g_new0 (guint32, 16384);

  for (int value = 512; value < 6000; value++)
    counts[value] = 3;
  g_assert_cmpint (lat_clipping_level (counts, 512, 16383, 4), ==, 16383);
  counts[6000] = 2000;
  g_assert_cmpint (lat_clipping_level (counts, 512, 16383, 4), ==, 6000);
}

CLAIM ("/raw/an-unknown-camera-s-matrix-is-fitted-to-its-jpeg")
{
  const float truth[9] = { 1.6f, -0.5f, -0.1f, -0.2f, 1.5f, -0.3f, 0, -0.5f, 1.5f };
  g_autoptr (LatPicture) sensed = flat_picture (96, 96, 0, 0, 0), scene = copy_picture (sensed);
  g_autoptr (LatPlane) dice = random_plane (4, 144, 1);

  for (int k = 0; k < 144; k++)
    {
      const float *d = lat_plane_row (dice, k), level = 0.03f + 0.3f * d[3];
      float rgb[3] = { 0 };

      for (int i = 0; i < 9; i++)
        rgb[i / 3] += truth[i] * level * (1 + 0.6f * d[i % 3]);
      fill_box (sensed, k % 12 * 8, k / 12 * 8, 8, 8, level * (1 + 0.6f * d[0]),
                level * (1 + 0.6f * d[1]), level * (1 + 0.6f * d[2]));
      fill_box (scene, k % 12 * 8, k / 12 * 8, 8, 8, rgb[0], rgb[1], rgb[2]);
    }

  g_autoptr (LatFrame) raw = lat_studio_shoot (sensed, &(LatShutter){ .depth = LAT_U16 }),
                       jpeg = lat_studio_shoot (scene, &(LatShutter){ .contrast = 1.3 });
  g_assert_true (lat_fit_camera_matrix (raw, jpeg));
  for (int i = 0; i < 9; i++)
    assert_near (raw->matrix[i], truth[i], 0.1);
}

CLAIM ("/raw/colour-fringes-are-measured-and-removed")
{
  g_autoptr (LatPicture) scene = flat_picture (600, 400, 0.03f, 0.03f, 0.03f);
  g_autoptr (GPtrArray) frames = new_frames ();
  LatLens lens = lat_perfect_lens (600, 400);

  for (int k = 0; k < 15 * 10; k += 2)
    fill_box (scene, k % 15 * 40, k / 15 * 40, 40, 40, 0.4f, 0.4f, 0.4f);
  for (int c = 0; c < 3; c++)
    lat_plane_replace (&scene->rgb[c], lat_gaussian_blur (scene->rgb[c], 1));
  lens.radial[0][0] = 1.004;
  lens.radial[2][0] = 0.997;

  g_autoptr (LatFrame) sharp = lat_studio_shoot (scene, &(LatShutter){ .depth = LAT_U16 });
  const LatShot through
      = { .frame = sharp, .fringes = &lens, .warp = { 1, 0, 0, 0, 1, 0, 0, 0, 1 } };
  g_ptr_array_add (frames, lat_frame_like (sharp, 600, 400, LAT_U16, NULL));
  for (int i = 0; i < 2 * 400; i++)
    {
      LatSpan span = { .x = i % 2 * 300, .y = i / 2, .count = 300 };

      lat_shot_read (&through, &span);
      for (int c = 0; c < 3; c++)
        lat_frame_write (frame_at (frames, 0), c, span.x, span.y, span.count, span.rgb[c]);
    }

  g_autoptr (LatPicture) fringed = merged (frames, "");
  frame_at (frames, 0)->is_raw = TRUE;

  g_autoptr (LatPicture) clean = merged (frames, ""), untouched = merged (frames, "defringe=no");
  g_assert_cmpfloat (stops_apart (clean, scene, 4), <, 0.25 * stops_apart (fringed, scene, 4));
  assert_identical (fringed, untouched);
}
