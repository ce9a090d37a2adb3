#include "support.h"

#include "batch/batch.h"
#include "formats/metadata/metadata.h"

#include <glib/gstdio.h>
#include <malloc.h>
#include <unistd.h>

CLAIM ("/batch/finds-brackets-by-their-exposures-with-or-without-clock-and-tags")
{
  for (int k = 0; k < 3; k++)
    {
      Card card = { (const char *[]){ "clock", "no-clock", "no-tags" }[k],
                    0,
                    k == 0 ? 1.7e9 : 0,
                    k == 2,
                    FALSE,
                    FALSE };

      shoot_onto (&card, 1, "-2 0 2");
      shoot_onto (&card, 1, "-4 -2 0 2 4");
      shoot_onto (&card, 1, "0 -2 2");
      shoot_onto (&card, 1, "0 -2 2");
      shoot_onto (&card, 1, "0 -1 1 -2 2");
      assert_groups (card.folder, "", "3 5 3 3 5");
    }
  assert_groups ("clock", "count=5", "5 5 5 4");
}

CLAIM ("/batch/another-scene-or-a-long-pause-ends-a-bracket")
{
  Card scenes = { .folder = "scenes" }, pauses = { .folder = "pauses", .clock = 1.7e9 };

  shoot_onto (&scenes, 1, "-3 -2 -1");
  shoot_onto (&scenes, 5, "0 1 2");
  assert_groups ("scenes", "", "3 3");
  shoot_onto (&pauses, 1, "-3 -2 -1");
  pauses.clock += 600;
  shoot_onto (&pauses, 1, "0 1 2");
  assert_groups ("pauses", "", "3 3");
}

CLAIM ("/card/a-bracket-runs-over-folders-and-the-output-is-not-read-back")
{
  Card card = { .folder = "whole/DCIM/100", .clock = 1.7e9 };

  shoot_onto (&card, 1, "-2 0 2");
  shoot_onto (&card, 2, "-2 0");
  card.folder = "whole/DCIM/101";
  shoot_onto (&card, 2, "2");
  assert_groups ("whole", "", "3 3");
  g_assert_cmpint (run_batch ("whole", "whole/out", "", NULL, NULL).n_written, ==, 2);

  const LatBatch again = run_batch ("whole", "whole/out", "", NULL, NULL);
  g_assert_true (again.n_written == 0 && again.n_skipped == 2);
}

CLAIM ("/card/ramps-limits-singles-and-a-jumping-clock")
{
  Card ramp = { .folder = "ramp", .clock = 1.7e9 }, odd = { .folder = "odd", .clock = 1.7e9 };

  for (int n = 0; n < 3; n++, ramp.clock += 12)
    shoot_onto (&ramp, 1,
                (const char *[]){ "-5 -3 -1", "-4.67 -2.67 -0.67", "-4.33 -2.33 -0.33" }[n]);
  assert_groups ("ramp", "", "3 3 3");
  shoot_onto (&odd, 1, "-4 -2 0 0");
  odd.clock += 60;
  shoot_onto (&odd, 5, "-1");
  odd.clock += 60;
  shoot_onto (&odd, 1, "-4 -2");
  odd.clock -= 3600;
  shoot_onto (&odd, 1, "0");
  assert_groups ("odd", "", "4 1 3");
}

static void
collect_notes (gpointer log, LatBatchEvent event, const char *text)
{
  if (event == LAT_EVENT_NOTE)
    lat_note (log, "%s", text);
}

CLAIM ("/card/other-cameras-flashes-and-blends-are-kept-apart")
{
  Card card = { .folder = "mixed", .clock = 1.7e9 };
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse ("", NULL);

  shoot_onto (&card, 1, "-5 -4 -3 -2 -1 0 1 2");
  for (int n = 1; n <= 8; n++)
    tag_file (scratch ("mixed/%d.jpg", n), "Exif.Photo.BodySerialNumber",
              n % 2 || n > 6 ? "1" : "2");
  tag_file (scratch ("mixed/7.jpg"), "Exif.Photo.Flash", "1");
  tag_file (scratch ("mixed/8.jpg"), "Exif.Photo.CustomRendered", "3");
  assert_groups ("mixed", "", "3 3 1 1");
  g_assert_true (lat_batch_run (&(LatBatch){ .tell = collect_notes, .progress = { go_on, log } },
                                scratch ("mixed"), scratch ("mixed-out"), options, NULL));
  g_assert_nonnull (strstr (log->str, "7.jpg: The flash fired"));
  g_assert_nonnull (strstr (log->str, "8.jpg: This picture is a blend"));
}

CLAIM ("/card/repeated-numbers-get-steady-names-and-old-pictures-count")
{
  Card first = { .folder = "twice/a", .clock = 1.7e9 },
       second = { .folder = "twice/b", .clock = 1.8e9 };
  g_autoptr (LatPicture) old = flat_picture (8, 8, 1, 1, 1);
  GError *error = NULL;

  shoot_onto (&first, 1, "-2 0 2");
  shoot_onto (&second, 2, "-2 0 2");
  g_assert_true (
      lat_export (&old->source, scratch ("both/1.jpg"),
                  &(LatExport){ .quality = 90, .provenance.tags_from = scratch ("twice/a/2.jpg") },
                  NULL, NULL));
  g_assert_cmpint (run_batch ("twice/a", "both", "", NULL, NULL).n_skipped, ==, 1);
  g_assert_cmpint (run_batch ("twice/b", "both", "", NULL, NULL).n_written, ==, 1);
  g_assert_cmpint (run_batch ("twice", "both", "", NULL, NULL).n_skipped, ==, 2);
  for (int k = 0; k < 2; k++)
    g_assert_cmpint (
        run_batch (k ? "twice/a" : "twice/b", "exr", "format=exr", NULL, NULL).n_written, ==, 1);
  g_assert_cmpint (run_batch ("twice", "exr", "format=exr", NULL, NULL).n_skipped, ==, 2);

  g_autoptr (LatBatchOptions) options = lat_batch_options_parse ("", NULL);
  g_assert_false (lat_batch_run (&(LatBatch){ 0 }, scratch ("twice"), "", options, &error));
  assert_message (&error, "'out-folder'", NULL);
}

static gboolean
cancel_once (gpointer count, double fraction)
{
  return fraction > 0.49 || fraction == 0 || ++*(int *) count > 1;
}

CLAIM ("/card/cancel-stops-the-measuring-of-a-series")
{
  Card card = { .folder = "lapse" };
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse ("series=yes count=3", NULL);
  g_autoptr (GError) error = NULL;
  int count = 0;
  LatBatch batch = { .tell = collect_notes, .progress = { cancel_once, &count } };

  shoot_onto (&card, 1, "-2 0 2");
  g_assert_false (
      lat_batch_run (&batch, scratch ("lapse"), scratch ("lapse-out"), options, &error));
  g_assert_error (error, LAT_ERROR, LAT_ERROR_CANCELLED);
}

CLAIM ("/batch/skips-clutter-names-the-bad-bracket-and-resumes")
{
  Card card = { .folder = "card" };
  g_autoptr (GString) log = g_string_new (NULL);
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, 4);
  GError *error = NULL;

  shoot_onto (&card, 1, "-2 0 2");
  shoot_onto (&card, 2, "-2 0 2");
  shoot_onto (&card, 3, "-4 -2 0 2 4");
  write_scratch ("card/6.jpg", "\xff\xd8\xff", -1);
  write_scratch ("card/1.CR2", "a RAW twin that LibRaw cannot read", -1);
  write_scratch ("card/1.xmp", "<xml/>", -1);
  write_scratch ("card/._2.jpg", "resource fork", -1);
  g_assert_true (lat_export (&scene->source, scratch ("card/lone.hdr"),
                             &(LatExport){ .format = LAT_FORMAT_RGBE }, NULL, NULL));

  run_batch ("card", "out", "dry-run=yes", log, NULL);
  g_assert_nonnull (strstr (log->str, "4.jpg: 4.jpg, 5.jpg, 6.jpg\n"));
  g_assert_false (g_file_test (scratch ("out"), G_FILE_TEST_EXISTS));

  const LatBatch first = run_batch ("card", "out", "flare=yes highlights.amount=0.5",
                                    g_string_truncate (log, 0), NULL),
                 second = run_batch ("card", "out", "", NULL, NULL),
                 third = run_batch ("card", "out", "overwrite=yes", NULL, NULL);
  g_test_message ("%s", log->str);
  g_assert_true (first.n_written == 3 && first.n_failed == 1 && second.n_written == 0
                 && second.n_skipped == 3 && third.n_written == 3);
  g_assert_nonnull (strstr (log->str, "card" G_DIR_SEPARATOR_S "6.jpg"));
  g_assert_cmpint (count_files (scratch ("out")), ==, 3);

  run_batch ("card", "card/.", "overwrite=yes", NULL, &error);
  assert_message (&error, "input folder", NULL);
  run_batch ("card", "card/1.xmp/under", "", NULL, &error);
  assert_message (&error, "1.xmp/under", NULL);
  g_assert_true (lat_file_alias (scratch ("card/2.jpg"), scratch ("linked/1.jpg")));
  g_assert_cmpint (run_batch ("card", "linked", "overwrite=yes", NULL, NULL).n_written, ==, 3);
  g_assert_null (lat_read_mark (scratch ("card/2.jpg")));
}

static LatPicture *
load_corner (const char *path)
{
  g_autoptr (LatFile) file = lat_file_inspect (path, NULL);
  g_autoptr (LatFrame) frame = lat_file_load (file, NULL, LAT_LOAD_WHOLE, NULL);
  LatFrameView view = lat_frame_view (frame);

  view.source.width = view.source.height = 64;
  return lat_picture_render (&view.source, NULL);
}

static double
mean_level (const LatPicture *picture)
{
  double sum = 0;

  LAT_EACH (i, picture->rgb[1])
    sum += lat_encode (picture->rgb[1]->data[i]);
  return 255 * sum / (double) lat_plane_size (picture->rgb[1]);
}

CLAIM ("/batch/a-series-does-not-flicker")
{
  Card card = { .folder = "series" };

  shoot_onto (&card, 1, "-4 -2 0");
  card.lamp = TRUE;
  shoot_onto (&card, 1, "-4 -2 0");
  shoot_onto (&card, 1, "-3 -1 1");
  run_batch ("series", "held", "series=yes count=3 operator=reinhard", NULL, NULL);
  run_batch ("series", "free", "count=3 operator=reinhard", NULL, NULL);

  g_autoptr (LatPicture) first = load_corner (scratch ("held/1.jpg")),
                         lit = load_corner (scratch ("held/4.jpg")),
                         longer = load_corner (scratch ("held/7.jpg")),
                         adrift = load_corner (scratch ("free/4.jpg"));
  /* Flicker is a change of the mean.  Single pixels differ with each bracket's own weights.  */
  assert_near (mean_level (lit), mean_level (first), 0.1);
  assert_near (mean_level (longer), mean_level (first), 1.5); /* other noise and JPEG error */
  g_assert_cmpfloat (fabs (mean_level (adrift) - mean_level (first)), >, 0.5);
}

CLAIM ("/batch/carries-the-tags-into-every-format")
{
  const char *const tags[][2] = { { "Exif.Image.Model", "Studio" },
                                  { "Exif.Image.Copyright", "CC0" },
                                  { "Exif.Photo.LensModel", "50 mm" },
                                  { "Exif.GPSInfo.GPSLatitudeRef", "N" },
                                  { "Xmp.GPano.ProjectionType", "equirectangular" },
                                  { "Exif.Image.Orientation", "6" } };
  Card card = { .folder = "tagged", .clock = 1.7e9 };

  shoot_onto (&card, 1, "-2 0 2");
  for (int j = 1; j <= 3; j++)
    {
      g_autoptr (GExiv2Metadata) metadata = gexiv2_metadata_new ();

      gexiv2_metadata_open_path (metadata, scratch ("tagged/%d.jpg", j), NULL);
      for (int k = 0; k < COUNT (tags); k++)
        gexiv2_metadata_try_set_tag_string (metadata, tags[k][0], tags[k][1], NULL);
      gexiv2_metadata_save_file (metadata, scratch ("tagged/%d.jpg", j), NULL);
    }
  for (int n = 0; n < 3; n++)
    {
      const char *extension = (const char *[]){ "jpg", "png", "tiff" }[n],
                 *path = scratch ("carried/1.%s", extension);
      g_autofree char *options = g_strconcat ("merge.reference=1 format=", extension, NULL);
      g_autoptr (GExiv2Metadata) metadata = gexiv2_metadata_new ();

      g_assert_cmpint (run_batch ("tagged", "carried", options, NULL, NULL).n_written, ==, 1);
      g_assert_true (gexiv2_metadata_open_path (metadata, path, NULL));
      for (int k = 0; k < COUNT (tags); k++)
        {
          g_autofree char *value = gexiv2_metadata_try_get_tag_string (metadata, tags[k][0], NULL);

          g_assert_cmpstr (value, ==, k + 1 < COUNT (tags) ? tags[k][1] : "1");
        }
      g_assert_cmpint (gexiv2_metadata_get_pixel_width (metadata), ==, 100);
      g_assert_cmpfloat (lat_tags_read (path).taken, ==, 1.7e9);
    }
}

#ifdef __GLIBC__
CLAIM ("/batch/memory-does-not-grow-over-forty-brackets")
{
  Card card = { .folder = "forty" };

  for (int i = 0; i < 40; i++)
    shoot_onto (&card, 1, "-2 0 2");
  run_batch ("forty", "few", "shard=1/10 operator=reinhard", NULL, NULL);

  const double before = (double) (mallinfo2 ().uordblks + mallinfo2 ().hblkhd);
  g_assert_cmpint (run_batch ("forty", "all", "operator=reinhard", NULL, NULL).n_written, ==, 40);
  g_assert_cmpfloat ((double) (mallinfo2 ().uordblks + mallinfo2 ().hblkhd) - before, <,
                     40 * 15000); /* one plane of each */
}
#endif
