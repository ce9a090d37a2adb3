/* Framing a picture, and delivering it.  */
#include "bracket/load.h"
#include "image/view.h"
#include "support.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#define WIDTH 600
#define HEIGHT 400

/* A dim ground, with a thin bright line where DISTANCE is 0.  */
static GPtrArray *
shoot_line (double (*distance) (double x, double y, double amount), double amount,
            LatShutter shutter)
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.02f, 1);

  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      for (int c = 0; c < 3; c++)
        lat_plane_row (scene->rgb[c], y)[x]
            += 1.5f
               * (float) exp (
                   -pow (distance (x - (WIDTH - 1) / 2.0, y - (HEIGHT - 1) / 2.0, amount), 2) / 6);
  return shoot_three (scene, shutter);
}

/* Where the line crosses the column, or with UPRIGHT the row, that lies SHARE of the way along.  */
static double
crossing (const LatPicture *picture, double share, gboolean upright)
{
  const int at = (int) (share * (upright ? picture->source.height : picture->source.width));
  double sum = 0, weight = 0;

  for (int i = 0; i < (upright ? picture->source.width : picture->source.height); i++)
    {
      const double light = pow (pixel (picture, 1, upright ? i : at, upright ? at : i), 4);

      sum += i * light;
      weight += light;
    }
  return sum / weight;
}

static double
horizon (double x, double y, double degrees)
{
  return y * cos (degrees * G_PI / 180) - x * sin (degrees * G_PI / 180);
}

CLAIM ("/framing/an-angle-levels-a-horizon-and-leaves-no-empty-corner")
{
  for (int degrees = 3; degrees > -30; degrees -= 28)
    {
      g_autoptr (GPtrArray) frames
          = shoot_line (horizon, degrees, (LatShutter){ .shift_x = 4, .turn_degrees = 0.5 });
      g_autofree char *options = g_strdup_printf ("angle=%d reference=2", degrees);
      g_autoptr (LatMerge) merge = merge_of (frames, options);
      g_autoptr (LatPicture) level = lat_merge_render (merge, NULL);
      double nearest = 1;

      assert_near (crossing (level, 0.05, FALSE), crossing (level, 0.95, FALSE), 0.3);
      for (int corner = 0; corner < 4; corner++)
        {
          double x = corner & 1 ? level->source.width : 0,
                 y = corner & 2 ? level->source.height : 0;

          lat_merge_locate (merge, &x, &y);
          nearest = fmin (nearest, fmin (fmin (x, 1 - x), fmin (y, 1 - y)));
        }
      assert_near (nearest, 0.01, 0.012); /* inside, and no smaller than the other frames make it */
    }
}

/* The wall of a building, from a camera that points up by DEGREES.  */
static double
leaning_wall (double x, double y, double degrees)
{
  return x - 180 * (1 + y * tan (degrees * G_PI / 180) / (0.65 * hypot (WIDTH, HEIGHT)));
}

CLAIM ("/framing/verticals-sets-a-leaning-wall-upright")
{
  g_autoptr (GPtrArray) frames = shoot_line (leaning_wall, 15, (LatShutter){ 0 });
  g_autoptr (LatPicture) leaning = merged (frames, ""), upright = merged (frames, "verticals=15");

  g_assert_cmpfloat (crossing (leaning, 0.9, TRUE) - crossing (leaning, 0.1, TRUE), >, 25);
  assert_near (crossing (upright, 0.9, TRUE), crossing (upright, 0.1, TRUE), 0.3);
}

CLAIM ("/framing/an-area-is-those-pixels-of-the-whole-and-strokes-keep-their-place")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_autoptr (LatPicture) whole = merged (frames, ""),
                         part = merged (frames, "area='0.25 0.1 0.75 0.6'");
  const LatView view = lat_view_of (whole, NULL);
  g_autoptr (LatPicture) wanted = lat_view_crop (&view, 150, 40, 300, 200, NULL);
  g_autoptr (LatMerge) turned
      = merge_of (frames, "angle=10 area='0.1 0.1 1 1' strokes='1 0.02 0.6 0.3'");
  const LatPlane *painted = turned->shots[0].painted;
  GError *error = NULL;

  g_assert_cmpfloat (stops_apart (part, wanted, 0), <, 0.002);
  for (int y = 0; y < turned->source.height; y++)
    for (int x = 0; x < turned->source.width; x++)
      {
        double u = x + 0.5, v = y + 0.5;

        lat_merge_locate (turned, &u, &v);

        const double away = hypot (WIDTH * (u - 0.6), HEIGHT * (v - 0.3));
        if (away < 7 || away > 14)
          assert_near (lat_plane_at (painted, x + turned->canvas.left, y + turned->canvas.top),
                       away < 7, 1e-4);
      }
  for (int k = 0; k < 4; k++)
    {
      g_assert_null (try_merge (frames,
                                (const char *[]){ "area='0 0 1'", "area='0.5 0 0.5 1'",
                                                  "area='0 0 1 2'", "area='0 0 1 1 1'" }[k],
                                &error));
      assert_message (&error, "'area'", NULL);
    }
}

/* A line 150 pixels above the middle, by Lensfun's figures for the lens at 18 mm.  */
static double
barrelled (double x, double y, double unused G_GNUC_UNUSED)
{
  const double seen = hypot (x, y) / 200;
  double r = seen;

  for (int k = 0; k < 8; k++)
    r = seen / (((0.00644 * r - 0.01245) * r - 0.0348) * r + 1.04081);
  return y * r / seen + 150;
}

CLAIM ("/framing/a-known-lens-is-corrected-and-an-unknown-one-gets-a-note")
{
  g_autoptr (GPtrArray) frames = shoot_line (barrelled, 0, (LatShutter){ 0 });

#ifndef LAT_HAS_LENSFUN
  g_test_skip ("This build has no Lensfun");
  return;
#endif
  for (int kind = 0; kind < 4; kind++)
    {
      for (int j = 0; j < 3; j++)
        {
          LatFrame *frame = frame_at (frames, j);

          frame->is_raw = kind == 2;
          frame->tags.make = "Canon";
          frame->tags.model = "Canon EOS 550D";
          frame->tags.lens = kind == 3 ? "Bottle 17.5mm" : "EF-S18-55mm f/3.5-5.6 IS";
          frame->tags.focal_length = 18;
        }

#ifdef __SANITIZE_ADDRESS__
      /* Lensfun loses a path as it first reads its database.  */
      __lsan_disable ();
      lat_find_lens_profile (frame_at (frames, 0), &(LatLensProfile){ 0 });
      __lsan_enable ();
#endif

      g_autoptr (LatMerge) merge = merge_of (frames, kind % 2 ? "lens=yes" : "");
      g_autoptr (LatPicture) result = lat_merge_render (merge, NULL);
      const double bow = fabs ((crossing (result, 0.08, FALSE) + crossing (result, 0.92, FALSE)) / 2
                               - crossing (result, 0.5, FALSE));

      g_assert_true (kind == 1 || kind == 2
                         ? bow < 1 && lat_shading_at (&merge->canvas.shading, 1, 0, 0) > 1.1
                         : bow > 3);
      g_assert_true ((strstr (merge->notes->str, "'Bottle 17.5mm'") != NULL) == (kind == 3));
    }
}

static const char *
delivered (const char *options, const char *extension)
{
  static int count;
  g_autofree char *folder = g_strdup_printf ("delivered%d", ++count);

  if (count == 1)
    shoot_onto (&(Card){ .folder = "bracket" }, 1, "-6 -4 -2 0 2");
  g_assert_cmpint (run_batch ("bracket", folder, options, NULL, NULL).n_written, ==, 1);
  g_assert_cmpint (run_batch ("bracket", folder, options, NULL, NULL).n_skipped, ==, 1);
  return scratch ("%s/1.%s", folder, extension);
}

CLAIM ("/export/size-limits-the-long-side-and-never-enlarges")
{
  g_autoptr (LatPicture) small = opened (delivered ("format=tiff size=60", "tiff")),
                         full = opened (delivered ("format=tiff size=5000", "tiff"));

  g_assert_true (small->source.width == 60 && small->source.height == 40
                 && full->source.width == 150);
  g_assert_cmpfloat (levels_apart (small, lat_picture_resized (full, 60, 40)), <, 0.05);
}

CLAIM ("/export/each-colour-space-has-its-own-numbers-for-the-same-colours")
{
  static const char *const spaces[] = { "p3", "adobe", "prophoto" };
  g_autoptr (LatPicture) plain = opened (delivered ("format=tiff space=srgb", "tiff"));

  for (int k = 0; k < COUNT (spaces); k++)
    {
      g_autofree char *options = g_strconcat ("format=tiff space=", spaces[k], NULL);
      g_autoptr (LatFile) file = lat_file_inspect (delivered (options, "tiff"), NULL);
      g_autoptr (LatPicture) shown = opened (file->path),
                             stored = lat_file_load_picture (file, NULL, &(LatStorage){ 0 }, NULL);

      g_assert_cmpfloat (levels_apart (shown, plain), <, 0.1);
      g_assert_false (lat_space_same_primaries (stored->source.space, lat_srgb ()));
      g_assert_true (k == 0
                     || lat_space_same_primaries (stored->source.space,
                                                  babl_space (k == 1 ? "Adobish" : "ProPhoto")));
    }
}

CLAIM ("/export/radiance-and-float-tiff-hold-the-merged-light")
{
  g_autoptr (LatPicture) exr = opened (delivered ("format=exr", "exr")),
                         radiance = opened (delivered ("format=hdr", "hdr")),
                         tiff = opened (delivered ("format=float-tiff", "tif"));

  g_assert_cmpfloat (lat_picture_luminance_percentile (tiff, 100), >, 4);
  g_assert_cmpfloat (stops_apart (radiance, exr, 0), <, 0.01); /* mantissas of 8 bits */
  g_assert_cmpfloat (stops_apart (tiff, exr, 0), <, 1e-4);
}

CLAIM ("/export/an-avif-has-the-picture-s-mid-tones-and-lights-within-the-headroom")
{
  GError *error = NULL;

  if (!lat_check_encoder (LAT_FORMAT_HEIF, NULL))
    {
      g_assert_null (lat_batch_options_parse ("format=avif", &error));
      assert_message (&error, "'format=avif'", NULL);
      return;
    }

  g_autoptr (LatPicture) ordinary = opened (delivered ("format=tiff", "tiff")),
                         bright = opened (delivered ("format=avif headroom=2 quality=100", "avif"));
  assert_near (lat_picture_luminance_percentile (bright, 30)
                   / lat_picture_luminance_percentile (ordinary, 30),
               1, 0.03);
  assert_near (lat_picture_luminance_percentile (bright, 100), 3, 1.1);
}

CLAIM ("/export/a-jpeg-of-many-bands-is-whole-and-the-same-on-any-number-of-threads")
{
  g_autoptr (LatPicture) small = textured_picture (10, 160, 0.2f, 1);
  LatPicture *scene = lat_picture_resized (small, 75, 1203);

  for (int quality = 85; quality <= 95; quality += 10)
    {
      for (int threads = 1; threads <= 3; threads += 2)
        {
          set_threads (threads);
          g_assert_true (lat_export (&scene->source, scratch ("%d.jpg", threads),
                                     &(LatExport){ .quality = quality, .mark = "abc" }, NULL,
                                     NULL));
        }

      g_autoptr (GBytes) one = lat_file_map (scratch ("1.jpg"), NULL),
                         three = lat_file_map (scratch ("3.jpg"), NULL);
      g_autoptr (LatPicture) found = opened (scratch ("3.jpg"));
      g_assert_true (g_bytes_equal (one, three));
      g_assert_cmpfloat (levels_apart (found, scene), <, 1.5);
    }
}
