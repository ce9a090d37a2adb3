#include "support.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "image/spectrum.h"
#include "tone/tone.h"

#define FLARE (&lat_flare_tool)
#define HIGHLIGHTS (&lat_highlights_tool)

typedef enum
{
  POWER_LAW,
  EXPONENTIAL,
  GAUSSIAN,
  FLAT,
  N_SHAPES
} Shape;

/* With nearly black cracks in the shade, as real scenes have.  */
static LatPicture *
clean_scene (void)
{
  LatPicture *scene = lat_studio_scene (384, 256, 1);

  for (int c = 0; c < 3; c++)
    for (int y = 0; y < 256; y++)
      for (int x = 0; x < 384; x++)
        if (x % 24 < 6 && y % 24 < 6 && (y > 195 || y < 20 || x < 36 || x > 350))
          lat_plane_row (scene->rgb[c], y)[x] *= 0.02f;
  return scene;
}

static LatPicture *
veiled (const LatPicture *scene, Shape shape, const float shares[3])
{
  g_autoptr (LatPlane) quadrant = lat_plane_new_like (scene->rgb[0]);
  LatPicture *picture = copy_picture (scene);
  double total = 0;

  for (int y = 0; y < quadrant->height; y++)
    for (int x = 0; x < quadrant->width; x++)
      {
        const double r = hypot (x, y) / quadrant->width;

        lat_plane_row (quadrant, y)[x]
            = (float) (double[]){ pow (1 + r * r * 1e4, -0.9), exp (-r / 0.12), exp (-r * r / 0.08),
                                  1 }[shape];
        total += (x ? 2.0 : 1.0) * (y ? 2 : 1) * lat_plane_row (quadrant, y)[x];
      }

  g_autoptr (LatFourier) kernel = lat_fourier_of_kernel (quadrant);
  for (int c = 0; c < 3; c++)
    {
      g_autoptr (LatFourier) light = lat_fourier_of_picture (scene->rgb[c]);
      g_autoptr (LatPlane) veil = lat_fourier_convolve (light, kernel);

      lat_plane_add (picture->rgb[c], shares[c] / (float) total, veil);
    }
  return picture;
}

CLAIM ("/flare/takes-off-veils-of-any-shape-and-tint")
{
  g_autoptr (LatPicture) scene = clean_scene ();

  for (int k = 0; k < 2 * N_SHAPES; k++)
    {
      g_autoptr (LatPicture) hazy
          = veiled (scene, k / 2,
                    k % 2 ? (float[]){ 0.06f, 0.045f, 0.065f } : (float[]){ 0.06f, 0.06f, 0.06f }),
          cleaned = run_tool (FLARE, hazy, " ");

      assert_within (cleaned, 1e-6f, 1e4f);
      g_assert_cmpfloat (stops_apart (cleaned, scene, 0), <, 0.45 * stops_apart (hazy, scene, 0));
    }
}

CLAIM ("/flare/leaves-a-clean-picture-alone")
{
  g_autoptr (LatPicture) deep = clean_scene (), plain = lat_studio_scene (384, 256, 1),
                         flat = flat_picture (60, 40, 3, 2, 1);
  LatPicture *pictures[] = { deep, plain, flat };

  for (int k = 0; k < COUNT (pictures); k++)
    {
      g_autoptr (LatPicture) result = run_tool (FLARE, pictures[k], " ");

      g_assert_cmpfloat (stops_apart (result, pictures[k], 0), <,
                         0.1); /* a veil of 6% is twice that */
    }
}

CLAIM ("/flare/neither-a-dead-pixel-nor-a-black-border-sets-the-veil")
{
  g_autoptr (LatPicture) scene = clean_scene (),
                         hazy = veiled (scene, POWER_LAW, (float[]){ 0.06f, 0.06f, 0.06f }),
                         damaged = copy_picture (hazy);

  fill_box (damaged, 200, 100, 1, 1, 0, 0, 0);
  fill_box (damaged, 3, 243, 1, 1, 0, 0, 0);
  fill_box (damaged, 0, 254, 384, 2, 0, 0, 0);

  g_autoptr (LatPicture) usual = run_tool (FLARE, hazy, " "),
                         result = run_tool (FLARE, damaged, " ");
  g_assert_cmpfloat (stops_apart (result, usual, 4), <, 0.02);
}

CLAIM ("/flare/wards-method-finds-an-inverse-square")
{
  g_autoptr (LatPicture) scene = flat_picture (128, 128, 0, 0, 0);

  for (int y = 0; y < 128; y++)
    for (int x = 0; x < 128; x++)
      {
        const float light
            = x == 64 && y == 64
                  ? 1e6f
                  : 100 / lat_max (lat_square ((float) x - 64) + lat_square ((float) y - 64), 9);

        fill_box (scene, x, y, 1, 1, light, light, light);
      }

  g_autoptr (LatFilter) filter = filter_of (FLARE, scene, "method=psf");
  for (int point = 40; point < 75; point++)
    assert_near (lat_flare_get_spread (filter)->density[1][point]
                     * lat_square (lat_spread_radius (point)) / 1e-4,
                 1, 0.01);
}

CLAIM ("/flare/a-saved-spread-gives-the-same-picture-and-the-flare-adds-up")
{
  g_autoptr (LatPicture) scene = clean_scene (),
                         hazy = veiled (scene, POWER_LAW, (float[]){ 0.06f, 0.06f, 0.06f });
  g_autoptr (LatFilter) filter = filter_of (FLARE, hazy, "");
  LatFiltered alone = lat_filtered (&hazy->source, filter, NULL);

  alone.removed = TRUE;
  g_assert_true (lat_spread_save (lat_flare_get_spread (filter), scratch ("lens.txt"), NULL));

  g_autoptr (LatPicture) loaded = run_tool (FLARE, hazy, "spread-file='%s'", scratch ("lens.txt")),
                         flare = lat_picture_render (&alone.source, NULL),
                         untouched = run_tool (FLARE, hazy, "amount=0");
  for (int c = 0; c < 3; c++)
    lat_plane_add (loaded->rgb[c], 1, flare->rgb[c]);
  g_assert_cmpfloat (stops_apart (loaded, hazy, 0), <, 1e-3);
  assert_identical (untouched, hazy);
}

CLAIM ("/flare/says-when-the-lights-are-clipped")
{
  g_autoptr (LatPicture) scene = clean_scene (),
                         photo = run_tool (&lat_tone_tool, scene, "operator=reinhard white=1");
  g_autoptr (LatFilter) on_hdr = filter_of (FLARE, scene, "method=veil"),
                        on_photo = filter_of (FLARE, photo, "method=veil");

  g_assert_cmpstr (on_hdr->notes->str, ==, "");
  g_assert_nonnull (strstr (on_photo->notes->str, "merged HDR"));
}

CLAIM ("/filters/stay-finite-on-odd-pictures-and-agree-across-spaces")
{
  const char *const options[] = { " ", "method=psf", " " };
  g_autoptr (LatPicture) clean = clean_scene (),
                         hazy = veiled (clean, POWER_LAW, (float[]){ 0.06f, 0.06f, 0.06f }),
                         wide = picture_in_space (hazy, babl_space ("Adobish"));

  for (int k = 0; k < 3; k++)
    {
      const LatTool *tool = k < 2 ? FLARE : HIGHLIGHTS;

      for (int n = 0; n < 4; n++)
        {
          g_autoptr (LatPicture) odd
              = flat_picture (n < 2 ? 1 : 61, n == 0 ? 1 : 500, n == 2 ? 0 : 2, 0, 0);

          odd->rgb[1]->data[0] = n == 3 ? INFINITY : NAN;
          lat_picture_sanitise (odd);

          g_autoptr (LatPicture) result = run_tool (tool, odd, "%s", options[k]);
          assert_within (result, 0, 2);
        }

      g_autoptr (LatPicture) plain = run_tool (tool, hazy, "%s", options[k]),
                             from_wide = run_tool (tool, wide, "%s", options[k]),
                             back = picture_in_space (from_wide, lat_srgb ());
      g_assert_cmpfloat (levels_apart (plain, back), <, 0.3);
    }
}

CLAIM ("/highlights/follow-the-published-forms")
{
  const struct
  {
    const char *options;
    float fading;
  } cases[]
      = { { "threshold=0 power=1 amount=1", 0.75f },   { "threshold=0 power=1 amount=0.4", 0.3f },
          { "threshold=0 power=2 amount=1", 0.5625f }, { "threshold=0.5 power=1 amount=1", 0.5f },
          { "threshold=0.5 power=2 amount=1", 0.25f }, { "threshold=1 amount=1", 0 } };
  g_autoptr (LatPicture) picture = flat_picture (4, 4, 4, 1, 1);

  fill_box (picture, 0, 0, 1, 1, 4 / 0.75f, 1 / 0.75f, 1 / 0.75f);
  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) to_mean
          = run_tool (HIGHLIGHTS, picture, "%s peak=maximum toward=mean", cases[k].options),
          to_grey = run_tool (HIGHLIGHTS, picture, "%s peak=maximum", cases[k].options);
      g_autoptr (LatPlane) before = lat_picture_luminance (picture),
                           after = lat_picture_luminance (to_grey);

      assert_near (pixel (to_mean, 0, 2, 2), 4 - 2 * cases[k].fading, 1e-4);
      assert_near (pixel (to_mean, 1, 2, 2), 1 + cases[k].fading, 1e-4);
      g_assert_cmpfloat (largest_difference (before, after), <, 1e-5);
    }
}

CLAIM ("/highlights/automatic-ignores-a-glint-and-spares-a-bright-picture")
{
  g_autoptr (LatPicture) room = flat_picture (200, 100, 0.1f, 0.2f, 0.1f),
                         beach = flat_picture (200, 100, 0.1f, 0.1f, 0.05f);

  fill_box (room, 50, 50, 10, 10, 40, 15, 5);
  fill_box (room, 0, 0, 1, 1, 1e6f, 1e6f, 1e6f);
  fill_box (beach, 0, 0, 200, 40, 1, 2, 4);

  g_autoptr (LatPicture) lamp = run_tool (HIGHLIGHTS, room, " "),
                         sky = run_tool (HIGHLIGHTS, beach, " ");
  assert_near (pixel (lamp, 2, 55, 55) / pixel (lamp, 0, 55, 55), 1, 0.05);
  g_assert_cmpfloat (pixel (lamp, 1, 100, 20), ==, 0.2f);
  assert_identical (sky, beach);

  g_autoptr (LatPicture) staged
      = run_tool (&lat_tone_tool, room, "operator=flash anchor=no desaturate=auto"),
      plain = run_tool (&lat_tone_tool, room, "operator=flash anchor=no");
  assert_near (pixel (staged, 2, 55, 55) / pixel (staged, 0, 55, 55), 1, 0.05);
  g_assert_cmpfloat (pixel (plain, 2, 55, 55) / pixel (plain, 0, 55, 55), <, 0.2);
}
