/* Times what a user waits for: the window's first picture and its sliders, and a card.  */
#include "studio.h"

#include "batch/batch.h"
#include "batch/proof.h"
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
static LatProof *
preview (GPtrArray *frames, const char *options, const LatProof *earlier)
{
  LatProof *proof = lat_proof_new (frames, options, earlier, NULL, NULL);
  const LatView view = lat_view_of (proof->scene, proof->finish);
  g_autoptr (LatPicture) shown
      = lat_view_zoom (&view, GEGL_RECTANGLE (0, 0, view.full->width, view.full->height), 1200,
                       1200 * view.full->height / view.full->width, NULL);

  lat_stream (&shown->source, LAT_PACK_U8, TRUE, discard, NULL, NULL, NULL);
  return proof;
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

  lat_proof_unref (preview (rough, "", NULL));
  g_print ("%-44s %6.0f ms\n", "first rough picture", now () - start);

  g_autoptr (GPtrArray) frames = lat_bracket_load (files, NULL, NULL, NULL);
  g_autoptr (LatProof) proof = preview (frames, "", NULL);
  g_print ("%-44s %6.0f ms\n", "refined picture", now () - start);
  for (gsize k = 0; k < G_N_ELEMENTS (changes); k++)
    {
      double best = INFINITY;

      for (int round = 0; round < ROUNDS; round++)
        {
          start = now ();
          lat_proof_unref (preview (frames, changes[k], proof));
          best = fmin (best, now () - start);
        }
      g_print ("%-44s %6.0f ms\n", changes[k], best);
    }
}

static void
ignore (gpointer data G_GNUC_UNUSED, LatNews news G_GNUC_UNUSED, const char *text G_GNUC_UNUSED)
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

      lat_studio_save (frame, paths[j + 1], NULL);
    }
}

static void
time_listing (void)
{
  const char *const paths[] = { "0.jpg", "1.jpg", "2.jpg" };

  shoot (paths, 640);
  for (int count = 2000, made = 0; count <= 20000; count *= 10)
    {
      for (; made < count; made++)
        {
          g_autofree char *path = g_strdup_printf ("long/%05d.jpg", made);

          g_assert_true (link (paths[made % 3], path) == 0);
        }
      g_print ("listing %-36d %6.0f ms\n", count, time_batch ("long", "dry-run=yes"));
    }
}

int
main (void)
{
  g_autofree char *folder = g_dir_make_tmp ("latitude-XXXXXX", NULL);
  const char *const paths[] = { "card/1.jpg", "card/2.jpg", "card/3.jpg" };
  double best[] = { INFINITY, INFINITY };

  lat_init ();
  g_assert_true (g_chdir (folder) == 0 && g_mkdir ("card", 0777) == 0
                 && g_mkdir ("long", 0777) == 0);
  shoot (paths, 6000);
  time_window (paths);
  for (int round = 0; round < 2 * ROUNDS; round++)
    best[round % 2]
        = fmin (best[round % 2],
                time_batch ("card", round % 2 ? "overwrite=yes gain-map=yes" : "overwrite=yes"));
  g_print ("%-44s %6.0f ms\n%-44s %6.0f ms\n", "batch", best[0], "batch with a gain map", best[1]);
  time_listing ();
  return !g_spawn_sync ("/", (char *[]){ "rm", "-r", folder, NULL }, NULL, G_SPAWN_SEARCH_PATH,
                        NULL, NULL, NULL, NULL, NULL, NULL);
}
