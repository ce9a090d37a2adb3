/* Properties that every operator must have.  */
#include "support.h"

#include "image/view.h"
#include "tone/tone.h"

#define TONE (&lat_tone_tool)

/* The sanitizers are ten times slower, so there the large scenes each take a share of the
 * operators.  */
#ifdef __SANITIZE_ADDRESS__
#define OPERATOR_STRIDE 7
#else
#define OPERATOR_STRIDE 1
#endif

static void
for_each_operator (void (*check) (const char *name, LatPicture *scene), int width, int height)
{
  g_autoptr (LatPicture) scene = lat_studio_scene (width, height, 1);

  for (int i = 0; TONE->table.variants[i]; i++)
    if (width < 100 || (i + width) % OPERATOR_STRIDE == 0)
      check (TONE->table.variants[i]->name, scene);
}

static void
check_invariance (const char *name, LatPicture *scene)
{
  g_autoptr (LatPicture) brighter = copy_picture (scene),
                         wide = picture_in_space (scene, babl_space ("ProPhoto"));

  for (int c = 0; c < 3; c++)
    lat_plane_scale (brighter->rgb[c], 1000, 0);
  set_threads (1);
  g_autoptr (LatPicture) plain = run_tool (TONE, scene, "operator=%s", name);
  set_threads (8);
  g_autoptr (LatPicture) threaded = run_tool (TONE, scene, "operator=%s", name),
                         exposed = run_tool (TONE, brighter, "operator=%s", name);
  g_autoptr (LatPicture) from_wide = run_tool (TONE, wide, "operator=%s", name),
                         back = picture_in_space (from_wide, lat_srgb ());
  g_autoptr (LatPicture) half
      = run_tool (TONE, lat_picture_resized (scene, 320, 240), "operator=%s", name);

  assert_within (plain, 0, 1);
  assert_identical (plain, threaded);
  g_assert_cmpfloat (levels_apart (plain, exposed), <, 0.2);
  g_assert_cmpfloat (levels_apart (plain, back), <, 0.3);
  g_assert_cmpfloat (levels_apart (lat_picture_resized (plain, 320, 240), half), <, 3);
}

CLAIM ("/tone/threads-exposure-colour-space-and-size-do-not-matter")
{
  for_each_operator (check_invariance, 641, 479);
}

static void
check_odd_pictures (const char *name, LatPicture *scene)
{
  const struct
  {
    int width, height;
    float light;
  } cases[] = { { 1, 1, 3 }, { 1, 500, 3 }, { 60, 40, 0 }, { 60, 40, 1e-20f } };

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) flat = flat_picture (cases[k].width, cases[k].height, cases[k].light,
                                                  cases[k].light, cases[k].light);
      g_autoptr (LatPicture) result = run_tool (TONE, flat, "operator=%s resolution=%s wrap=%d",
                                                name, k == 1 ? "fast" : "full", k % 2);
      const float level = pixel (result, 1, 0, 0);

      assert_within (result, lat_max (level - 0.002f, 0), lat_min (level + 0.002f, 1));
      g_assert_true (cases[k].light > 0 ? level > 0.05f && level < 0.7f : level == 0);
    }

  g_autoptr (LatPicture) spotted = copy_picture (scene);
  const float bad[] = { NAN, INFINITY, -INFINITY, -0.5f, 1e30f };
  for (int k = 0; k < COUNT (bad); k++)
    fill_box (spotted, 90 + 50 * k, 100, 1, 1, bad[k], bad[k], bad[k]);
  lat_picture_sanitise (spotted);

  g_autoptr (LatPicture) clean = run_tool (TONE, scene, "operator=%s", name),
                         result = run_tool (TONE, spotted, "operator=%s", name);
  assert_within (result, 0, 1);
  g_assert_cmpfloat (levels_apart (clean, result), <, 1.5);
}

CLAIM ("/tone/flat-tiny-and-spotted-pictures-stay-sane")
{
  for_each_operator (check_odd_pictures, 480, 320);
}

static void
check_random_settings (const char *name, LatPicture *scene)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (g_str_hash (name));

  for (int round = 0; round < 6; round++)
    {
      g_autoptr (LatSettings) settings = lat_settings_parse (&TONE->table, name, "", NULL);

      for (LatSettings *part = settings; part; part = part->variant)
        for (const LatParam *param = part->table->params; param->key; param++)
          {
            int n_choices = param->kind == LAT_KIND_BOOL ? 2 : 0;

            while (param->choices && param->choices[n_choices].key)
              n_choices++;
            if (param->kind != LAT_KIND_TEXT)
              lat_param_set (param, part->values,
                             n_choices ? g_rand_int_range (random, 0, n_choices)
                                       : param->min
                                             + (param->max - param->min)
                                                   * g_rand_int_range (random, 0, 3) / 2);
          }
      lat_settings_set (settings, "resolution", "full");

      g_autofree char *options = lat_settings_format (settings, LAT_WRITE_OPERATOR);
      g_autoptr (LatPicture) result = run_tool (TONE, scene, "%s", options);
      assert_within (result, 0, 1);
    }
}

CLAIM ("/tone/any-settings-give-a-picture") { for_each_operator (check_random_settings, 67, 41); }

static void
check_preview (const char *name, LatPicture *scene)
{
  g_autofree char *options = g_strconcat ("operator=", name, NULL);
  g_autoptr (LatFilter) filter = filter_of (TONE, scene, options);
  const LatView view = lat_view_of (scene, filter);
  const LatFiltered mapped = lat_filtered (&scene->source, filter, NULL);
  g_autoptr (LatPicture) full = lat_picture_render (&mapped.source, NULL),
                         fitted = lat_view_fit (&view, 600, 400, NULL);
  g_autoptr (LatPicture) zoomed
      = lat_view_crop (&view, 701, 333, 600, 400, NULL),
      cropped = lat_view_crop (&(LatView){ .full = &full->source }, 701, 333, 600, 400, NULL);

  g_test_message ("%s", name);
  g_assert_cmpfloat (levels_apart (fitted, lat_picture_resized (full, 600, 400)), <, 2);
  for (int c = 0; c < 3; c++)
    g_assert_cmpfloat (largest_difference (zoomed->rgb[c], cropped->rgb[c]), <,
                       1 / 255.0 / 12.92); /* one level, even in black */
}

CLAIM ("/tone/the-preview-is-the-result") { for_each_operator (check_preview, 2100, 1400); }

static void
check_fast_path (const char *name, LatPicture *scene)
{
  g_autoptr (LatPicture) fast = run_tool (TONE, scene, "operator=%s", name),
                         full = run_tool (TONE, scene, "operator=%s resolution=full", name);

  /* The windowed solvers work in pixels, and so see other structure at another size.  */
  g_assert_cmpfloat (levels_apart (fast, full), <,
                     g_str_equal (name, "shan") || g_str_equal (name, "zipa") ? 6 : 3.5);
}

CLAIM ("/tone/the-fast-path-follows-full-resolution")
{
  for_each_operator (check_fast_path, 900, 600);
}

static void
check_wrap (const char *name, LatPicture *scene)
{
  /* Bright on one side of the join and dark on the other, with plain grey across it.  */
  fill_box (scene, 8, 0, 60, 150, 30, 30, 30);
  fill_box (scene, 232, 0, 60, 150, 0.02f, 0.02f, 0.02f);
  fill_box (scene, 0, 0, 8, 150, 0.5f, 0.5f, 0.5f);
  fill_box (scene, 292, 0, 8, 150, 0.5f, 0.5f, 0.5f);

  g_autoptr (LatPicture) result = run_tool (TONE, scene, "operator=%s wrap=yes", name);
  assert_near (255 * lat_encode (pixel (result, 1, 0, 75)),
               255 * lat_encode (pixel (result, 1, 299, 75)), 3);
}

CLAIM ("/tone/a-panorama-has-no-seam-at-its-join") { for_each_operator (check_wrap, 300, 150); }

static void
check_pin (const char *name, LatPicture *scene)
{
  g_autofree char *options = g_strconcat ("operator=", name, NULL);
  g_autoptr (LatFilter) first = filter_of (TONE, scene, options);
  g_autoptr (LatPicture) lit = copy_picture (scene);

  fill_box (lit, 270, 170, 12, 12, 300, 300, 300);

  const LatView view = lat_view_of (scene, first);
  g_autoptr (LatPicture) before = lat_view_crop (&view, 0, 0, 100, 100, NULL),
                         held
                         = run_tool (TONE, lit, "%s pin='%s'", options, lat_tone_get_pin (first));
  g_autoptr (LatPicture) after
      = lat_view_crop (&(LatView){ .full = &held->source }, 0, 0, 100, 100, NULL);
  g_assert_cmpfloat (levels_apart (before, after), <, 1.5);
}

CLAIM ("/tone/pinned-a-new-lamp-leaves-the-rest-alone") { for_each_operator (check_pin, 300, 200); }

CLAIM ("/tone/hidden-pixels-count-for-nothing")
{
  LatPicture *results[2];

  for (int k = 0; k < 2; k++)
    {
      g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1);

      scene->alpha = lat_plane_new_filled (300, 200, 1);
      scene->source.has_alpha = TRUE;
      memset (scene->alpha->data, 0, sizeof (float) * 300 * 20);
      fill_box (scene, 0, 0, 300, 20, k ? 1e4f : 0, 0.3f, 0);
      results[k] = run_tool (TONE, scene, "desaturate=1");
      g_assert_cmpfloat (largest_difference (results[k]->alpha, scene->alpha), ==, 0);
      fill_box (results[k], 0, 0, 300, 20, 0, 0, 0);
    }
  g_assert_cmpfloat (levels_apart (results[0], results[1]), <, 0.01);
  lat_picture_unref (results[0]);
  lat_picture_unref (results[1]);
}
