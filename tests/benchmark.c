/* Times each stage and operator on generated scenes.  With "growth", how time and memory scale.  */
#include "studio.h"

#include "base/parallel.h"
#include "bracket/load.h"
#include "flare/flare.h"
#include "highlights/highlights.h"
#include "image/view.h"
#include "merge/merge.h"
#include "tone/tone.h"

#include <gegl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Milliseconds since the last call.  */
static double
lap (void)
{
  static gint64 last;
  const gint64 before = last;

  last = g_get_monotonic_time ();
  return (double) (last - before) / 1000;
}

static LatFrame *
shoot (const LatPicture *scene, int index, int count)
{
  const double along = 2.0 * index / (count - 1) - 1;

  return lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * along,
                                                 .contrast = 1.2,
                                                 .shift_x = 40 * along,
                                                 .turn_degrees = 0.7 * along,
                                                 .noise = 1,
                                                 .seed = index });
}

static void
time_merge (const char *const *paths, const char *output, gboolean warming)
{
  double times[5];
  g_autoptr (LatSettings) settings = lat_settings_new (&lat_merge_table),
                          tone = lat_settings_new (&lat_tone_tool.table);

  lap ();
  g_autoptr (GPtrArray) files = lat_bracket_inspect (paths, 3, NULL),
                        frames = lat_bracket_load (files, NULL, NULL, NULL);
  times[0] = lap ();
  g_autoptr (LatMerge) merge = lat_merge_new (frames, settings, NULL, NULL, NULL);
  times[1] = lap ();
  g_autoptr (LatPicture) picture = lat_merge_render (merge, NULL);
  times[2] = lap ();
  g_autoptr (LatFilter) filter = lat_tone_analyse (picture, tone, NULL);
  times[3] = lap ();
  const LatFiltered mapped = lat_filtered (&picture->source, filter, NULL);
  lat_export (&mapped.source, output, &(LatExport){ .format = LAT_FORMAT_JPEG, .quality = 92 },
              NULL, NULL);
  times[4] = lap ();
  for (int k = 0; k < 5 && !warming; k++)
    g_print ("%-18s %8.0f\n",
             (const char *[]){ "decode 3 JPEGs", "merge: analyse", "merge: render",
                               "reduce, analyse", "map, write JPEG" }[k],
             times[k]);
}

/* The best of several rounds.  The preview is as after a slider has moved.  */
static void
time_filter (const LatTool *tool, const char *options, LatPicture *scene, LatPicture *target)
{
  g_autoptr (LatSettings) settings
      = lat_settings_parse (&tool->table, tool->table.variants ? options : NULL,
                            tool->table.variants ? "" : options, NULL);
  double analysis = INFINITY, preview = INFINITY, rendering = INFINITY;

  for (int round = 0; round < 3; round++)
    {
      lat_picture_keep_analysis (scene, NULL, NULL, NULL);
      lap ();
      lat_filter_unref (tool->analyse (scene, settings, NULL));
      analysis = fmin (analysis, lap ());

      g_autoptr (LatFilter) filter = tool->analyse (scene, settings, NULL);
      const LatView view = lat_view_of (scene, filter);
      const LatFiltered result = lat_filtered (&scene->source, filter, NULL);

      lat_picture_unref (lat_view_fit (&view, 750, 500, NULL));
      preview = fmin (preview, lap ());
      lat_picture_overwrite (target, &result.source);
      rendering = fmin (rendering, lap ());
    }
  g_print ("%-18s %8.0f %8.0f %8.0f\n", *options ? options : tool->table.name, analysis, preview,
           rendering);
}

static void
time_stages (void)
{
  g_autoptr (LatPicture) scene = lat_studio_scene (6000, 4000, 1),
                         target = lat_picture_render (&scene->source, NULL);
  g_autofree char *folder = g_dir_make_tmp ("latitude-XXXXXX", NULL);
  const int counts[] = { lat_thread_count (), 1 };
  char *paths[4];

  for (int j = 0; j < 4; j++)
    {
      g_autoptr (LatFrame) frame = j < 3 ? shoot (scene, j, 3) : NULL;

      paths[j] = g_strdup_printf ("%s/%d.jpg", folder, j);
      if (frame)
        lat_studio_save (frame, paths[j], NULL);
    }
  for (int k = 0; k < 2; k++)
    {
      g_object_set (gegl_config (), "threads", counts[k], NULL);
      g_print ("\n24 megapixels on %d thread(s), in ms\n", counts[k]);
      for (int round = 0; round < 2; round++)
        time_merge ((const char *const *) paths, paths[3], round == 0);
      g_print ("%-18s %8s %8s %8s\n", "", "analyse", "preview", "render");
      time_filter (&lat_flare_tool, "method=veil", scene, target);
      time_filter (&lat_flare_tool, "method=auto", scene, target);
      time_filter (&lat_highlights_tool, "", scene, target);
      for (const LatTable *const *variant = lat_tone_tool.table.variants; *variant; variant++)
        time_filter (&lat_tone_tool, (*variant)->name, scene, target);
    }
  for (int j = 0; j < 4; j++)
    {
      g_unlink (paths[j]);
      g_free (paths[j]);
    }
  g_rmdir (folder);
}

/* Tone maps so many MEGAPIXELS, or with N_FRAMES merges them.  */
static void
time_one_size (double megapixels, int n_frames)
{
  const int height = (int) sqrt (megapixels * 1e6 / 1.5);
  g_autoptr (LatPicture) scene = lat_studio_scene (3 * height / 2, height, 1);
  g_autoptr (GPtrArray) frames = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
  g_autoptr (LatSettings) settings
      = lat_settings_new (n_frames ? &lat_merge_table : &lat_tone_tool.table);
  struct rusage usage;

  for (int j = 0; j < n_frames; j++)
    g_ptr_array_add (frames, shoot (scene, j, n_frames));
  lap ();
  if (n_frames)
    {
      g_autoptr (LatMerge) merge = lat_merge_new (frames, settings, NULL, NULL, NULL);

      g_clear_pointer (&scene, lat_picture_unref);
      scene = lat_merge_render (merge, NULL);
    }
  else
    {
      g_autoptr (LatFilter) filter = lat_tone_analyse (scene, settings, NULL);
      const LatFiltered mapped = lat_filtered (&scene->source, filter, NULL);

      lat_picture_overwrite (scene, &mapped.source);
    }
  getrusage (RUSAGE_SELF, &usage);
  g_print ("%-5s %5.1f MP %2d frames %8.0f ms %6ld MB\n", settings->table->name, megapixels,
           n_frames, lap (), usage.ru_maxrss / 1024);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    double megapixels;
    int n_frames;
  } sizes[] = { { 2.4, 0 }, { 24, 0 }, { 240, 0 }, { 24, 3 }, { 24, 9 }, { 24, 30 } };

  if (argc < 2 || !g_str_equal (argv[1], "growth"))
    {
      lat_init ();
      time_stages ();
      return 0;
    }
  /* Each in a process of its own, for its peak memory.  */
  for (gsize k = 0; k < G_N_ELEMENTS (sizes); k++)
    {
      if (fork () == 0)
        {
          lat_init ();
          time_one_size (sizes[k].megapixels, sizes[k].n_frames);
          return 0;
        }
      wait (NULL);
    }
  return 0;
}
