#include "support.h"

#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/pyramid.h"
#include "image/resize.h"
#include "image/spectrum.h"
#include "image/stream.h"

static const int sizes[][2] = { { 1, 1 }, { 1, 50 }, { 2, 3 }, { 64, 48 }, { 67, 41 } };

CLAIM ("/maths/polynomials-match-libm")
{
  for (int i = -4000; i <= 4000; i++)
    {
      assert_near (lat_exp2 ((float) i / 100) / exp2 ((double) ((float) i / 100)), 1, 1e-6);
      assert_near (lat_log2 (exp2f ((float) i / 100)), (float) i / 100, 1e-5);
    }
  assert_near (lat_encode (0.18f), 0.4614, 1e-4);
  assert_near (lat_decode (0.5f), 0.2140, 1e-4);
}

CLAIM ("/pyramid/collapses-to-its-input")
{
  for (int k = 0; k < COUNT (sizes); k++)
    {
      g_autoptr (LatPlane) plane
          = random_plane (sizes[k][0], sizes[k][1], k),
          again = lat_pyramid_collapse (lat_pyramid_laplacian (lat_plane_copy (plane), 7));

      g_assert_cmpfloat (largest_difference (plane, again), <, 1e-5);
    }
}

CLAIM ("/poisson/returns-the-picture-whose-gradients-it-was-given")
{
  for (int k = 0; k < COUNT (sizes); k++)
    {
      g_autoptr (LatPlane) plane = random_plane (sizes[k][0], sizes[k][1], k), across = NULL,
                           down = NULL,
                           spectrum = lat_laplacian_spectrum (plane->width, plane->height);

      lat_gradient (plane, &across, &down);

      g_autoptr (LatPlane) solution = lat_divergence (across, down);
      lat_poisson_solve (solution, spectrum);
      lat_plane_scale (solution, 1, lat_plane_mean (plane, NULL));
      g_assert_cmpfloat (largest_difference (plane, solution), <, 1e-4);
    }
}

CLAIM ("/blur/a-gaussian-has-its-sigma")
{
  for (int sigma = 2; sigma < 30; sigma *= 3)
    {
      g_autoptr (LatPlane) point = lat_plane_new_filled (201, 1, 0);
      double variance = 0;

      point->data[100] = 1;
      lat_plane_replace (&point, lat_gaussian_blur (point, sigma));
      for (int x = 0; x < 201; x++)
        variance += point->data[x] * pow (x - 100, 2);
      assert_near (sqrt (variance) / sigma, 1, 0.03);
    }
}

CLAIM ("/resize/keeps-the-mean")
{
  g_autoptr (LatPlane) plane = random_plane (641, 479, 1), small = lat_resize (plane, 100, 37);

  assert_near (lat_plane_mean (small, NULL), lat_plane_mean (plane, NULL), 1e-5);
}

CLAIM ("/bilateral/grid-agrees-with-the-plain-filter")
{
  g_autoptr (LatPlane) plane = random_plane (60, 40, 1);
  double error = 0;

  LAT_EACH (i, plane)
    plane->data[i] += i % 60 < 30 ? 0 : 6;

  g_autoptr (LatPlane) fast = lat_bilateral (plane, plane, 5, 1.3f);
  for (int i = 0; i < 60 * 40; i++)
    {
      const int x = i % 60, y = i / 60;
      double sum = 0, total = 0;

      for (int v = -15; v <= 15; v++)
        for (int u = -15; u <= 15; u++)
          {
            const double other
                = lat_plane_at (plane, lat_mirror (x + u, 60), lat_mirror (y + v, 40)),
                weight
                = exp (-(u * u + v * v) / 50.0 - pow ((other - plane->data[i]) / 1.3, 2) / 2);

            sum += weight * other;
            total += weight;
          }
      error = fmax (error, fabs (sum / total - fast->data[i]));
    }
  g_assert_cmpfloat (error, <, 0.06); /* a hundredth of the edge */
}

static void
halve (gconstpointer data G_GNUC_UNUSED, float centre G_GNUC_UNUSED, float *differences, int count)
{
  for (int i = 0; i < count; i++)
    differences[i] /= 2;
}

CLAIM ("/local-laplacian/a-linear-remap-scales-the-picture")
{
  g_autoptr (LatPlane) plane = random_plane (67, 41, 1),
                       half = lat_local_laplacian (plane, halve, NULL, 0.3f, 5, 0.5f);

  lat_plane_scale (plane, 0.5f, 0);
  g_assert_cmpfloat (largest_difference (plane, half), <, 1e-4);
}

CLAIM ("/gamut/keeps-hue-and-luminance")
{
  LatSpan span = { .rgb = { { 2, 0.3f }, { 0.5f, 0.2f }, { 0.5f, 0.9f } }, .count = 2 };

  lat_span_fit_gamut (&span, (float[]){ 0.2126f, 0.7152f, 0.0722f }, 0, 1);
  assert_near (span.rgb[0][0], 1, 1e-6);
  assert_near (span.rgb[1][0], 0.770, 1e-3);
  g_assert_cmpfloat (span.rgb[2][1], ==, 0.9f);
}

CLAIM ("/picture/bad-values-are-tamed-on-the-way-in")
{
  const float bad[] = { NAN, INFINITY, -INFINITY, -0.5f, 1e30f }, tamed[] = { 0, 7, 0, 0, 7 };

  for (int k = 0; k < COUNT (bad); k++)
    {
      g_autoptr (LatPicture) picture = flat_picture (40, 30, 0.2f, 7, 0.2f);

      picture->rgb[0]->data[5] = bad[k];
      lat_picture_sanitise (picture);
      g_assert_cmpfloat (picture->rgb[0]->data[5], ==, tamed[k]);
    }

  g_autoptr (LatPicture) sun = flat_picture (40, 30, 0.01f, 0.01f, 0.01f);
  sun->rgb[0]->data[5] = 1e6f;
  lat_picture_sanitise (sun);
  g_assert_cmpfloat (sun->rgb[0]->data[5], ==, 1e6f);
}

CLAIM ("/stream/a-buffer-gives-back-what-was-put-in")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (641, 479, 1);
  g_autoptr (GeglBuffer) buffer
      = gegl_buffer_new (GEGL_RECTANGLE (5, 7, 641, 479), babl_format ("RGB float"));
  const LatEncoding encoding = { lat_srgb (), lat_srgb (), NULL };

  g_assert_true (lat_stream_to_buffer (&scene->source, buffer, 5, 7, &encoding, NULL, NULL));

  g_autoptr (LatPicture) again
      = lat_picture_from_buffer (buffer, gegl_buffer_get_extent (buffer), &encoding, NULL, NULL);
  assert_identical (scene, again);
}
