#include "support.h"

#include "image/resize.h"

#define WIDTH 360
#define HEIGHT 240

static void
replace_frame (GPtrArray *frames, int index, LatFrame *frame)
{
  lat_frame_unref (frames->pdata[index]);
  frames->pdata[index] = frame;
}

CLAIM ("/merge/recovers-the-scene-through-an-unknown-curve")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.3, .noise = 1 });
  g_autoptr (LatMerge) merge = merge_of (frames, "");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL),
                         naive = merged (frames, "response=srgb ghosts=none");

  g_assert_cmpfloat (stops_apart (result, scene, 0), <, 0.05); /* the noise alone is 0.03 */
  g_assert_cmpfloat (stops_apart (naive, scene, 0), >, 0.1);
  g_assert_false (merge->shots[0].moved || merge->shots[2].moved);
  g_assert_cmpstr (merge->notes->str, ==, "");
}

CLAIM ("/merge/opens-looking-like-the-reference")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_autoptr (LatPicture) result = merged (frames, "reference=2"),
                         first = merged (frames, "reference=1 scale=absolute"),
                         last = merged (frames, "reference=3 scale=absolute");

  g_assert_cmpfloat (levels_apart (result, scene), <, 1);
  assert_near (pixel (first, 1, 180, 60) / pixel (last, 1, 180, 60), 1, 0.01);
}

CLAIM ("/merge/one-exposure-gains-no-range-and-says-so")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (guint j = 0; j < 3; j++)
    {
      g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .noise = 1, .seed = j }));

      g_autoptr (LatMerge) merge = merge_of (frames, "");
      g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
      g_assert_nonnull (strstr (merge->notes->str, "no range"));
      g_assert_cmpfloat (levels_apart (result, scene), <, 2);
    }
}

CLAIM ("/merge/a-repeated-frame-or-mixed-depths-change-little")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 }),
                        deep = shoot_three (scene, (LatShutter){ .depth = LAT_U16 });
  g_autoptr (LatPicture) precise = merged (deep, "response=srgb");

  g_assert_cmpfloat (stops_apart (precise, scene, 0), <, 0.001);
  replace_frame (frames, 0,
                 lat_studio_shoot (scene, &(LatShutter){ .stops = -2, .depth = LAT_F32 }));
  g_ptr_array_add (frames, lat_frame_ref (frame_at (frames, 1)));
  g_ptr_array_add (frames, lat_frame_ref (frame_at (deep, 2)));

  g_autoptr (LatPicture) mixed = merged (frames, "");
  g_assert_cmpfloat (stops_apart (mixed, scene, 0), <, 0.015);
}

static const char *const methods[] = { "",
                                       "align=mtb",
                                       "align=flow",
                                       "align=none",
                                       "response=debevec",
                                       "response=mitsunaga",
                                       "response=robertson",
                                       "response=srgb",
                                       "response=gamma",
                                       "response=linear",
                                       "weights=triangle",
                                       "weights=hat",
                                       "weights=gaussian",
                                       "weights=mann-picard",
                                       "weights=mitsunaga",
                                       "ghosts=flow",
                                       "ghosts=variance",
                                       "ghosts=entropy",
                                       "ghosts=khan",
                                       "ghosts=none",
                                       "result=fusion" };

CLAIM ("/merge/every-method-ignores-frame-order-and-thread-count")
{
  g_autoptr (LatPicture) scene = bracket_scene (241, 159, 2);
  g_autoptr (GPtrArray) frames
      = shoot_three (scene,
                     (LatShutter){ .contrast = 1.2, .noise = 1, .shift_x = 4, .shift_y = -3 }),
      shuffled = new_frames ();

  for (int j = 0; j < 3; j++)
    g_ptr_array_add (shuffled, lat_frame_ref (frame_at (frames, (2 * j + 1) % 3)));
  for (int k = 0; k < COUNT (methods); k++)
    {
      set_threads (1);
      g_autoptr (LatPicture) one = merged (frames, methods[k]);
      set_threads (8);
      g_autoptr (LatPicture) other = merged (shuffled, methods[k]);

      assert_within (one, 0, 100);
      assert_identical (one, other);
    }
}

CLAIM ("/merge/every-method-survives-tiny-black-and-white-frames")
{
  const struct
  {
    int width, height;
    float light;
  } cases[] = { { 1, 1, 0.2f }, { 1, 500, 0.2f }, { 40, 33, 0 }, { 40, 33, 100 } };

  for (int n = 0; n < COUNT (cases); n++)
    {
      g_autoptr (LatPicture) scene = flat_picture (cases[n].width, cases[n].height, cases[n].light,
                                                   cases[n].light, cases[n].light);
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });

      for (int k = 0; k < COUNT (methods); k++)
        {
          g_autoptr (LatPicture) result = merged (frames, methods[k]);
          const float level = pixel (result, 1, 0, 0);

          assert_within (result, level * 0.999f, level * 1.001f);
          g_assert_true (isfinite (level) && (level > 0) == (cases[n].light > 0));
        }
    }
}

CLAIM ("/merge/an-odd-frame-is-refused-by-name")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1),
                         narrow = bracket_scene (WIDTH - 3, HEIGHT, 1),
                         elsewhere = copy_picture (scene);
  g_autoptr (LatPlane) blotches = random_plane (40, 30, 1);
  GError *error = NULL;

  lat_plane_scale (blotches, 0.25f, 0);
  for (int c = 0; c < 3; c++)
    lat_plane_replace (&elsewhere->rgb[c], lat_resize (blotches, WIDTH, HEIGHT));
  for (int odd = 0; odd < 3; odd++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
      g_autoptr (LatFrame) stranger
          = lat_studio_shoot (elsewhere, &(LatShutter){ .stops = 2 * odd - 2 });
      g_autofree char *other_scene
          = g_strdup_printf ("'%s' seems to show another scene", stranger->name),
          *other_size = g_strdup_printf ("'%s' is 357x240", stranger->name);

      replace_frame (frames, odd, lat_frame_ref (stranger));
      g_assert_null (try_merge (frames, "", &error));
      assert_message (&error, other_scene, NULL);
      replace_frame (frames, odd, lat_studio_shoot (narrow, &(LatShutter){ .stops = 2 * odd - 2 }));
      g_assert_null (try_merge (frames, "", &error));
      assert_message (&error, other_size, "360x240", NULL);
    }
}

CLAIM ("/merge/clipped-light-stays-brightest-and-black-stays-black")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);

  fill_box (scene, 100, 40, 20, 20, 500, 500, 500);
  fill_box (scene, 140, 40, 20, 20, 3, 500, 3);
  fill_box (scene, 180, 40, 20, 20, 0, 0, 100);
  fill_box (scene, 20, 200, 20, 20, 0, 0, 0);
  for (int x = 0; x < WIDTH; x++)
    fill_box (scene, x, 0, 1, 12, exp2f ((float) x / 40 - 5), exp2f ((float) x / 40 - 5),
              exp2f ((float) x / 40 - 5));

  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .depth = LAT_U16 });
  g_autoptr (LatPicture) result = merged (frames, "reference=2");
  assert_within (result, 0, pixel (result, 1, 110, 50) * 1.0001f);
  for (int c = 0; c < 3; c++)
    {
      assert_near (pixel (result, c, 110, 50), 4, 0.1);
      assert_near (pixel (result, c, 150, 50), c == 1 ? 4 : 3, 0.1);
      assert_near (pixel (result, c, 190, 50), c == 2 ? 4 : 0, 0.1);
      g_assert_cmpfloat (pixel (result, c, 30, 210), ==, 0);
    }
  for (int x = 1; x < WIDTH; x++)
    g_assert_cmpfloat (pixel (result, 1, x, 5), >=, pixel (result, 1, x - 1, 5) * 0.9999f);
}

CLAIM ("/merge/wide-and-mixed-spaces-give-the-same-colours")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1),
                         wide = picture_in_space (scene, babl_space ("ProPhoto"));
  g_autoptr (GPtrArray) frames = shoot_three (wide, (LatShutter){ .depth = LAT_U16 });

  for (int mixed = 0; mixed < 2; mixed++)
    {
      if (mixed)
        replace_frame (frames, 0, lat_studio_shoot (scene, &(LatShutter){ .stops = -2 }));

      g_autoptr (LatPicture) result = merged (frames, "reference=2"),
                             in_srgb = picture_in_space (result, lat_srgb ());
      g_assert_true (result->source.space == wide->source.space);
      g_assert_cmpfloat (stops_apart (in_srgb, scene, 0), <, 0.02);
    }
}

CLAIM ("/fusion/of-equal-frames-is-that-frame")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 3; j++)
    g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .depth = LAT_U16 }));

  g_autoptr (LatPicture) fused = merged (frames, "result=fusion");
  g_assert_cmpfloat (levels_apart (fused, scene), <, 0.05);
}

CLAIM ("/merge/takes-64-frames-and-no-more")
{
  g_autoptr (LatPicture) scene = flat_picture (8, 8, 0.2f, 0.2f, 0.2f);
  g_autoptr (GPtrArray) frames = new_frames ();
  GError *error = NULL;

  for (int j = 0; j < 64; j++)
    g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = j / 16.0 - 2 }));
  lat_merge_unref (merge_of (frames, ""));
  g_ptr_array_add (frames, lat_frame_ref (frame_at (frames, 0)));
  g_assert_null (try_merge (frames, "", &error));
  assert_message (&error, "65", "at most 64", NULL);
}
