/* Prints a digest of every tool's picture.  Builds for other instruction sets must print the same.
 */
#include "studio.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "merge/merge.h"
#include "tone/tone.h"

static void
print_digest (const char *name, const LatSource *source)
{
  g_autoptr (LatPicture) picture = lat_picture_render (source, NULL);
  g_autoptr (GChecksum) digest = g_checksum_new (G_CHECKSUM_MD5);

  for (int c = 0; c < 3; c++)
    g_checksum_update (digest, (const guchar *) picture->rgb[c]->data,
                       (gssize) (sizeof (float) * lat_plane_size (picture->rgb[c])));
  g_print ("%s %s\n", g_checksum_get_string (digest), name);
}

static void
print_filter (const LatTool *tool, const char *variant, LatPicture *scene)
{
  g_autoptr (LatSettings) settings = lat_settings_parse (&tool->table, variant, "", NULL);
  g_autoptr (LatFilter) filter = tool->analyse (scene, settings, NULL);
  const LatFiltered result = lat_filtered (&scene->source, filter, NULL);

  print_digest (variant ? variant : tool->table.name, &result.source);
}

static void
print_merge (const LatPicture *scene, const char *options, LatDepth depth)
{
  g_autoptr (GPtrArray) frames = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
  g_autoptr (LatSettings) settings = lat_settings_parse (&lat_merge_table, NULL, options, NULL);

  for (int j = -1; j <= 1; j++)
    g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j,
                                                                     .contrast = 1.2,
                                                                     .shift_x = 5.3 * j,
                                                                     .turn_degrees = 0.7 * j,
                                                                     .noise = 1,
                                                                     .seed = j + 1,
                                                                     .depth = depth }));

  g_autoptr (LatMerge) merge = lat_merge_new (frames, settings, NULL, NULL, NULL);
  print_digest (options, &merge->source);
}

int
main (void)
{
  lat_init ();

  g_autoptr (LatPicture) scene = lat_studio_scene (541, 359, 1);
  print_merge (scene, "result=radiance", LAT_U8);
  print_merge (scene, "ghosts=khan", LAT_U16);
  print_merge (scene, "result=fusion", LAT_U8);
  print_filter (&lat_flare_tool, NULL, scene);
  print_filter (&lat_highlights_tool, NULL, scene);
  for (const LatTable *const *variant = lat_tone_tool.table.variants; *variant; variant++)
    print_filter (&lat_tone_tool, (*variant)->name, scene);
  return 0;
}
