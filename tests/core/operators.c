/* Each operator against its formula or its defining property.  */
#include "support.h"

#include "tone/ciecam02.h"
#include "tone/colour.h"
#include "tone/sprays.h"
#include "tone/tone.h"
#include "tone/windows.h"

/* What a flat picture of LIGHT becomes when 0.18 is taken as the average.  */
static float
map_grey (const char *options, float light)
{
  g_autoptr (LatPicture) grey
      = flat_picture (8, 8, light, light, light),
      result = run_tool (&lat_tone_tool, grey, "auto-exposure=no anchor=no operator=%s", options);

  assert_near (pixel (result, 0, 4, 4), pixel (result, 2, 4, 4), 1e-3);
  return pixel (result, 1, 4, 4);
}

CLAIM ("/operators/give-the-values-of-their-formulas")
{
  const struct
  {
    const char *options;
    float light, display;
  } cases[] = {
    { "reinhard key=0.18 white=2", 1, 0.625f },
    { "reinhard key=0.18 white=2", 2, 1 },
    { "reinhard-local", 0.18f, 0.1525f },
    { "flash", 0.18f, 1 / 11.0f },
    { "storm a=10", 0.18f, 1 / 11.0f },
    { "hejl", 0.18f, 0.2254f },
    { "hejl", 0.003f, 0 },
    { "hable", 0.18f, 0.1283f },
    { "hable constants=first", 0.18f, 0.2040f },
    { "hable a=0.22 b=0.3 e=0.01", 0.18f, 0.2040f },
    { "hejl b=0.05 c=2.3 black=0", 0.18f, 0.0767f }, /* (0.2099 / 0.6749)^2.2 */
    { "aces", 0.18f, 0.2131f },
    { "aces", 1, 0.7634f },
    { "agx", 0.18f, 0.2145f },
    { "drago pin=peak:6.64386", 0.18f, 0.2229f },
    { "drago pin=peak:6.64386", 18, 1 },
    { "reinhard-devlin", 0.18f, 0.5f },
    { "reinhard-devlin light-adaptation=1", 0.72f, 0.6464f }, /* 4 / (4 + 4^0.565) */
    { "puma r=0.5", 0.18f,
      0.3432f }, /* y = 0.3362 is its own illumination: (y^1.5 + 1 - y^0.5)^2.2 */
  };

  for (int k = 0; k < COUNT (cases); k++)
    assert_near (map_grey (cases[k].options, cases[k].light), cases[k].display,
                 2e-3); /* the table's spacing, at a corner */
}

CLAIM ("/operators/a-flat-picture-is-mid-grey")
{
  g_autoptr (LatPicture) grey = flat_picture (40, 30, 5, 5, 5),
                         automatic = run_tool (&lat_tone_tool, grey, " "),
                         fused = run_tool (&lat_tone_tool, grey, "operator=fusion");

  assert_near (255 * lat_encode (pixel (automatic, 1, 9, 9)), 118, 1);
  assert_near (pixel (fused, 1, 9, 9), 0.18, 0.002);
}

CLAIM ("/operators/global-ones-keep-tones-in-order")
{
  const char *const names[] = { "reinhard", "flash",           "hejl",     "hable", "aces", "agx",
                                "drago",    "reinhard-devlin", "mantiuk08" };
  g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1);

  for (int x = 0; x < 300; x++)
    fill_box (scene, x, 0, 1, 1, exp2f ((float) x / 15 - 10), exp2f ((float) x / 15 - 10),
              exp2f ((float) x / 15 - 10));
  for (int k = 0; k < COUNT (names); k++)
    {
      g_autoptr (LatPicture) result = run_tool (&lat_tone_tool, scene, "operator=%s", names[k]);

      for (int x = 1; x < 300; x++)
        g_assert_cmpfloat (pixel (result, 1, x, 0), >=, pixel (result, 1, x - 1, 0) - 1e-5f);
      g_assert_cmpfloat (pixel (result, 1, 299, 0) - pixel (result, 1, 0, 0), >, 0.85);
    }
}

/* Two walls STOPS apart, with stripes a fifth of a stop deep.  */
static LatPicture *
walls (float stops)
{
  LatPicture *picture = flat_picture (512, 256, 1, 1, 1);

  for (int i = 0; i < 2 * 256; i++)
    {
      const float light = exp2f ((float) (i % 2) * stops + (i / 4 % 2 ? 0.2f : 0));

      fill_box (picture, i % 2 * 256, i / 2, 256, 1, light, light, light);
    }
  return picture;
}

static float
stops_between (const LatPicture *picture, int x, int y, int other_x, int other_y)
{
  return log2f (pixel (picture, 1, other_x, other_y) / pixel (picture, 1, x, y));
}

CLAIM ("/operators/local-ones-shrink-the-lighting-and-keep-the-texture")
{
  const struct
  {
    const char *options;
    float edge, tolerance;
  } cases[] = {
    { "durand", 4.91f, 0.1f }, /* log2 of its contrast */
    { "local-laplacian alpha=1 beta=0.3", 3.5f,
      0.5f },                     /* from beta times 10, to sigma + beta (10 - sigma) */
    { "krawczyk", 7.55f, 0.15f }, /* each wall is 1 / (1 + exp (-1/2)) in its own framework */
    { "fattal beta=0.9", 3, 2 },
    { "mantiuk06", 4, 3 },
  };
  g_autoptr (LatPicture) scene = walls (10);

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) result
          = run_tool (&lat_tone_tool, scene, "anchor=no resolution=full exposure=-4 operator=%s",
                      cases[k].options);

      assert_near (stops_between (result, 60, 128, 450, 128), cases[k].edge, cases[k].tolerance);
      assert_near (stops_between (result, 60, 128, 60, 130), 0.2, 0.06);
    }
}

CLAIM ("/operators/at-their-neutral-settings-only-rescale")
{
  const char *const neutral[]
      = { "fattal beta=1", "mantiuk06 factor=1", "local-laplacian alpha=1 beta=1",
          "durand contrast=200", "krawczyk" };
  g_autoptr (LatPicture) scene = walls (2);

  for (int k = 0; k < COUNT (neutral); k++)
    {
      g_autoptr (LatPicture) result = run_tool (
          &lat_tone_tool, scene, "anchor=no resolution=full exposure=-1 operator=%s", neutral[k]);

      g_assert_cmpfloat (stops_apart (result, scene, 0), <, 0.005);
    }
}

CLAIM ("/operators/windows-with-one-slope-give-a-linear-map")
{
  g_autoptr (LatPlane) light = random_plane (40, 30, 1),
                       guidance = lat_plane_new_filled (40, 30, 0.4f),
                       solution = lat_solve_windows (light, guidance, 0.1f);

  lat_plane_scale (light, 0.4f,
                   lat_plane_mean (solution, NULL) - 0.4f * lat_plane_mean (light, NULL));
  g_assert_cmpfloat (largest_difference (light, solution), <, 0.005);
}

CLAIM ("/operators/mantiuk08-spends-no-range-on-tones-that-are-absent")
{
  g_autoptr (LatPicture) scene = walls (12),
                         result = run_tool (&lat_tone_tool, scene, "operator=mantiuk08 anchor=no");

  g_assert_cmpfloat (stops_between (result, 60, 128, 450, 128), <, 9);
  g_assert_cmpfloat (stops_between (result, 60, 128, 60, 130), >, 0.15);
}

CLAIM ("/operators/ferradans-follows-weber-and-fechner")
{
  /* Its semi-saturation is 10^(1.9 - 0.37 (4 + 2)) of the typical light, and there the code is
   * ln 16.85 / ln 1586.  */
  assert_near (lat_encode (map_grey ("ferradans strength=0 pin='typical:0 black:0 white:1 "
                                     "mean0:0.383 mean1:0.383 mean2:0.383'",
                                     0.18f * 0.4786f)),
               0.383, 2e-3);
}

CLAIM ("/auto/has-no-halo-at-an-eight-stop-edge")
{
  g_autoptr (LatPicture) scene = walls (8), result = run_tool (&lat_tone_tool, scene, " ");

  for (int x = 4; x < 240; x++)
    {
      assert_near (255 * lat_encode (pixel (result, 1, 255 - x, 128)),
                   255 * lat_encode (pixel (result, 1, 16, 128)), 8);
      assert_near (255 * lat_encode (pixel (result, 1, 256 + x, 128)),
                   255 * lat_encode (pixel (result, 1, 496, 128)), 8);
    }
}

CLAIM ("/auto/night-stays-night-and-snow-stays-white")
{
  g_autoptr (LatPicture) night = walls (0.5f), snow = walls (0.1f), dim = walls (2);

  fill_box (night, 300, 100, 30, 30, 4000, 4000, 4000);
  fill_box (snow, 300, 100, 60, 120, 0.08f, 0.08f, 0.08f);
  dim->facts.candelas = 0.01;

  g_autoptr (LatPicture) dark = run_tool (&lat_tone_tool, night, " "),
                         bright = run_tool (&lat_tone_tool, snow, " "),
                         metered = run_tool (&lat_tone_tool, dim, " ");
  g_assert_cmpfloat (255 * lat_encode (pixel (dark, 1, 60, 128)), <, 75);
  g_assert_cmpfloat (255 * lat_encode (pixel (dark, 1, 315, 115)), >, 250);
  g_assert_cmpfloat (255 * lat_encode (pixel (bright, 1, 60, 128)), >, 175);
  g_assert_cmpfloat (255 * lat_encode (pixel (metered, 1, 60, 128)), <, 60);
}

CLAIM ("/auto/a-clipped-window-is-white-and-the-room-stays-lit")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (360, 240, 1);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] = lat_min (6 * scene->rgb[c]->data[i], 1);

  g_autoptr (LatPicture) result = run_tool (&lat_tone_tool, scene, " ");
  for (int x = 100; x < 260; x += 10)
    {
      g_assert_cmpfloat (pixel (scene, 2, x, 50), ==, 1);
      g_assert_cmpfloat (255 * lat_encode (pixel (result, 1, x, 50)), >, 250);
    }
  assert_near (255 * lat_encode (pixel (result, 0, 60, 225)), 128, 64);
}

CLAIM ("/colour/forms-have-their-published-values")
{
  const struct
  {
    LatColourForm form;
    float saturation, red;
  } cases[] = { { LAT_COLOUR_RATIO, 1, 0.5f },
                { LAT_COLOUR_POWER, 0.5f, 0.354f },
                { LAT_COLOUR_LINEAR, 0.5f, 0.375f } };

  for (int k = 0; k < COUNT (cases); k++)
    {
      LatSpan span = { .rgb = { { 2 }, { 1 }, { 1 } }, .count = 1 };

      lat_restore_colour (&span, cases[k].form, &(float){ 1 }, &(float){ 0.25f },
                          &cases[k].saturation);
      assert_near (span.rgb[0][0], cases[k].red, 1e-3);
    }
  assert_near (lat_saturation_for_slope (LAT_COLOUR_POWER, 0.5f), 0.730, 1e-3);
  assert_near (lat_saturation_for_slope (LAT_COLOUR_LINEAR, 0.5f), 0.807, 1e-3);
}

CLAIM ("/stages/exposure-gamma-and-expansion-follow-their-formulas")
{
  /* With a white of 1 the photographic curve is the identity.  */
  assert_near (map_grey ("reinhard key=0.18 white=1 exposure=1", 0.18f), 0.36, 1e-3);
  assert_near (lat_encode (map_grey ("reinhard key=0.18 white=1 gamma=2", 0.25f)), 0.5, 1e-3);
  assert_near (map_grey ("reinhard key=0.18 white=1 expand=blend", 0.5f), 0.5 * 1.25, 1e-3);
  assert_near (map_grey ("reinhard key=0.18 white=1 expand=highlights exposure=-2", 0.75f),
               0.75 * 2.75 / 4, 1e-3);
}

/* Of 5 points that two neighbours have between them, 3 are shared, so 3 in 5 have one maximum.  */
CLAIM ("/operators/puma-s-sprays-remember-all-but-one-point")
{
  g_autoptr (LatPlane) codes = random_plane (200, 200, 1);
  int n_same = 0;

  for (int x = 0; x < 200; x++)
    lat_plane_row (codes, 100)[x] = 1e-3f;

  g_autoptr (LatPlane) lightness = lat_memory_sprays (codes, 280, 4);
  for (int x = 1; x < 200; x++)
    n_same += lat_plane_at (lightness, x, 100) == lat_plane_at (lightness, x - 1, 100);
  assert_near (n_same / 199.0, 0.6, 0.1);
}

CLAIM ("/operators/shan-as-published-colours-by-schlick-and-cuts-half-a-percent")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, 1);
  g_autoptr (LatPicture) result
      = run_tool (&lat_tone_tool, scene, "operator=shan form=paper s=0.4 resolution=full");
  int n_black = 0, n_white = 0;

  LAT_EACH (i, scene->rgb[0])
    {
      const float most
          = lat_max3 (result->rgb[0]->data[i], result->rgb[1]->data[i], result->rgb[2]->data[i]);

      n_black += most < 1e-6f;
      n_white += most > 0.9999f;
      if (most > 0.01f)
        assert_near (lat_encode (result->rgb[2]->data[i]) / lat_encode (result->rgb[0]->data[i]),
                     powf (scene->rgb[2]->data[i] / scene->rgb[0]->data[i], 0.4f), 2e-3);
    }
  assert_near (n_black, 75, 5);
  assert_near (n_white, 75, 5);
}

CLAIM ("/operators/ciecam02-has-its-published-values-and-inverts")
{
  const LatViewing usual = lat_viewing (100, 20, LAT_SURROUND_AVERAGE),
                   dark = lat_viewing (20, 20, LAT_SURROUND_DARK);
  const float colour[] = { 3, 1, 0.2f };
  float responses[3], back[3];

  assert_near (usual.level, 0.7937 * 0.2, 1e-4);
  assert_near (usual.alpha, 0.665, 1e-3);
  assert_near (dark.level, 0.4642 * 0.2, 1e-4);
  lat_cone_responses (usual.level, colour, responses);
  lat_light_of_responses (usual.level, responses, back);
  for (int c = 0; c < 3; c++)
    assert_near (back[c], colour[c], 2e-3);
}

/* With anchor=no nothing follows the way back but a factor, so the ends are the scene's own.  */
CLAIM ("/operators/zipa-as-published-brings-the-ends-together-and-compresses-between")
{
  g_autoptr (LatPicture) scene = textured_picture (150, 100, 1, 1);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] *= i % 150 < 120 ? 1 : 200;

  g_autoptr (LatPicture) result
      = run_tool (&lat_tone_tool, scene, "operator=zipa form=paper anchor=no resolution=full"),
      dim
      = run_tool (&lat_tone_tool, scene,
                  "operator=zipa form=paper anchor=no resolution=full surround=dark background=90");
  const float white = lat_picture_luminance_percentile (scene, 99.5);

  assert_near (log2f (lat_picture_luminance_percentile (result, 0.5) * white
                      / lat_picture_luminance_percentile (scene, 0.5)),
               0, 0.3);
  g_assert_cmpfloat (lat_picture_luminance_percentile (result, 50), >,
                     2 * lat_picture_luminance_percentile (scene, 50) / white);
  g_assert_cmpfloat (levels_apart (result, dim), >, 0.005);
}

CLAIM ("/operators/fusion-centres-a-narrow-scene-on-middle-grey")
{
  g_autoptr (LatPicture) scene = flat_picture (64, 64, 1, 1, 1);

  fill_box (scene, 0, 0, 64, 8, 2, 2, 2);

  g_autoptr (LatPicture) result
      = run_tool (&lat_tone_tool, scene, "operator=fusion resolution=full");
  assert_near (sqrtf (pixel (result, 1, 32, 2) * pixel (result, 1, 32, 60)), 0.18, 0.003);
}
