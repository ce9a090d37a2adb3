#include "support.h"

#include "merge/response/recover.h"
#include "merge/response/weights.h"

#define WIDTH 360
#define HEIGHT 240

static void
assert_steps (const LatMerge *merge, double tolerance)
{
  for (int j = 1; j < 3; j++)
    assert_near (merge->shots[j].stops - merge->shots[j - 1].stops, 2, tolerance);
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
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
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
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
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

CLAIM ("/response/keeps-its-shape-in-the-darkest-adobe-rgb-codes")
{
  g_autofree LatResponse *response = g_new (LatResponse, 1);
  double curve[LAT_KNOTS];

  /* A camera whose file codes are light to the power 1 / 1.3.  */
  lat_curve_gamma (curve, 1.3 / 2.2, TRUE);
  lat_response_set (response, curve, NULL);
  for (int code = 2; code < 12; code++)
    assert_near (lat_response_light (response, 1, lat_encode (powf ((float) code / 255, 2.2f)))
                     / pow (code / 255.0, 1.3),
                 1, 0.03);
}

CLAIM ("/exposure/time-aperture-and-iso-all-count")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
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
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);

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

  for (int j = 0; j < 2; j++)
    {
      g_ptr_array_add (frames, lat_studio_shoot (grey, &(LatShutter){ .stops = j ? 8 : -14 }));
      frame_at (frames, j)->tags.seconds = 0;
    }

  g_autoptr (LatMerge) merge = merge_of (frames, "");
  g_assert_nonnull (strstr (merge->notes->str, "'times'"));
}

CLAIM ("/response/each-channel-can-have-its-own-curve")
{
  const double gammas[] = { 1.8, 2.2, 2.6 };
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPicture) shot = copy_picture (scene);

      for (int c = 0; c < 3; c++)
        LAT_EACH (i, shot->rgb[c])
          shot->rgb[c]->data[i]
              = powf (shot->rgb[c]->data[i] * exp2f (2 * (float) j - 2), (float) (2.2 / gammas[c]))
                / exp2f (2 * (float) j - 2);
      g_ptr_array_add (
          frames,
          lat_studio_shoot (
              shot, &(LatShutter){ .stops = 2 * j - 2, .gamma = 2.2, .noise = 0.2, .seed = j }));
    }
  for (int k = 0; k < 2; k++)
    {
      g_autofree char *options = g_strdup_printf (
          "response=%s per-channel=yes times='-2 0 +2' even=no", k ? "mitsunaga" : "debevec");
      g_autoptr (LatMerge) merge = merge_of (frames, options);

      for (int c = 0; c < 3; c++)
        assert_near (log2f (lat_response_light (&merge->response, c, 0.6f)
                            / lat_response_light (&merge->response, c, 0.3f)),
                     gammas[c], 0.1);
    }
}

/* With f (z) = z + c (z^2 - z), the least squares of f (dark) - ratio f (bright) has a closed form.
 * The codes fit no such curve, so the neighbouring pairs alone would give another c.  */
CLAIM ("/response/mitsunaga-minimises-the-error-over-all-pairs")
{
  enum
  {
    N_SAMPLES = 40
  };
  float codes[N_SAMPLES][3];
  double steps[] = { 0, 1, 2 }, stops[] = { 0, 1, 3 }, curve[LAT_KNOTS], products[2] = { 0 },
         squares[2] = { 0 };

  for (int i = 0; i < N_SAMPLES; i++)
    for (int bright = 0; bright < 3; bright++)
      {
        codes[i][bright] = (float) pow ((i + 1.0) / N_SAMPLES * exp2 (stops[bright] - 3), 1 / 2.8);
        for (int dark = 0; dark < bright; dark++)
          {
            const double ratio = exp2 (stops[dark] - stops[bright]), a = codes[i][dark],
                         b = codes[i][bright], linear = a - ratio * b,
                         bent = a * a - ratio * b * b - linear;

            for (int all = bright - dark > 1; all < 2; all++)
              {
                products[all] -= linear * bent;
                squares[all] += bent * bent;
              }
          }
      }
  g_assert_true (lat_recover_mitsunaga (&(LatSamples){ 3, N_SAMPLES, &codes[0][0], NULL, steps }, 2,
                                        FALSE, curve));

  const double z = 128 / 255.0, found = (curve[128] - z) / (z * z - z);

  assert_near (found, products[1] / squares[1], 1e-5);
  g_assert_cmpfloat (fabs (found - products[0] / squares[0]), >, 1e-3);
}
