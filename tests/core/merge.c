#include "support.h"

#include "image/resize.h"
#include "merge/ghosts.h"
#include "merge/registration.h"

#define WIDTH 360
#define HEIGHT 240

/* Scaled so that three frames two stops apart hold all of it but the sun.  */
static LatPicture *
new_scene (int width, int height, guint seed)
{
  LatPicture *scene = lat_studio_scene (width, height, seed);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] = lat_min (0.55f * powf (scene->rgb[c]->data[i], 0.8f), 3.2f);
  return scene;
}

static LatFrame *
frame_at (GPtrArray *frames, int index)
{
  return frames->pdata[index];
}

static void
replace_frame (GPtrArray *frames, int index, LatFrame *frame)
{
  lat_frame_unref (frames->pdata[index]);
  frames->pdata[index] = frame;
}

static void
assert_steps (const LatMerge *merge, double tolerance)
{
  for (int j = 1; j < 3; j++)
    assert_near (merge->shots[j].stops - merge->shots[j - 1].stops, 2, tolerance);
}

CLAIM ("/merge/recovers-the-scene-through-an-unknown-curve")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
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
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_autoptr (LatPicture) result = merged (frames, "reference=2"),
                         first = merged (frames, "reference=1 scale=absolute"),
                         last = merged (frames, "reference=3 scale=absolute");

  g_assert_cmpfloat (levels_apart (result, scene), <, 1);
  assert_near (pixel (first, 1, 180, 60) / pixel (last, 1, 180, 60), 1, 0.01);
}

CLAIM ("/response/every-method-finds-gamma-2.2")
{
  const char *const methods[] = { "auto",
                                  "debevec",
                                  "debevec samples=300 lambda=50",
                                  "mitsunaga",
                                  "mitsunaga degree=4 refine-ratios=no",
                                  "robertson",
                                  "gamma" };
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .gamma = 2.2, .noise = 0.3 });

  for (int k = 0; k < COUNT (methods); k++)
    {
      g_autofree char *options = g_strconcat ("response=", methods[k], NULL);
      g_autoptr (LatMerge) merge = merge_of (frames, options);

      assert_near (lat_response_light (&merge->response, 1, 0.5f)
                       / lat_response_light (&merge->response, 1, 0.25f) / 4.595,
                   1, 0.03);
    }
}

CLAIM ("/response/saved-and-loaded-gives-the-same-merge")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.3, .noise = 1 });
  g_autoptr (LatMerge) merge = merge_of (frames, "");
  g_autofree char *options = g_strdup_printf ("response-file='%s'", scratch ("a curve.txt"));

  g_assert_true (lat_response_save (&merge->response, scratch ("a curve.txt"), NULL));

  g_autoptr (LatPicture) before = lat_merge_render (merge, NULL), after = merged (frames, options);
  assert_identical (before, after);
}

CLAIM ("/weights/have-their-published-values")
{
  g_autofree LatResponse *response = g_new (LatResponse, 1);
  double curve[LAT_KNOTS];

  assert_near (lat_weight (LAT_WEIGHTS_TRIANGLE, NULL, 0.25f), 0.5, 1e-6);
  assert_near (lat_weight (LAT_WEIGHTS_HAT, NULL, 0.25f), 0.99976, 1e-5);
  assert_near (lat_weight (LAT_WEIGHTS_GAUSSIAN, NULL, 0.25f), 0.356, 1e-3);
  lat_curve_gamma (curve, 2.2, FALSE);
  lat_response_set (response, curve, NULL);
  assert_near (lat_weight (LAT_WEIGHTS_MITSUNAGA, response, 0.5f), 0.5 / 2.2, 1e-3);
  lat_curve_gamma (curve, 1, FALSE);
  lat_response_set (response, curve, NULL);
  assert_near (lat_weight (LAT_WEIGHTS_MANN_PICARD, response, 0.25f), 0.99976, 1e-3);
}

CLAIM ("/exposure/time-aperture-and-iso-all-count")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
  const LatTags cases[][3] = {
    { { .seconds = 1, .aperture = 8, .iso = 100 },
      { .seconds = 1, .aperture = 8, .iso = 400 },
      { .seconds = 1, .aperture = 8, .iso = 1600 } },
    { { .seconds = 1, .aperture = 16 },
      { .seconds = 1, .aperture = 8 },
      { .seconds = 1, .aperture = 4 } },
    { { .seconds = 1 / 250.0, .has_bias = TRUE },
      { .seconds = 1 / 60.0, .has_bias = TRUE },
      { .seconds = 1 / 15.0, .has_bias = TRUE } },
    { { .has_bias = TRUE, .bias_stops = -2 },
      { .has_bias = TRUE },
      { .has_bias = TRUE, .bias_stops = 2 } },
  };

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.2 });

      for (int j = 0; j < 3; j++)
        frame_at (frames, j)->tags = cases[k][j];

      g_autoptr (LatMerge) merge = merge_of (frames, "");
      assert_steps (merge, 0.06);
      g_assert_cmpstr (merge->notes->str, ==, "");
    }
}

CLAIM ("/exposure/missing-or-wrong-tags-are-measured-and-named")
{
  const double seconds[][3]
      = { { 0, 0, 0 }, { 0, 4, 16 }, { 4, 4, 4 }, { 4, 4, 16 }, { 0.25, 4, 16 }, { 16, 4, 1 } };
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);

  for (int k = 0; k < COUNT (seconds); k++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 0.5 });

      for (int j = 0; j < 3; j++)
        frame_at (frames, j)->tags.seconds = seconds[k][j];

      g_autoptr (LatMerge) merge = merge_of (frames, ""),
                           told = merge_of (frames, "times='-2 0 +2'");
      assert_steps (merge, 0.05);
      g_assert_nonnull (strstr (merge->notes->str, "'frame-2'"));
      assert_steps (told, 1e-9);
      g_assert_cmpstr (told->notes->str, ==, "");
    }
}

CLAIM ("/exposure/what-cannot-be-measured-points-to-times")
{
  g_autoptr (LatPicture) grey = flat_picture (40, 40, 0.2f, 0.2f, 0.2f);
  g_autoptr (GPtrArray) frames = new_frames ();
  GError *error = NULL;

  for (int j = 0; j < 2; j++)
    {
      g_ptr_array_add (frames, lat_studio_shoot (grey, &(LatShutter){ .stops = j ? 8 : -14 }));
      frame_at (frames, j)->tags.seconds = 0;
    }
  g_assert_null (try_merge (frames, "", &error));
  assert_message (&error, "'times'", "frame+8", NULL);
}

CLAIM ("/merge/one-exposure-gains-no-range-and-says-so")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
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
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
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
  g_autoptr (LatPicture) scene = new_scene (241, 159, 2);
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

static void
assert_warp (const LatShot *shot, const LatShutter *shutter, double tolerance)
{
  const double centre_x = (shot->frame->width - 1) / 2.0,
               centre_y = (shot->frame->height - 1) / 2.0,
               turn = shutter->turn_degrees * G_PI / 180;

  for (int corner = 0; corner < 4; corner++)
    {
      const double dx = corner % 2 ? centre_x : -centre_x, dy = corner >= 2 ? centre_y : -centre_y;
      double x, y;

      lat_warp_point (shot->warp, centre_x + dx, centre_y + dy, &x, &y);
      assert_near (x, centre_x + shutter->shift_x + cos (turn) * dx - sin (turn) * dy, tolerance);
      assert_near (y, centre_y + shutter->shift_y + sin (turn) * dx + cos (turn) * dy, tolerance);
    }
}

CLAIM ("/align/finds-300-pixels-and-three-degrees")
{
  const LatShutter shutter
      = { .contrast = 1.2, .noise = 1, .shift_x = 280, .shift_y = -110, .turn_degrees = 3 };
  g_autoptr (LatPicture) scene = new_scene (2100, 1400, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, shutter);
  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2 ghosts=none");

  assert_warp (&merge->shots[2], &shutter, 0.5);
}

CLAIM ("/align/crops-to-what-all-frames-cover-or-fills-the-reference")
{
  g_autoptr (LatPicture) scene = new_scene (640, 480, 1);
  g_autoptr (GPtrArray) frames
      = shoot_three (scene, (LatShutter){ .shift_x = 12, .turn_degrees = 1 });
  g_autoptr (LatPicture) cropped = merged (frames, "reference=2"),
                         whole = merged (frames, "reference=2 crop=no");

  assert_near (cropped->source.width, 640 - 2 * 12 - 8, 3);
  assert_within (cropped, 1e-3f, 10);
  assert_within (whole, 1e-3f, 10);
  g_assert_cmpfloat (stops_apart (whole, scene, 0), <, 0.04);
}

CLAIM ("/align/bitmaps-find-whole-shifts-even-in-dark-frames")
{
  g_autoptr (LatPicture) scene = new_scene (640, 480, 1);

  for (int stops = 0; stops >= -3; stops -= 3)
    {
      const LatShutter shutter = { .stops = stops, .shift_x = 25, .shift_y = -3 };
      g_autoptr (GPtrArray) frames = shoot_three (scene, shutter);
      g_autoptr (LatMerge) merge = merge_of (frames, "align=mtb reference=2");

      assert_warp (&merge->shots[2], &shutter, 0);
    }
}

CLAIM ("/align/flow-finds-half-a-pixel")
{
  g_autoptr (LatPlane) fixed = lat_plane_new (120, 100), moving = lat_plane_new (120, 100);
  LatPlane *flow[2];

  for (int y = 0; y < 100; y++)
    for (int x = 0; x < 120; x++)
      {
        lat_plane_row (fixed, y)[x] = sinf ((float) x / 5) + cosf ((float) y / 4);
        lat_plane_row (moving, y)[x] = sinf (((float) x - 0.5f) / 5) + cosf ((float) y / 4);
      }
  lat_optical_flow (fixed, moving, flow);
  for (int axis = 0; axis < 2; axis++)
    {
      assert_near (lat_plane_at (flow[axis], 60, 50), axis ? 0 : 0.5, 0.05);
      lat_plane_free (flow[axis]);
    }
}

CLAIM ("/align/a-moon-in-a-black-sky-is-left-in-place-and-named")
{
  g_autoptr (LatPicture) sky = flat_picture (640, 480, 1e-5f, 1e-5f, 1e-5f);

  fill_box (sky, 300, 200, 12, 12, 0.2f, 0.2f, 0.2f);

  g_autoptr (GPtrArray) frames = shoot_three (sky, (LatShutter){ .noise = 1 });
  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");
  g_assert_false (merge->shots[0].moved || merge->shots[2].moved);
  g_assert_nonnull (strstr (merge->notes->str, "'frame-2' has too little detail"));
}

CLAIM ("/merge/an-odd-frame-is-refused-by-name")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1),
                         narrow = new_scene (WIDTH - 2, HEIGHT, 1),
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
          *other_size = g_strdup_printf ("'%s' is 358x240", stranger->name);

      replace_frame (frames, odd, lat_frame_ref (stranger));
      g_assert_null (try_merge (frames, "", &error));
      assert_message (&error, other_scene, NULL);
      replace_frame (frames, odd, lat_studio_shoot (narrow, &(LatShutter){ .stops = 2 * odd - 2 }));
      g_assert_null (try_merge (frames, "", &error));
      assert_message (&error, other_size, "360x240", NULL);
    }
}

/* Five frames, in each of which a chequered box stands somewhere else.  TRUTH is the middle one's.
 */
static GPtrArray *
shoot_walker (LatPicture **truth, LatPicture **empty)
{
  GPtrArray *frames = new_frames ();

  *empty = new_scene (WIDTH, HEIGHT, 1);
  for (int j = 0; j < 5; j++)
    {
      g_autoptr (LatPicture) scene = copy_picture (*empty);
      g_autoptr (LatPlane) pattern = random_plane (30, 30, 1);

      for (int i = 0; i < 900; i++)
        fill_box (scene, 70 + 48 * j + i % 30, 40 + i / 30, 1, 1, 0.03f + 0.15f * pattern->data[i],
                  0.02f + 0.2f * pattern->data[i], 0.05f);
      g_ptr_array_add (
          frames, lat_studio_shoot (
                      scene, &(LatShutter){ .stops = 0.5 * j - 3.5, .noise = 0.3, .seed = j }));
      if (j == 2)
        *truth = g_steal_pointer (&scene);
    }
  return frames;
}

static int
count_boxes (const LatPicture *result, const LatPicture *empty, gboolean *faint)
{
  const float unit = pixel (result, 0, 180, 160) / pixel (empty, 0, 180, 160);
  int count = 0;

  *faint = FALSE;
  for (int j = 0; j < 5; j++)
    {
      float share = 0;

      for (int i = 0; i < 400; i++)
        share += pixel (result, 2, 75 + 48 * j + i % 20, 45 + i / 20)
                 / (unit * 400 * pixel (empty, 2, 75 + 48 * j + i % 20, 45 + i / 20));
      count += share < 0.15f;
      *faint |= share >= 0.15f && share < 0.93f;
    }
  return count;
}

CLAIM ("/ghosts/a-walker-is-whole-or-absent")
{
  const struct
  {
    const char *options;
    int least, most;
  } cases[] = { { "ghosts=reference", 1, 1 },
                { "ghosts=flow", 1, 1 },
                { "ghosts=variance", 0, 1 },
                { "ghosts=entropy ghost-strength=0.9", 0, 1 },
                { "ghosts=khan", 0, 0 } };
  g_autoptr (LatPicture) truth = NULL, empty = NULL;
  g_autoptr (GPtrArray) frames = shoot_walker (&truth, &empty);
  g_autoptr (LatPicture) haunted = merged (frames, "ghosts=none"),
                         kept = merged (frames, "reference=3");
  gboolean faint;

  count_boxes (haunted, empty, &faint);
  g_assert_true (faint);
  g_assert_cmpfloat (stops_apart (kept, truth, 0), <, 0.03);
  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) result = merged (frames, cases[k].options);
      const int count = count_boxes (result, empty, &faint);

      g_assert_false (faint);
      g_assert_true (count >= cases[k].least && count <= cases[k].most);
    }
}

CLAIM ("/ghosts/a-still-bracket-keeps-all-its-frames")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 0.5 });

  for (int k = 0; k < 3; k++)
    {
      g_autoptr (LatMerge) merge
          = merge_of (frames, (const char *[]){ "", "ghosts=variance", "ghosts=entropy" }[k]);

      for (int j = 0; j < 3; j += 2)
        g_assert_cmpfloat (merge->shots[j].trust ? lat_plane_mean (merge->shots[j].trust, NULL) : 1,
                           >, 0.95);
    }
}

CLAIM ("/ghosts/entropy-is-in-bits")
{
  g_autoptr (LatPlane) codes = lat_plane_new_filled (20, 20, 0.5f);

  for (int i = 0; i < 200; i++)
    codes->data[i] = (float) ((i + i / 20) % 2);

  g_autoptr (LatPlane) entropy = lat_local_entropy (codes);
  assert_near (lat_plane_at (entropy, 10, 4), 1, 0.002);
  assert_near (lat_plane_at (entropy, 10, 15), 0, 1e-6);
}

CLAIM ("/merge/a-mask-removes-its-frame-even-the-reference")
{
  g_autoptr (LatPicture) truth = NULL, empty = NULL;
  g_autoptr (GPtrArray) frames = shoot_walker (&truth, &empty);
  LatFrame *reference = frame_at (frames, 2);
  gboolean faint;

  reference->mask = memset (g_malloc (WIDTH * HEIGHT), 255, WIDTH * HEIGHT);
  for (int y = 35; y < 75; y++)
    memset (reference->mask + y * WIDTH + 160, 0, 42);

  g_autoptr (LatPicture) result = merged (frames, "reference=3");
  g_assert_cmpint (count_boxes (result, empty, &faint), ==, 0);
  g_assert_false (faint);
}

CLAIM ("/merge/clipped-light-stays-brightest-and-black-stays-black")
{
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);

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
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1),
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
  g_autoptr (LatPicture) scene = new_scene (WIDTH, HEIGHT, 1);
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
