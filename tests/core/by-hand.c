/* What stands behind the dialogs: the brush, retouched masks, regrouping, and the live development.
 */
#include "support.h"

#include "batch/choices.h"
#include "develop/chain.h"
#include "develop/recipe.h"
#include "bracket/group.h"
#include "image/strokes.h"
#include "merge/retouch.h"
#include "settings/user-files.h"

/* The middle frame alone has a grey figure at the centre.  */
static GPtrArray *
haunted_frames (int width)
{
  g_autoptr (LatPicture) scene = textured_picture (width, 2 * width / 3, 0.1f, 1);
  GPtrArray *frames = shoot_three (scene, (LatShutter){ 0 });

  fill_box (scene, 9 * width / 20, 17 * width / 60, width / 10, width / 10, 0.7f, 0.7f, 0.7f);
  lat_frame_unref (frames->pdata[1]);
  frames->pdata[1] = lat_studio_shoot (scene, &(LatShutter){ 0 });
  return frames;
}

CLAIM ("/brush/shows-one-frame-alone-erases-and-holds-at-any-size")
{
  const struct
  {
    const char *strokes;
    gboolean figure;
  } cases[] = { { "", TRUE },
                { "1 0.12 0.5 0.5", FALSE },
                { "3 0.1 0.2 0.5 0.8 0.5", FALSE },
                { "1 0.12 0.2 0.2", TRUE },
                { "1 0.12 0.5 0.5; 0 0.2 0.5 0.5", TRUE },
                { "1 0.12 0.5 0.5; 2 0.2 0.5 0.5", TRUE } };

  for (int width = 120; width < 700; width *= 5)
    {
      g_autoptr (GPtrArray) frames = haunted_frames (width);
      g_autoptr (LatPicture) behind = textured_picture (width, 2 * width / 3, 0.1f, 1);

      for (int k = 0; k < COUNT (cases); k++)
        {
          g_autofree char *options = g_strdup_printf (
              "reference=2 response=srgb align=none strokes='%s'", cases[k].strokes);
          g_autoptr (LatPicture) result = merged (frames, options);

          assert_near (pixel (result, 1, width / 2, width / 3)
                           / (cases[k].figure ? 0.7 : pixel (behind, 1, width / 2, width / 3)),
                       1, 0.06); /* 8-bit codes */
        }
    }
}

CLAIM ("/brush/a-stroke-is-a-capsule-and-survives-being-written")
{
  const char *text = "2 0.1000 0.2000 0.5000 0.6000 0.2500; 0 0.0500 0.4000 0.4000";
  g_autoptr (GArray) strokes = lat_strokes_parse (text, 3, NULL);
  g_autoptr (GString) again = g_string_new (NULL);
  g_autoptr (LatPlane) paint = lat_plane_new_filled (120, 80, 0);

  for (guint k = 0; k < strokes->len; k++)
    lat_stroke_append (again, &g_array_index (strokes, LatStroke, k));
  g_assert_cmpstr (again->str, ==, text);
  lat_strokes_paint (strokes, 2, paint, 10, 100, 80);
  LAT_EACH (i, paint)
    {
      const int row = (int) i / 120;
      const double x = (double) (i % 120) + 0.5, y = row + 0.5,
                   from_eraser = hypot (x - 50, y - 32);
      double distance = INFINITY;

      for (int along = 0; along <= 400; along++)
        distance = fmin (distance, hypot (x - 30 - along * 0.1, y - 40 + along * 0.05));
      if (distance > 10 || from_eraser < 3)
        g_assert_cmpfloat (paint->data[i], ==, 0);
      else if (distance < 6 && from_eraser > 5)
        g_assert_cmpfloat (paint->data[i], ==, 1);
    }
}

CLAIM ("/brush/a-stroke-over-an-edge-stops-there")
{
  const char *const dabs[] = { "1 0.2 0 0.5", "1 0.2 1 0.5", "1 0.2 0.5 0", "1 0.2 0.5 1" };

  for (int k = 0; k < COUNT (dabs); k++)
    {
      g_autoptr (GArray) strokes = lat_strokes_parse (dabs[k], 1, NULL);
      g_autoptr (LatPlane) room = lat_plane_new_filled (40, 46, 0);
      LatPlane paint = { 40, 40, lat_plane_row (room, 3) };
      const double *centre = (double *) g_array_index (strokes, LatStroke, 0).places->data;

      lat_strokes_paint (strokes, 1, &paint, 0, 40, 40);
      for (int y = -3; y < 43; y++)
        for (int x = 0; x < 40; x++)
          {
            const double distance = hypot (x + 0.5 - 40 * centre[0], y + 0.5 - 40 * centre[1]);

            if (distance > 8 || y < 0 || y >= 40)
              g_assert_cmpfloat (lat_plane_at (room, x, y + 3), ==, 0);
            else if (distance < 4)
              g_assert_cmpfloat (lat_plane_at (room, x, y + 3), ==, 1);
          }
    }
}

CLAIM ("/brush/a-bad-stroke-is-named")
{
  const char *const bad[]
      = { "4 0.1 0.5 0.5", "-1 0.1 0.5 0.5", "1.5 0.1 0.5 0.5",   "1 0 0.5 0.5", "1 9 0.5 0.5",
          "1 0.1",         "1 0.1 0.5",      "1 0.1 0.5 0.5 0.5", "1 0.1 x 0.5", "1 0.1 0.5 50" };
  GError *error = NULL;

  for (int k = 0; k < COUNT (bad); k++)
    {
      g_assert_null (lat_strokes_parse (bad[k], 3, &error));
      assert_message (&error, "strokes", bad[k], NULL);
    }
}

CLAIM ("/retouch/what-is-painted-out-of-the-kept-frame-reopens-the-others")
{
  const guint8 before[3][5] = { { 0, 0, 255, 0, 51 }, { 255, 0, 0, 204, 0 }, { 0, 0, 0, 0, 0 } },
               after[3][5]
               = { { 0, 255, 255, 63, 255 }, { 255, 0, 0, 255, 0 }, { 0, 255, 0, 63, 204 } };
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 3; j++)
    {
      g_ptr_array_add (frames, lat_frame_new ("frame", 5, 1, LAT_U8, NULL));
      frame_at (frames, j)->mask = g_memdup2 (before[j], 5);
    }
  lat_reopen_masks (frames, 1);
  for (int j = 0; j < 3; j++)
    g_assert_cmpmem (frame_at (frames, j)->mask, 5, after[j], 5);
}

static void
assert_grouped (const GPtrArray *groups, const char *wanted)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < groups->len; i++)
    {
      const LatGroup *group = groups->pdata[i];

      for (guint k = 0; k < group->paths->len; k++)
        {
          g_autofree char *stem = lat_path_stem (group->paths->pdata[k]),
                          *twin = group->twins ? lat_path_stem (group->twins->pdata[k]) : NULL;

          g_assert_true (!twin
                         || (g_str_equal (stem, twin) && group->twins->len == group->paths->len));
          g_string_append_printf (text, "%s%s", i && !k ? " " : "", stem);
        }
    }
  g_assert_cmpstr (text->str, ==, wanted);
}

CLAIM ("/regroup/divides-joins-and-leaves-out-with-the-twins")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (60, 40, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });

  for (int k = 0; k < 6; k++)
    lat_studio_save (frame_at (frames, k % 3), scratch ("card/%d.jpg", k + 1), NULL);

  g_autoptr (GPtrArray) groups = lat_group_card ((const char *[]){ scratch ("card"), NULL },
                                                 &(LatGrouping){ .count = 3 }, NULL, NULL);
  LatGroup *second = groups->pdata[1];
  second->twins = g_ptr_array_new_with_free_func (g_free);
  for (int k = 4; k <= 6; k++)
    g_ptr_array_add (second->twins, g_strdup_printf ("%d.dng", k));
  g_assert_false (lat_groups_split (groups, 0, 0) || lat_groups_split (groups, 0, 3)
                  || lat_groups_split (groups, 2, 1) || lat_groups_join_next (groups, 1)
                  || lat_groups_leave_out (groups, 0, 3) || lat_groups_leave_out (groups, 0, -1)
                  || lat_groups_leave_out (groups, 2, 0));
  assert_grouped (groups, "123 456");
  g_assert_true (lat_groups_split (groups, 1, 1) && lat_groups_join_next (groups, 0));
  assert_grouped (groups, "1234 56");
  g_assert_true (lat_groups_leave_out (groups, 0, 0) && lat_groups_leave_out (groups, 1, 1));
  assert_grouped (groups, "234 5");
  g_assert_true (lat_groups_leave_out (groups, 1, 0));
  assert_grouped (groups, "234");
}

CLAIM ("/development/is-the-saved-picture-and-repeats-only-the-stages-that-changed")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (240, 160, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .stops = -2, .shift_x = 2 });
  g_autoptr (LatDevelopment) first
      = developed (frames, "flare=yes", NULL),
      toned = developed (
          frames, "format=png flare=yes tone.exposure=1 highlights.threshold=0 highlights.amount=1",
          first),
      hazy = developed (frames, "flare.amount=0.5", toned),
      fused = developed (frames, "merge.result=fusion", hazy);
  g_autoptr (GString) notes = g_string_new (NULL);
  LatStorage storage;

  g_assert_true (toned->merge == first->merge && toned->scene == first->scene
                 && first->scene != first->merged);
  g_assert_true (hazy->merged == first->merged && hazy->scene != first->scene);
  g_assert_true (fused->merge != first->merge && fused->scene == fused->merged && !fused->finish);
  g_assert_true (lat_deliver (toned, toned->options->batch->values, NULL, scratch ("saved.png"),
                              (LatExport){ .notes = notes }, NULL, NULL));

  const LatFiltered view = lat_filtered (&toned->scene->source, toned->finish, NULL);
  g_autoptr (LatPicture) shown
      = lat_picture_render (&view.source, NULL),
      saved = lat_picture_load (scratch ("saved.png"), &(LatHeader){ .format = LAT_FORMAT_PNG },
                                &storage, NULL);
  g_assert_cmpfloat (levels_apart (shown, saved), <,
                     0.3); /* rounding to bytes makes a quarter level */
}

CLAIM ("/recipe/is-remembered-and-leaves-out-what-is-switched-off")
{
  g_autoptr (LatRecipe) recipe = lat_recipe_recall ();
  const char *const options[LAT_N_PARTS] = { "amount=0.5", "operator=drago bias=0.7", "power=2",
                                             "crop=no reference=2", "highlights=yes gain-map=yes" };

  for (int part = 0; part < LAT_N_PARTS; part++)
    {
      LatSettings *settings = settings_of (recipe->parts[part]->table, options[part]);

      lat_settings_free (recipe->parts[part]);
      recipe->parts[part] = settings;
    }
  g_assert_true (lat_recipe_remember (recipe, NULL));

  g_autoptr (LatRecipe) again = lat_recipe_recall ();
  g_autofree char *script = lat_recipe_format (again, FALSE),
                  *batch = lat_recipe_format (again, TRUE);
  g_assert_cmpstr (script, ==,
                   "operator=drago tone.bias=0.7 highlights=yes highlights.power=2 merge.crop=no");
  g_assert_cmpstr (
      batch, ==,
      "gain-map=yes highlights=yes operator=drago tone.bias=0.7 highlights.power=2 merge.crop=no");
}

CLAIM ("/choices/version-1-is-read-and-makes-the-batch-s-options")
{
  g_autofree char *path = g_build_filename (lat_user_folder (), "last", "batch.ini", NULL);
  g_autoptr (LatSettings) own = settings_of (&lat_batch_table, "format=png");

  lat_user_file_save (path,
                      "[batch]\nversion=1\nmerge=\nflare=flare=yes\ntone=operator="
                      "drago\nhighlights=\nmore=tone.bias=0.7\nin=/card\nout=/pictures\n",
                      NULL);

  g_auto (GStrv) choices = lat_batch_choices_load ();
  g_assert_cmpstr (choices[LAT_CHOICE_OUT], ==, "/pictures");
  g_assert_true (lat_batch_choices_save (choices, own, NULL));

  g_autofree char *options = lat_batch_last_options ();
  g_assert_cmpstr (options, ==, "format=png flare=yes operator=drago tone.bias=0.7");
}
