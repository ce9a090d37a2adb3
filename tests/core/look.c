/* The default picture: its brightness, its shadows and its hues.  */
#include "support.h"

#include "tone/tone.h"
#include "tone/white-balance.h"

#define WIDTH 360
#define HEIGHT 240

/* SCENE shot from FIRST to LAST stops, two apart, merged and tone mapped.  */
static LatPicture *
finished_bracket (const LatPicture *scene, int first, int last)
{
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int stops = first; stops <= last; stops += 2)
    g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = stops,
                                                                     .contrast = 1.2,
                                                                     .noise = 0.5,
                                                                     .seed = 20 + stops }));

  g_autoptr (LatPicture) light = merged (frames, "align=none");
  return run_tool (&lat_tone_tool, light, " ");
}

/* The mean green display level of a square of 20 pixels.  */
static double
level (const LatPicture *picture, int x, int y)
{
  double sum = 0;

  for (int i = 0; i < 400; i++)
    sum += lat_encode (pixel (picture, 1, x + i % 20, y + i / 20));
  return 255 * sum / 400;
}

CLAIM ("/auto/takes-its-brightness-from-the-chosen-exposures")
{
  g_autoptr (LatPicture) scene
      = textured_picture (WIDTH, HEIGHT, 0.15f, 1),
      dark = finished_bracket (scene, -4, 0), usual = finished_bracket (scene, -2, 2),
      bright = finished_bracket (scene, -1, 3), black = flat_picture (WIDTH, HEIGHT, 0, 0, 0);

  g_assert_cmpfloat (levels_apart (dark, black), <, levels_apart (usual, black) - 25);
  g_assert_cmpfloat (levels_apart (bright, black), >, levels_apart (usual, black) + 20);
}

CLAIM ("/auto/white-walls-are-white-beside-a-window")
{
  g_autoptr (LatPicture) room = textured_picture (WIDTH, HEIGHT, 0.08f, 1);

  fill_box (room, 0, 0, WIDTH, 180, 0.55f, 0.55f, 0.55f);
  fill_box (room, 200, 30, 90, 50, 5, 5, 5);
  fill_box (room, 200, 80, 90, 40, 2, 2.5f, 2);

  g_autoptr (LatPicture) result = finished_bracket (room, -4, 2);
  g_assert_cmpfloat (level (result, 60, 60), >, 180);
  g_assert_cmpfloat (level (result, 235, 90), <, level (result, 235, 45) - 8);
}

CLAIM ("/auto/extra-dark-frames-do-not-darken-the-picture")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1),
                         three = finished_bracket (scene, -2, 2),
                         six = finished_bracket (scene, -8, 2);

  g_assert_cmpfloat (levels_apart (three, six), <, 4);
}

CLAIM ("/auto/the-tags-name-the-metered-frame")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 5; j++)
    {
      g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2 }));
      frame_at (frames, j)->tags.has_bias = TRUE;
      frame_at (frames, j)->tags.bias_stops = 2 * j - 2;
    }

  g_autoptr (LatPicture) light = merged (frames, "reference=2");
  assert_near (light->facts.grey, LAT_MIDDLE_GREY, 0.005);
}

CLAIM ("/auto/a-figure-against-a-window-is-well-lit")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 1.2f, 1);

  fill_box (scene, 120, 60, 110, 180, 0.035f, 0.025f, 0.02f);
  fill_box (scene, 120, 200, 110, 40, 0.004f, 0.004f, 0.004f);

  g_autoptr (LatPicture) result = finished_bracket (scene, -2, 2);
  g_assert_cmpfloat (level (result, 165, 120), >, 75); /* the normal frame has it at 33 */
  g_assert_cmpfloat (level (result, 30, 30), <, 235);
}

/* Oklab's hue in degrees, and its chroma (Ottosson, 2020).  */
static double
hue_of (const float rgb[3], double *chroma)
{
  const double l = cbrt (0.41222 * rgb[0] + 0.53633 * rgb[1] + 0.05145 * rgb[2]),
               m = cbrt (0.2119 * rgb[0] + 0.6807 * rgb[1] + 0.1074 * rgb[2]),
               s = cbrt (0.0883 * rgb[0] + 0.28172 * rgb[1] + 0.62998 * rgb[2]);
  const double a = 1.978 * l - 2.42859 * m + 0.45059 * s,
               b = 0.0259 * l + 0.78277 * m - 0.80868 * s;

  *chroma = hypot (a, b);
  return atan2 (b, a) * 180 / G_PI;
}

CLAIM ("/colour/every-hue-goes-from-dark-to-white-as-the-eye-expects")
{
  /* The hue may turn by so many degrees.  Warm ones turn toward yellow and never toward pink; blue
   * ones never toward lilac.  */
  const struct
  {
    float rgb[3];
    double least, most;
  } hues[] = { { { 1, 0.03f, 0.02f }, -8, 40 }, { { 1, 0.25f, 0.04f }, -5, 45 },
               { { 1, 0.55f, 0.1f }, -5, 25 },  { { 0.1f, 1, 0.1f }, -8, 8 },
               { { 0.1f, 0.8f, 1 }, -15, 5 },   { { 0.2f, 0.42f, 1 }, -25, 4 },
               { { 0.03f, 0.06f, 1 }, -30, 8 }, { { 1, 0.1f, 0.8f }, -15, 10 } };
  const char *const operators[] = { "auto", "reinhard", "drago" };

  for (int k = 0; k < COUNT (hues) * COUNT (operators); k++)
    {
      const float *rgb = hues[k % COUNT (hues)].rgb,
                  luminance = 0.2126f * rgb[0] + 0.7152f * rgb[1] + 0.0722f * rgb[2];
      g_autoptr (LatPicture) sweep = flat_picture (200, 8, 0, 0, 0);
      double chroma, richest = 0, last = 0;
      const double own = hue_of (rgb, &chroma);

      for (int x = 0; x < 200; x++)
        {
          const float gain = exp2f ((float) x / 14 - 6) / luminance;

          fill_box (sweep, x, 0, 1, 8, gain * rgb[0], gain * rgb[1], gain * rgb[2]);
        }

      g_autoptr (LatPicture) result = run_tool (
          &lat_tone_tool, sweep, "operator=%s auto-exposure=no", operators[k / COUNT (hues)]);
      for (int x = 0; x < 200; x++)
        {
          const float shown[]
              = { pixel (result, 0, x, 4), pixel (result, 1, x, 4), pixel (result, 2, x, 4) };
          const double turn = remainder (hue_of (shown, &chroma) - own, 360),
                       sum = shown[0] + shown[1] + shown[2];

          /* Shadows turn a little toward their strongest channel, as a camera's do.  */
          if (chroma > 0.03 && lat_max3 (shown[0], shown[1], shown[2]) > 0.6f
              && (turn < hues[k % COUNT (hues)].least || turn > hues[k % COUNT (hues)].most))
            g_error ("hue %d turns by %.1f degrees at column %d", k % COUNT (hues), turn, x);
          g_assert_true (rgb[1] > rgb[0] || shown[1] <= shown[0] + 1e-3); /* never lime */
          g_assert_cmpfloat (sum, >, last - 0.02);
          last = sum;
          richest = fmax (richest, chroma);
        }
      g_assert_cmpfloat (richest, >, 0.07);
      g_assert_cmpfloat (last, >, 2.5);
    }
}

CLAIM ("/auto/a-clipped-sun-is-the-brightest-thing")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (WIDTH, HEIGHT, 1),
                         result = finished_bracket (scene, -2, 2);
  gsize sun = 0;
  float low, high;

  LAT_EACH (i, scene->rgb[1])
    sun = scene->rgb[1]->data[i] > scene->rgb[1]->data[sun] ? i : sun;
  lat_plane_range (result->rgb[2], &low, &high);
  g_assert_cmpfloat (result->rgb[2]->data[sun + 2 * WIDTH], >, 0.93 * high);
  g_assert_cmpfloat (high, >, 0.95);
}

CLAIM ("/auto/takes-a-pin-of-version-1.1")
{
  g_autoptr (LatPicture) scene
      = lat_studio_scene (WIDTH, HEIGHT, 1),
      result = run_tool (
          &lat_tone_tool, scene,
          "pin='average:-2.58313 floor:-5.47932 low:-3.22202 median:-0.591387 high:3.67739 "
          "peak:4.23014 night:0 clipped:0 white:3.64235 richness:1.2 lit:1.9948 middle:-0.362029 "
          "lone:0 anchor:-2.31561 haze:0.0162908 gain:1.06925 cut:0 noise:-21.3818'"),
      black = flat_picture (WIDTH, HEIGHT, 0, 0, 0);

  /* That version gave this scene a mean level of about 105.  */
  assert_near (levels_apart (result, black), 105, 10);
}

CLAIM ("/balance/the-picker-and-neutral-walls-take-a-cast-off")
{
  g_autoptr (LatPicture) room = flat_picture (96, 64, 0.5f, 0.42f, 0.3f);

  fill_box (room, 0, 44, 96, 20, 0.02f, 0.05f, 0.1f);

  const LatBalance picked = lat_balance_at (room, 0.5, 0.2);
  g_autofree char *by_hand
      = g_strdup_printf ("temperature=%.3f tint=%.3f", picked.temperature, picked.tint);
  const char *const options[] = { by_hand, "neutralise=1" };

  for (int k = 0; k < COUNT (options); k++)
    {
      g_autoptr (LatPicture) result = run_tool (&lat_tone_tool, room, "%s", options[k]);

      for (int c = 0; c < 3; c += 2)
        assert_near (pixel (result, c, 48, 10) / pixel (result, 1, 48, 10), 1, 0.02);
    }
}

CLAIM ("/balance/the-warmth-of-a-look-adds-to-the-white-balance")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (96, 64, 1),
                         both = run_tool (&lat_tone_tool, scene, "temperature=0.25 warmth=0.5"),
                         one = run_tool (&lat_tone_tool, scene, "temperature=0.75");

  assert_identical (both, one);
}
