/* Brackets that no single camera model explains, and what must not come of them.  */
#include "support.h"

#include "image/blur.h"

#define WIDTH 480
#define HEIGHT 240

/* Light that rises smoothly over STOPS from left to right, to TOP, under a faint texture.  The
 * lower half has the colour of a blue sky.  */
static LatPicture *
ramp_scene (float stops, float top)
{
  LatPicture *scene = textured_picture (WIDTH, HEIGHT, 1, 1);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] = powf (scene->rgb[c]->data[i], 0.1f) * top
                               * exp2f (stops * ((float) (i % WIDTH) / WIDTH - 1))
                               * (i / WIDTH < HEIGHT / 2 ? 1 : (float[]){ 0.45f, 0.65f, 1 }[c]);
  return scene;
}

/* Changes each of the frame's 8-bit codes, given its place.  */
static void
bend (LatFrame *frame, float (*change) (float code, int x, int y))
{
  for (int c = 0; c < 3; c++)
    for (int i = 0; i < WIDTH * HEIGHT; i++)
      {
        guint8 *code = (guint8 *) frame->codes[c] + i;

        *code = (guint8) lroundf (
            255 * lat_clamp (change ((float) *code / 255, i % WIDTH, i / WIDTH), 0, 1));
      }
}

static float
own_tone_mapping (float code, int x, int y G_GNUC_UNUSED)
{
  return powf (code, 0.65f + 0.2f * (float) x / WIDTH);
}

static float
raised_black (float code, int x G_GNUC_UNUSED, int y G_GNUC_UNUSED)
{
  return lat_mix (0.09f, 1, code);
}

/* As JPEG does: each dark block of 8 by 8 is off by a few codes of its own.  */
static float
crushed_blocks (float code, int x, int y)
{
  const float error = (float) ((x / 8 * 7 + y / 8 * 13 + x / 8 * (y / 8)) % 7 - 4) / 255;

  return code + error * (1 - lat_smoothstep (0.03f, 0.08f, code));
}

/* The mean stops of channel C in a strip of 16 columns, in the grey or the BLUE half.  */
static double
strip_stops (const LatPicture *picture, int c, int x, gboolean blue)
{
  double sum = 0;

  for (int i = 0; i < 16 * 100; i++)
    sum += lat_log2 (pixel (picture, c, x + i % 16, blue * HEIGHT / 2 + 10 + i / 16));
  return sum / (16 * 100);
}

/* No band, slab or cast: each channel rises all the way, by between a third and three times its
 * mean rate, and grey stays grey.  */
static void
assert_smooth_ramp (const LatPicture *result)
{
  for (int k = 0; k < 6; k++)
    {
      const double usual
          = (strip_stops (result, k % 3, WIDTH - 16, k / 3) - strip_stops (result, k % 3, 0, k / 3))
            * 32 / (WIDTH - 16);

      for (int x = 0; x + 48 <= WIDTH; x += 8)
        {
          assert_near (log2 ((strip_stops (result, k % 3, x + 32, k / 3)
                              - strip_stops (result, k % 3, x, k / 3))
                             / usual),
                       0, log2 (3));
          assert_near (strip_stops (result, k % 3, x, FALSE), strip_stops (result, 1, x, FALSE),
                       0.1);
        }
    }
}

static double
share_masked (const LatMerge *merge)
{
  g_autoptr (LatPlane) map = lat_ghost_map (&merge->canvas, merge->shots, merge->n_shots);

  return lat_plane_mean (map, NULL);
}

CLAIM ("/faults/a-wrong-curve-is-no-ghost-and-leaves-no-band")
{
  g_autoptr (LatPicture) scene = ramp_scene (8, 3);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.6, .noise = 0.5 });
  g_autoptr (LatMerge) merge = merge_of (frames, "response=srgb align=none");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);

  g_assert_cmpfloat (share_masked (merge), <, 0.01);
  assert_smooth_ramp (result);
  g_assert_nonnull (strstr (merge->notes->str, "No single camera curve"));
}

CLAIM ("/faults/frames-with-their-own-tone-mapping-blend-smoothly")
{
  g_autoptr (LatPicture) scene = ramp_scene (8, 3);

  for (int odd = 0; odd < 3; odd++)
    {
      g_autoptr (GPtrArray) frames
          = shoot_three (scene, (LatShutter){ .contrast = 1.2, .noise = 0.5 });

      bend (frame_at (frames, odd), own_tone_mapping);

      g_autoptr (LatPicture) result = merged (frames, "align=none");
      assert_smooth_ramp (result);
    }
}

CLAIM ("/faults/a-black-level-is-kept-only-if-the-frames-have-one")
{
  g_autoptr (LatPicture) scene = ramp_scene (12, 3);

  for (int raised = 0; raised < 2; raised++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 0.3 });

      for (int j = 0; raised && j < 3; j++)
        bend (frame_at (frames, j), raised_black);

      g_autoptr (LatMerge) merge = merge_of (frames, "align=none");
      g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
      assert_near (merge->response.black, raised * 0.09, 0.01);
      g_assert_cmpfloat (stops_apart (result, scene, 0), <, 0.15);
    }
}

CLAIM ("/faults/what-explains-nothing-is-left-out-of-the-model")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 1 });
  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");

  for (int j = 0; j < 3; j++)
    {
      assert_near (merge->shots[j].stops, 2 * j - 2, 1e-6);
      g_assert_true (merge->shots[j].tint[0] == 0 && merge->shots[j].tint[2] == 0
                     && !merge->shots[j].gain_field);
    }
  assert_near (lat_response_light (&merge->response, 1, 0.2f), lat_decode (0.2f), 1e-5);
}

CLAIM ("/faults/crushed-shadows-of-the-kept-frame-take-nothing-over")
{
  g_autoptr (LatPicture) scene = ramp_scene (9, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 2; j++)
    g_ptr_array_add (
        frames,
        lat_studio_shoot (scene, &(LatShutter){ .stops = 4 * j - 2, .noise = 0.3, .seed = j }));
  bend (frame_at (frames, 0), crushed_blocks);

  g_autoptr (LatMerge) merge = merge_of (frames, "reference=1 align=none");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL),
                         plain = merged (frames, "reference=1 align=none ghosts=none");
  g_assert_cmpfloat (share_masked (merge), <, 0.001);
  g_assert_cmpfloat (stops_apart (result, scene, 0), <, 1.05 * stops_apart (plain, scene, 0));
}

CLAIM ("/faults/two-frames-far-apart-leave-no-slab")
{
  g_autoptr (LatPicture) scene = ramp_scene (10, 1);

  for (int gap = 4; gap <= 8; gap += 2)
    {
      g_autoptr (GPtrArray) frames = new_frames ();

      for (int j = 0; j < 2; j++)
        {
          g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = gap * j - 0.5,
                                                                           .contrast = 1.2,
                                                                           .noise = 0.3,
                                                                           .seed = j }));
          frame_at (frames, j)->tags.seconds = 0;
        }

      g_autoptr (LatPicture) result = merged (frames, "align=none");
      assert_smooth_ramp (result);
    }
}

/* COUNT frames, STEP stops apart, of which the darkest is at LEVEL.  */
static LatPicture *
merge_series (const LatPicture *scene, int count, double step, double level)
{
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < count; j++)
    g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = level + step * j,
                                                                     .contrast = 1.2,
                                                                     .noise = 0.3,
                                                                     .seed = j }));

  LatPicture *result = merged (frames, "align=none");
  /* Noise differs from one bracket to the next.  A change of method would outlast this blur.  */
  for (int c = 0; c < 3; c++)
    lat_plane_replace (&result->rgb[c], lat_gaussian_blur (result->rgb[c], 2));
  return result;
}

CLAIM ("/faults/the-result-follows-the-step-the-level-and-the-count-smoothly")
{
  g_autoptr (LatPicture) scene = bracket_scene (240, 160, 1);
  const struct
  {
    int n_brackets, more_frames;
    double step, more_step, more_level;
  } sweeps[] = { { 26, 0, 1.5, 0.2, 0 }, { 12, 0, 4, 0, -0.15 }, { 6, 1, 1, 0, 0 } };

  for (int k = 0; k < COUNT (sweeps); k++)
    {
      g_autoptr (LatPicture) last = NULL;

      for (int n = 0; n < sweeps[k].n_brackets; n++)
        {
          LatPicture *result = merge_series (scene, 2 + n * sweeps[k].more_frames,
                                             sweeps[k].step + n * sweeps[k].more_step,
                                             -2 + n * sweeps[k].more_level);

          if (last)
            g_assert_cmpfloat (stops_apart (result, last, 0), <, 0.05);
          g_clear_pointer (&last, lat_picture_unref);
          last = result;
        }
    }
}

CLAIM ("/faults/a-tinted-filter-leaves-one-colour-balance")
{
  g_autoptr (LatPicture) scene = ramp_scene (10, 24), filtered = copy_picture (scene);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.2, .noise = 0.5 });

  lat_plane_scale (filtered->rgb[0], 1.15f, 0);
  lat_plane_scale (filtered->rgb[2], 0.8f, 0);
  g_ptr_array_add (
      frames,
      lat_studio_shoot (filtered, &(LatShutter){ .stops = -5, .contrast = 1.2, .noise = 0.5 }));

  g_autoptr (LatPicture) result = merged (frames, "align=none reference=2"),
                         tinted = merged (frames, "align=none reference=2 even=no");
  assert_near (strip_stops (result, 0, WIDTH - 30, FALSE),
               strip_stops (result, 2, WIDTH - 30, FALSE), 0.08);
  g_assert_cmpfloat (strip_stops (tinted, 0, WIDTH - 30, FALSE)
                         - strip_stops (tinted, 2, WIDTH - 30, FALSE),
                     >, 0.4);
}

CLAIM ("/faults/true-tags-hold-when-the-light-changes-over-part-of-a-frame")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1), shaded = copy_picture (scene);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.2, .noise = 0.5 });

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, shaded->rgb[c])
      shaded->rgb[c]->data[i]
          *= exp2f (-0.7f * lat_smoothstep (0.5f, 0.9f, (float) (i % WIDTH) / WIDTH));
  g_ptr_array_add (frames, lat_studio_shoot (
                               shaded, &(LatShutter){ .stops = 1, .contrast = 1.2, .noise = 0.5 }));

  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
  assert_near (merge->shots[2].stops, 1, 0.08);
  g_assert_cmpfloat (stops_apart (result, scene, 0), <, 0.05);
}

CLAIM ("/faults/a-speck-before-a-clipped-window-does-not-show")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.05f, 1);

  fill_box (scene, 100, 50, 200, 140, 2, 2, 2);

  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  for (int c = 0; c < 3; c++)
    ((guint8 *) frame_at (frames, 0)->codes[c])[120 * WIDTH + 200] = 40; /* a bird, far away */

  g_autoptr (LatPicture) result = merged (frames, "reference=2 align=none");
  assert_near (pixel (result, 1, 200, 120), 2, 0.2);
}

CLAIM ("/ghosts/trails-keep-the-light-that-each-frame-caught")
{
  g_autoptr (LatPicture) street = textured_picture (WIDTH, HEIGHT, 0.02f, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPicture) scene = copy_picture (street);

      fill_box (scene, 0, 60 + 40 * j, WIDTH, 1, 0.2f, 0.1f, 0.1f);
      g_ptr_array_add (
          frames,
          lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2, .noise = 0.5, .seed = j }));
    }

  g_autoptr (LatPicture) trails = merged (frames, "ghosts=trails reference=2 align=none"),
                         mean = merged (frames, "ghosts=none reference=2 align=none");
  for (int j = 0; j < 3; j++)
    assert_near (pixel (trails, 0, 200, 60 + 40 * j), 0.2, 0.03);
  g_assert_cmpfloat (pixel (mean, 0, 200, 60), <, 0.1);
  for (int j = 0; j < 3; j++)
    fill_box (street, 0, 60 + 40 * j, WIDTH, 1, 0.2f, 0.1f, 0.1f);
  g_assert_cmpfloat (stops_apart (trails, street, 0), <, 0.03); /* and no noise is kept with them */
}
