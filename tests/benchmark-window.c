/* Times what a user waits for: the window's first picture and its sliders, and a card.  */
#include "studio.h"

#include "batch/batch.h"
#include "develop/chain.h"
#include "base/files.h"
#include "formats/metadata/metadata.h"
#include "image/view.h"
#include "image/stream.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define ROUNDS 5

static double
now (void)
{
  return (double) g_get_monotonic_time () / 1000;
}

static gboolean
discard (gpointer data G_GNUC_UNUSED, gpointer pixels G_GNUC_UNUSED, gint y G_GNUC_UNUSED,
         gint n_rows G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  return TRUE;
}

/* As far as the bytes of a preview 1,200 pixels wide.  */
static LatDevelopment *
preview (GPtrArray *frames, const char *options, const LatDevelopment *earlier)
{
  g_autoptr (LatBatchOptions) parsed = lat_batch_options_parse (options, NULL);
  LatDevelopment *development
      = lat_develop (g_ptr_array_ref (frames), parsed, &(LatRun){ .earlier = earlier }, NULL);
  const LatView view = lat_view_of (development->scene, development->finish);
  g_autoptr (LatPicture) shown
      = lat_view_zoom (&view, GEGL_RECTANGLE (0, 0, view.full->width, view.full->height), 1200,
                       1200 * view.full->height / view.full->width, NULL);

  lat_stream (&shown->source, LAT_PACK_U8, TRUE, discard, NULL, NULL, NULL);
  return development;
}

static void
time_window (const char *const *paths)
{
  static const char *const changes[]
      = { "tone.exposure=0.5", "tone.vibrance=0.5 tone.final-contrast=0.3", "tone.temperature=0.3",
          "tone.compression=0.7" };
  double start = now ();
  g_autoptr (GPtrArray) files = lat_bracket_inspect (paths, 3, NULL),
                        rough = lat_bracket_load_rough (files, NULL);

  lat_development_unref (preview (rough, "", NULL));
  g_print ("%-44s %6.0f ms\n", "first rough picture", now () - start);

  g_autoptr (GPtrArray) frames = lat_bracket_load (files, NULL, NULL, NULL);
  g_autoptr (LatDevelopment) development = preview (frames, "", NULL);
  g_print ("%-44s %6.0f ms\n", "refined picture", now () - start);
  for (gsize k = 0; k < G_N_ELEMENTS (changes); k++)
    {
      double best = INFINITY;

      for (int round = 0; round < ROUNDS; round++)
        {
          start = now ();
          lat_development_unref (preview (frames, changes[k], development));
          best = fmin (best, now () - start);
        }
      g_print ("%-44s %6.0f ms\n", changes[k], best);
    }
}

static void
ignore (gpointer data G_GNUC_UNUSED, LatBatchEvent event G_GNUC_UNUSED,
        const char *text G_GNUC_UNUSED)
{
}

static double
time_batch (const char *folder, const char *text)
{
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, NULL);
  const double start = now ();

  lat_batch_run (&(LatBatch){ .tell = ignore }, folder, "pictures", options, NULL);
  return now () - start;
}

static void
shoot (const char *const *paths, int width)
{
  g_autoptr (LatPicture) scene = lat_studio_scene (width, 2 * width / 3, 1);

  for (int j = -1; j <= 1; j++)
    {
      g_autoptr (LatFrame) frame
          = lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j,
                                                    .contrast = 1.2,
                                                    .shift_x = j * width / 150.0,
                                                    .turn_degrees = 0.7 * j,
                                                    .noise = 1,
                                                    .seed = j + 1 });

      if (g_str_has_suffix (paths[j + 1], ".dng"))
        lat_studio_save_dng (frame, paths[j + 1], NULL, NULL);
      else
        lat_studio_save (frame, paths[j + 1], NULL);
    }
}

/* Brackets of three, a second between frames and a minute between brackets.  */
static void
time_listing (void)
{
  const char *const paths[] = { "0.jpg", "1.jpg", "2.jpg" };
  const char stamp[] = "2026:01:01 00:00:00";
  g_autoptr (GDateTime) start = g_date_time_new_utc (2026, 1, 1, 0, 0, 0);
  char *bytes[3];
  gsize sizes[3], stamps[3];

  shoot (paths, 480);
  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatMetadata) metadata = lat_metadata_open (paths[j]);

      gexiv2_metadata_try_set_tag_string (metadata, "Exif.Photo.DateTimeOriginal", stamp, NULL);
      g_assert_true (gexiv2_metadata_save_file (metadata, paths[j], NULL)
                     && g_file_get_contents (paths[j], &bytes[j], &sizes[j], NULL));
      stamps[j] = lat_find_bytes (bytes[j], sizes[j], stamp, sizeof stamp) - bytes[j];
    }
  for (int count = 2000, made = 0; count <= 20000; count *= 10)
    {
      for (; made < count; made++)
        {
          const int j = made % 3;
          g_autoptr (GDateTime) taken = g_date_time_add_seconds (start, 20 * (made - j) + j);
          g_autofree char *path = g_strdup_printf ("long/%05d.jpg", made),
                          *time = g_date_time_format (taken, "%Y:%m:%d %H:%M:%S");

          memcpy (bytes[j] + stamps[j], time, sizeof stamp);
          g_file_set_contents_full (path, bytes[j], (gssize) sizes[j], G_FILE_SET_CONTENTS_NONE,
                                    0666, NULL);
        }
      g_print ("listing %-36d %6.0f ms\n", count, time_batch ("long", "dry-run=yes"));
    }
  for (int j = 0; j < 3; j++)
    g_free (bytes[j]);
}

int
main (void)
{
  g_autofree char *folder = g_dir_make_tmp ("latitude-XXXXXX", NULL);
  const char *const paths[] = { "card/1.jpg", "card/2.jpg", "card/3.jpg" };
  double best[] = { INFINITY, INFINITY, INFINITY };

  lat_init ();
  g_assert_true (g_chdir (folder) == 0 && g_mkdir ("card", 0777) == 0 && g_mkdir ("raw", 0777) == 0
                 && g_mkdir ("long", 0777) == 0);
  shoot (paths, 6000);
  time_window (paths);
  shoot ((const char *[]){ "raw/1.dng", "raw/2.dng", "raw/3.dng" }, 6000);
  for (int k = 0; k < 3 * ROUNDS; k++)
    best[k % 3] = fmin (best[k % 3],
                        time_batch (k % 3 == 2 ? "raw" : "card",
                                    k % 3 == 1 ? "overwrite=yes gain-map=yes" : "overwrite=yes"));
  for (int k = 0; k < 3; k++)
    g_print ("%-44s %6.0f ms\n",
             (const char *[]){ "batch", "batch with a gain map", "batch of three DNGs" }[k],
             best[k]);
  time_listing ();
  return !g_spawn_sync ("/", (char *[]){ "rm", "-r", folder, NULL }, NULL, G_SPAWN_SEARCH_PATH,
                        NULL, NULL, NULL, NULL, NULL, NULL);
}
