/* The local operators and exposure fusion against their papers' equations, written out plainly, on
 * pictures so small that no reduced copy is made.  They use the filters that plain.c checks.  */
#include "support.h"

#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/pyramid.h"
#include "image/spectrum.h"
#include "tone/tone.h"

#define WIDTH 512
#define HEIGHT 32

/* Curves are tables with 64 entries a stop, and linear between them.  */
#define TABLE_STOPS 1e-3

/* A textured wall, half of it in the sun: as stops from their mean.  */
static LatPlane *
wall_stops (void)
{
  LatPlane *stops = random_plane (WIDTH, HEIGHT, 1);

  LAT_EACH (i, stops)
    stops->data[i] += i % WIDTH < 200 ? 0 : 7;
  lat_plane_scale (stops, 1, -lat_plane_mean (stops, NULL));
  return stops;
}

/* The stops that the operator makes of them.  */
static LatPlane *
mapped (const LatPlane *stops, const char *options)
{
  g_autoptr (LatPicture) scene = flat_picture (WIDTH, HEIGHT, 0, 0, 0);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, stops)
      scene->rgb[c]->data[i] = exp2f (stops->data[i]);

  g_autoptr (LatPicture) result
      = run_tool (&lat_tone_tool, scene, "anchor=no resolution=full operator=%s", options);
  LAT_EACH (i, stops)
    result->rgb[1]->data[i] = log2f (result->rgb[1]->data[i]);
  return lat_plane_copy (result->rgb[1]);
}

static void
assert_same_but_for_level (const LatPlane *found, LatPlane *wanted, double tolerance)
{
  lat_plane_scale (wanted, 1, lat_plane_mean (found, NULL) - lat_plane_mean (wanted, NULL));
  g_assert_cmpfloat (largest_difference (found, wanted), <, tolerance);
}

static float
range_of (const LatPlane *plane, double tail)
{
  return lat_plane_percentile (plane, NULL, 100 - tail) - lat_plane_percentile (plane, NULL, tail);
}

CLAIM ("/papers/durand-compresses-the-bilateral-base-and-keeps-the-rest")
{
  g_autoptr (LatPlane) stops
      = wall_stops (),
      found
      = mapped (stops, "durand contrast=8 detail=1.5 sigma-space=1 sigma-range=1 exposure=-3"),
      base = lat_bilateral (stops, stops, 5.12, 1);
  const float compression = 3 / range_of (base, 0.5);

  LAT_EACH (i, base)
    base->data[i] = compression * base->data[i] + 1.5f * (stops->data[i] - base->data[i]);
  assert_same_but_for_level (found, base, TABLE_STOPS);
}

CLAIM ("/papers/storm-is-the-mean-of-flash-about-three-windows")
{
  g_autoptr (LatPlane) stops = wall_stops (), found = mapped (stops, "storm a=7"),
                       wanted = lat_plane_new_filled (WIDTH, HEIGHT, 0);

  for (int radius = HEIGHT / 2; radius >= 1; radius /= 4)
    {
      g_autoptr (LatPlane) mean = lat_box_blur (stops, radius);

      LAT_EACH (i, mean)
        wanted->data[i] += 1 / (1 + 7 * exp2f (mean->data[i] - stops->data[i])) / 3;
    }
  LAT_EACH (i, wanted)
    assert_near (found->data[i], log2f (wanted->data[i]), TABLE_STOPS);
}

/* Our choice of scale is eased where the activity is within half of epsilon, so only the pixels
 * whose choice is plain are compared.  */
CLAIM ("/papers/dodging-and-burning-takes-the-largest-calm-surround")
{
  g_autoptr (LatPlane) stops = wall_stops (),
                       found = mapped (stops, "reinhard-local key=0.1 phi=6 epsilon=0.02"),
                       light = lat_plane_new_like (stops);
  g_autoptr (GPtrArray) surrounds
      = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_plane_free);
  int n_compared = 0, n_early = 0;

  LAT_EACH (i, light)
    light->data[i] = 0.1f * exp2f (stops->data[i]);
  for (int k = 0; k <= 8; k++)
    g_ptr_array_add (surrounds, lat_gaussian_blur (light, pow (1.6, k) / 4));
  LAT_EACH (i, light)
    {
      double adaptation = ((LatPlane *) surrounds->pdata[0])->data[i], activity = 0;

      for (int k = 0; k < 8 && activity < 0.01; k++)
        {
          const double centre = ((LatPlane *) surrounds->pdata[k])->data[i];

          activity = fabs (centre - ((LatPlane *) surrounds->pdata[k + 1])->data[i])
                     / (64 * 0.1 / pow (1.6, 2 * k) + centre);
          adaptation = activity < 0.01 ? centre : adaptation;
        }
      if (activity >= 0.01 && activity <= 0.03)
        continue;
      assert_near (found->data[i], fmin (log2 (light->data[i] / (1 + adaptation)), 0),
                   4 * TABLE_STOPS);
      n_compared++;
      n_early += activity > 0.03;
    }
  g_assert_cmpint (n_compared - n_early, >, 50);
  g_assert_cmpint (n_early, >, 50);
}

CLAIM ("/papers/fattal-solves-for-the-attenuated-gradients")
{
  g_autoptr (LatPlane) stops
      = wall_stops (),
      found = mapped (stops, "fattal beta=0.85 alpha=0.5 noise-floor=0.2 exposure=-4"), phi = NULL,
      across = NULL, down = NULL, found_across = NULL, found_down = NULL;
  g_autoptr (LatPyramid) levels = lat_pyramid_gaussian (lat_plane_copy (stops), 4);

  for (int k = 4; k >= 0; k--)
    {
      const LatPlane *level = levels->level[k];
      g_autoptr (LatPlane) lengths = lat_plane_new_like (level);
      LatPlane *finer = lat_plane_new_filled (level->width, level->height, k == 4 ? 1 : 0);

      LAT_EACH (i, level)
        {
          const int x = (int) i % level->width, y = (int) i / level->width;

          lengths->data[i]
              = hypotf (lat_plane_at (level, x + 1, y) - lat_plane_at (level, x - 1, y),
                        lat_plane_at (level, x, y + 1) - lat_plane_at (level, x, y - 1));
        }
      if (phi)
        lat_expand_onto (finer, phi, 1);

      const float alpha = 0.5f * lat_plane_mean (lengths, NULL);
      LAT_EACH (i, level)
        finer->data[i] *= powf (fmaxf (lengths->data[i] / alpha, 0.2f), 0.85f - 1);
      lat_plane_replace (&phi, finer);
    }
  lat_gradient (stops, &across, &down);
  lat_gradient (found, &found_across, &found_down);
  LAT_EACH (i, phi)
    {
      across->data[i]
          *= (phi->data[i] + lat_plane_at (phi, (int) i % WIDTH + 1, (int) i / WIDTH)) / 2;
      down->data[i]
          *= (phi->data[i] + lat_plane_at (phi, (int) i % WIDTH, (int) i / WIDTH + 1)) / 2;
    }

  g_autoptr (LatPlane) wanted = lat_divergence (across, down),
                       laplacian = lat_divergence (found_across, found_down);
  g_assert_cmpfloat (largest_difference (laplacian, wanted), <, 4 * TABLE_STOPS);
}

/* The paper's corners are rounded here, which matters only to differences near sigma or near 0; so
 * the edge is far above sigma, and alpha is 1.  */
static void
remap_as_published (gconstpointer data G_GNUC_UNUSED, float centre G_GNUC_UNUSED,
                    float *differences, int count)
{
  for (int i = 0; i < count; i++)
    if (fabsf (differences[i]) > 3)
      differences[i] = copysignf (3 + 0.5f * (fabsf (differences[i]) - 3), differences[i]);
}

CLAIM ("/papers/local-laplacian-remaps-edges-by-beta")
{
  g_autoptr (LatPlane) stops
      = wall_stops (),
      found = mapped (stops, "local-laplacian alpha=1 beta=0.5 sigma=3 exposure=-3"),
      wanted = lat_local_laplacian (stops, remap_as_published, NULL, 0.75f, 7, 0.5f);

  assert_same_but_for_level (found, wanted, 0.1); /* the rounded corner, of an edge of 7 stops */
}

/* Two walls a decade or more apart are two frameworks, each anchored to its own 95th percentile. */
CLAIM ("/papers/krawczyk-anchors-each-framework-by-its-likelihood")
{
  g_autoptr (LatPlane) stops = wall_stops (), found = mapped (stops, "krawczyk exposure=-6");
  const double own = 1 / (1 + exp (-0.5)); /* sigma is the distance between the centres */
  double edge = 0;

  for (int i = 0; i < 50 * HEIGHT; i++)
    edge += (lat_plane_at (found, 400 + i % 50, i / 50) - lat_plane_at (found, 50 + i % 50, i / 50))
            / (50.0 * HEIGHT);
  assert_near (edge, 7 * (1 - (2 * own - 1)), 0.05); /* the texture's means differ by chance */
}

static void
fuse_onto (LatPyramid *sum, const LatPlane *codes, const LatPlane *weights, const LatPlane *total)
{
  LatPlane *shares = lat_plane_copy (weights);

  LAT_EACH (i, shares)
    shares->data[i] /= total->data[i];

  g_autoptr (LatPyramid) bands = lat_pyramid_laplacian (lat_plane_copy (codes), sum->n_levels - 1),
                         smooth = lat_pyramid_gaussian (shares, sum->n_levels - 1);
  for (int k = 0; k < sum->n_levels; k++)
    lat_plane_replace (&bands->level[k], lat_plane_product (bands->level[k], smooth->level[k]));
  for (int k = 0; k < sum->n_levels; k++)
    lat_plane_add (sum->level[k], 1, bands->level[k]);
}

CLAIM ("/papers/mertens-blends-pyramids-by-exposedness")
{
  g_autoptr (LatPicture) scene = bracket_scene (96, 64, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .depth = LAT_U16 }),
                        planes = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_plane_free);
  g_autoptr (LatPicture) found
      = merged (frames, "result=fusion fusion-contrast=0 fusion-saturation=0 align=none "
                        "ghosts=none even=no defringe=no");
  g_autoptr (LatPlane) total = lat_plane_new_filled (96, 64, 0);
  LatPyramid *sum = lat_pyramid_zero (96, 64, 4);

  for (int j = 0; j < 3; j++)
    {
      LatPlane *weights = lat_plane_new_filled (96, 64, 1);

      for (int c = 0; c < 3; c++)
        LAT_EACH (i, weights)
          weights->data[i] *= expf (
              -lat_square (lat_frame_at (frame_at (frames, j), c, (int) i % 96, (int) i / 96)
                           - 0.5f)
              / (2 * 0.2f * 0.2f));
      lat_plane_add (total, 1, weights);
      g_ptr_array_add (planes, weights);
    }
  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPlane) green = lat_frame_reduce (frame_at (frames, j), 1, 1, NULL);

      fuse_onto (sum, green, planes->pdata[j], total);
    }

  g_autoptr (LatPlane) wanted = lat_pyramid_collapse (sum);
  LAT_EACH (i, wanted)
    assert_near (lat_encode (found->rgb[1]->data[i]), lat_clamp (wanted->data[i], 0, 1), 0.5 / 255);
}

/* The contrast, in decades, whose response is FACTOR times that of CONTRAST.  */
static double
scaled_contrast (double contrast, double factor)
{
  double visible[400] = { 0, log10 (1.01) };
  int n = 0;

  for (int k = 2; k < COUNT (visible); k++)
    visible[k] = visible[k - 1] + 0.0405 * pow (visible[k - 1], 0.6628)
                 + 0.00042435 * pow (visible[k - 1], -0.38072);
  while (visible[n + 1] < contrast)
    n++;

  const double response = factor * (n + (contrast - visible[n]) / (visible[n + 1] - visible[n]));

  n = (int) response;
  return visible[n] + (response - n) * (visible[n + 1] - visible[n]);
}

/* The least-squares picture for all levels' gradients is found term by term in the cosine domain.
 */
CLAIM ("/papers/mantiuk06-scales-the-response-to-contrast-at-every-level")
{
  const double factor = 0.4;
  g_autoptr (LatPlane) stops = wall_stops (),
                       found = mapped (stops, "mantiuk06 factor=0.4 exposure=-4"),
                       spectrum = lat_laplacian_spectrum (WIDTH, HEIGHT),
                       wanted = lat_plane_new_filled (WIDTH, HEIGHT, 0),
                       weights = lat_plane_copy (wanted), across = NULL, down = NULL;

  lat_dct (stops);
  for (int k = 0; k < 7; k++)
    {
      g_autoptr (LatPlane) blur = lat_plane_new_like (stops), level = NULL, divergence = NULL;

      LAT_EACH (i, blur)
        blur->data[i] = (float) exp (spectrum->data[i] * (pow (4, k) - 1) / 6);
      level = lat_plane_product (stops, blur);
      lat_inverse_dct (level);
      g_clear_pointer (&across, lat_plane_free);
      g_clear_pointer (&down, lat_plane_free);
      lat_gradient (level, &across, &down);
      LAT_EACH (i, level)
        {
          const double contrast
              = log10 (2) * exp2 (k) * hypotf (across->data[i], down->data[i]) + 1e-9;
          const float gain = (float) (scaled_contrast (contrast, factor) / (factor * contrast));

          across->data[i] *= gain;
          down->data[i] *= gain;
        }
      divergence = lat_divergence (across, down);
      lat_dct (divergence);
      LAT_EACH (i, blur)
        {
          wanted->data[i] += blur->data[i] * divergence->data[i];
          weights->data[i] += blur->data[i] * blur->data[i];
        }
    }
  LAT_EACH (i, wanted)
    wanted->data[i] = i ? wanted->data[i] / (spectrum->data[i] * weights->data[i]) : 0;
  lat_inverse_dct (wanted);
  g_assert_cmpfloat (range_of (wanted, 0.1), <,
                     7.64); /* so that the display's range plays no part */
  assert_same_but_for_level (found, wanted, 10 * TABLE_STOPS);
}
