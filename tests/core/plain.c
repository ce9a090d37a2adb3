/* Each filter of common/image against a slow, plain version of itself, at every pixel of planes of
 * odd sizes.  */
#include "plain.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/pyramid.h"
#include "image/regions.h"
#include "image/resize.h"
#include "image/spectrum.h"

#define EACH_OFFSET(radius)                                                                        \
  for (int v = -(radius); v <= (radius); v++)                                                      \
    for (int u = -(radius); u <= (radius); u++)

static double
box_mean (const LatPlane *plane, int x, int y, int radius)
{
  double sum = 0;

  EACH_OFFSET (radius)
    sum += at (plane, x + u, y + v);
  return sum / pow (2 * radius + 1, 2);
}

static int
compare_floats (const void *a, const void *b)
{
  return (*(const float *) a > *(const float *) b) - (*(const float *) a < *(const float *) b);
}

CLAIM ("/plain/boxes-extremes-and-medians")
{
  EACH_PLANE (plane)
    for (int radius = 0; radius < 12; radius += 1 + radius)
      {
        g_autoptr (LatPlane) box = lat_box_blur (plane, radius), most = lat_dilate (plane, radius),
                             least = lat_erode (plane, radius),
                             median = lat_median_filter (plane, radius);

        EACH_PIXEL (plane)
          {
            float values[15 * 15];
            int count = 0;

            EACH_OFFSET (radius)
              values[count++] = lat_plane_at (plane, x + u, y + v);
            qsort (values, count, sizeof *values, compare_floats);
            assert_near (at (box, x, y), box_mean (plane, x, y, radius), ROUNDING);
            assert_near (at (least, x, y), values[0], 0);
            assert_near (at (median, x, y), values[count / 2], 0);
            assert_near (at (most, x, y), values[count - 1], 0);
          }
      }
}

CLAIM ("/plain/convolution-and-gaussians")
{
  const float taps[] = { 1, -2, 5 };

  EACH_PLANE (plane)
    {
      g_autoptr (LatPlane) across = lat_convolve (plane, taps, 1, 3, LAT_ACROSS),
                           down = lat_convolve (plane, taps, 1, 2, LAT_DOWN),
                           soft = lat_gaussian_blur (plane, 1.3);

      EACH_PIXEL (plane)
        {
          double sum = 0, total = 0;

          assert_near (at (across, x, y),
                       at (plane, x - 3, y) - 2 * at (plane, x, y) + 5 * at (plane, x + 3, y),
                       ROUNDING);
          assert_near (at (down, x, y),
                       at (plane, x, y - 2) - 2 * at (plane, x, y) + 5 * at (plane, x, y + 2),
                       ROUNDING);
          EACH_OFFSET (4) /* three sigmas */
            {
              sum += exp (-(u * u + v * v) / (2 * 1.3 * 1.3)) * at (plane, x + u, y + v);
              total += exp (-(u * u + v * v) / (2 * 1.3 * 1.3));
            }
          assert_near (at (soft, x, y), sum / total, ROUNDING);
        }
    }
}

CLAIM ("/plain/pyramid-levels")
{
  const double taps[] = { 1, 4, 6, 4, 1 };

  EACH_PLANE (plane)
    {
      g_autoptr (LatPlane) small = lat_reduce (plane), large = lat_plane_copy (plane);

      g_assert_true (small->width == (plane->width + 1) / 2
                     && small->height == (plane->height + 1) / 2);
      EACH_PIXEL (small)
        {
          double sum = 0;

          EACH_OFFSET (2)
            sum += taps[u + 2] * taps[v + 2] * at (plane, 2 * x + u, 2 * y + v) / 256;
          assert_near (at (small, x, y), sum, ROUNDING);
        }
      lat_expand_onto (large, small, -1);
      EACH_PIXEL (plane)
        {
          double sum = 0;

          EACH_OFFSET (2)
            if ((x + u) % 2 == 0 && (y + v) % 2 == 0)
              sum += taps[u + 2] * taps[v + 2] * at (small, (x + u) / 2, (y + v) / 2) / 64;
          assert_near (at (large, x, y), at (plane, x, y) - sum, ROUNDING);
        }
    }
}

CLAIM ("/plain/resizing-averages-areas-and-enlarges-bilinearly")
{
  EACH_PLANE (plane)
    {
      const int width = plane->width, height = plane->height;
      g_autoptr (LatPlane) weight = random_plane (width, height, 9),
                           small
                           = lat_resize_weighted (plane, weight, width / 3 + 1, height / 2 + 1),
                           large = lat_resize (plane, 3 * width + 1, 2 * height);

      /* On a grid that divides the pixels of both.  */
      EACH_PIXEL (small)
        {
          double sum = 0;

          for (int v = y * height; v < (y + 1) * height; v++)
            for (int u = x * width; u < (x + 1) * width; u++)
              sum += at (plane, u / small->width, v / small->height)
                     * at (weight, u / small->width, v / small->height);
          assert_near (at (small, x, y), sum / (width * height), ROUNDING);
        }
      EACH_PIXEL (large)
        assert_near (at (large, x, y),
                     bilinear (plane, (x + 0.5) * width / large->width - 0.5, (y + 0.5) / 2 - 0.5),
                     ROUNDING);
      assert_near (lat_plane_sample (plane, 0.3f, 1.6f), bilinear (plane, 0.3, 1.6), ROUNDING);
      assert_near (lat_plane_sample (plane, 99, -3), at (plane, width - 1, 0), 0);
    }

  int size[] = { 3000, 2001, 30, 2000, 9000, 2 };
  for (int k = 0; k < 6; k += 2)
    lat_limit_size (size + k, size + k + 1, 2000);
  g_assert_cmpmem (size, sizeof size, ((int[]){ 2000, 1334, 30, 2000, 2000, 1 }), sizeof size);
}

CLAIM ("/plain/holes-are-filled-from-their-own-surroundings")
{
  g_autoptr (LatPlane) plane = lat_plane_new (67, 41), known = lat_plane_new_like (plane);

  LAT_EACH (i, plane)
    {
      known->data[i] = (float) (abs ((int) i % 67 % 33 - 16) > 2 || abs ((int) i / 67 - 20) > 2);
      plane->data[i] = known->data[i] == 0 ? 100.0f : i % 67 < 33 ? 1 : 3;
    }
  lat_fill_holes (plane, known);
  LAT_EACH (i, plane)
    assert_near (plane->data[i], i % 67 < 33 ? 1 : 3, ROUNDING);
}

CLAIM ("/plain/guided-filter")
{
  EACH_PLANE (guide)
    {
      g_autoptr (LatPlane) target = random_plane (guide->width, guide->height, 7),
                           a = lat_plane_new_like (guide), b = lat_plane_new_like (guide),
                           slope = NULL, offset = NULL;

      lat_guided_fit (guide, target, 2, 0.05f, &slope, &offset);
      EACH_PIXEL (guide)
        {
          const double mean = box_mean (guide, x, y, 2), level = box_mean (target, x, y, 2);
          double covariance = 0, variance = 0;

          EACH_OFFSET (2)
            {
              covariance
                  += (at (guide, x + u, y + v) - mean) * (at (target, x + u, y + v) - level) / 25;
              variance += pow (at (guide, x + u, y + v) - mean, 2) / 25;
            }
          lat_plane_row (a, y)[x] = (float) (covariance / (variance + 0.05));
          lat_plane_row (b, y)[x] = (float) (level - at (a, x, y) * mean);
        }
      EACH_PIXEL (guide)
        {
          assert_near (at (slope, x, y), box_mean (a, x, y, 2), ROUNDING);
          assert_near (at (offset, x, y), box_mean (b, x, y, 2), ROUNDING);
        }
    }
}

static void
soften (gconstpointer data G_GNUC_UNUSED, float centre G_GNUC_UNUSED, float *differences, int count)
{
  for (int i = 0; i < count; i++)
    differences[i] = tanhf (3 * differences[i]);
}

/* Paris, Hasinoff and Kautz build a whole pyramid for every coefficient.  */
CLAIM ("/plain/local-laplacian")
{
  g_autoptr (LatPlane) plane = random_plane (13, 9, 1),
                       fast = lat_local_laplacian (plane, soften, NULL, 0.02f, 2, 1);
  g_autoptr (LatPyramid) guide = lat_pyramid_gaussian (lat_plane_copy (plane), 2);
  LatPyramid *slow = lat_pyramid_laplacian (lat_plane_copy (plane), 2);

  for (int level = 0; level < 2; level++)
    LAT_EACH (i, guide->level[level])
      {
        LatPlane *remapped = lat_plane_copy (plane);

        lat_plane_scale (remapped, 1, -guide->level[level]->data[i]);
        soften (NULL, 0, remapped->data, 13 * 9);

        g_autoptr (LatPyramid) bands = lat_pyramid_laplacian (remapped, 2);
        slow->level[level]->data[i] = bands->level[level]->data[i];
      }

  g_autoptr (LatPlane) wanted = lat_pyramid_collapse (slow);
  g_assert_cmpfloat (largest_difference (fast, wanted), <,
                     1e-3); /* of interpolating between centres */
}

CLAIM ("/plain/transforms-and-differences")
{
  EACH_PLANE (plane)
    {
      g_autoptr (LatPlane) terms = lat_plane_copy (plane), across = NULL, down = NULL,
                           quadrant = random_plane (plane->width, plane->height, 5);
      g_autoptr (LatFourier) picture = lat_fourier_of_picture (plane),
                             kernel = lat_fourier_of_kernel (quadrant);

      lat_dct (terms);
      lat_gradient (plane, &across, &down);

      g_autoptr (LatPlane) convolved = lat_fourier_convolve (picture, kernel),
                           laplacian = lat_divergence (across, down);
      EACH_PIXEL (plane)
        {
          double term = 0, sum = 0;

          for (int v = 0; v < plane->height; v++)
            for (int u = 0; u < plane->width; u++)
              {
                term += 4 * at (plane, u, v) * cos (G_PI * x * (u + 0.5) / plane->width)
                        * cos (G_PI * y * (v + 0.5) / plane->height);
                sum += at (plane, u, v) * at (quadrant, abs (x - u), abs (y - v));
              }
          assert_near (at (terms, x, y), term, 100 * ROUNDING); /* sums of hundreds */
          assert_near (at (convolved, x, y), sum, 10 * ROUNDING);
          assert_near (at (across, x, y), at (plane, x + 1, y) - at (plane, x, y), ROUNDING);
          assert_near (at (laplacian, x, y),
                       at (plane, x + 1, y) + at (plane, x - 1, y) + at (plane, x, y + 1)
                           + at (plane, x, y - 1) - 4 * at (plane, x, y),
                       ROUNDING);
        }
    }
  g_assert_true (lat_quick_size (343) == 343 && lat_quick_size (11) == 12
                 && lat_quick_size (37) == 36);
}

CLAIM ("/plain/statistics")
{
  g_autoptr (LatPlane) plane = random_plane (23, 17, 1), counted = random_plane (23, 17, 2);
  const int count = (int) lat_plane_threshold (counted, 0.4f);
  float values[23 * 17], low, high;
  double sum = 0, squares = 0;
  int n = 0;

  LAT_EACH (i, plane)
    if (counted->data[i] == 1)
      {
        sum += values[n++] = plane->data[i];
        squares += pow (plane->data[i], 2);
      }
  g_assert_cmpint (n, ==, count);
  qsort (values, n, sizeof *values, compare_floats);
  assert_near (lat_plane_mean (plane, counted), sum / n, ROUNDING);
  assert_near (lat_plane_deviation (plane, counted), sqrt (squares / n - pow (sum / n, 2)),
               ROUNDING);
  for (int percent = 0; percent <= 100; percent += 10)
    assert_near (lat_plane_percentile (plane, counted, percent),
                 values[lround (percent * (n - 1) / 100.0)], 0);
  lat_plane_range (plane, &low, &high);
  g_assert_true (low == lat_plane_percentile (plane, NULL, 0)
                 && high == lat_plane_percentile (plane, NULL, 100));

  g_autoptr (LatPicture) picture = textured_picture (67, 41, 3, 1);
  picture->alpha = random_plane (67, 41, 3);
  lat_plane_threshold (picture->alpha, 0.5f);
  fill_box (picture, 0, 0, 67, 9, 1, 50, 2);

  g_autoptr (LatPlane) luminance = lat_picture_luminance (picture);
  assert_near (luminance->data[0], 0.2225 + 50 * 0.7169 + 2 * 0.0606, 0.01);
  for (int percent = 10; percent <= 100;
       percent += 15) /* a bin is 1/128 stop, and holds few pixels */
    assert_near (lat_picture_luminance_percentile (picture, percent)
                     / lat_plane_percentile (luminance, picture->alpha, percent),
                 1, 0.01);
}

CLAIM ("/plain/a-percentile-is-exact-even-when-a-sample-misleads")
{
  for (int stripes = 0; stripes < 2; stripes++)
    {
      g_autoptr (LatPlane) plane = random_plane (9001, 1, 5);

      for (int x = 0; stripes && x < plane->width; x += 61)
        plane->data[x] += 10;

      g_autoptr (LatPlane) sorted = lat_plane_copy (plane);
      qsort (sorted->data, sorted->width, sizeof (float), compare_floats);
      for (int percent = 0; percent <= 100; percent++)
        assert_near (lat_plane_percentile (plane, NULL, percent), sorted->data[90 * percent], 0);
    }
}

CLAIM ("/plain/regions")
{
  EACH_PLANE (mask)
    {
      g_autoptr (LatPlane) seeds = random_plane (mask->width, mask->height, 8);

      lat_plane_threshold (mask, 0.45f);
      lat_plane_threshold (seeds, 0.97f);

      g_autoptr (LatPlane) found = lat_regions_touching (mask, seeds),
                           grown = lat_plane_product (mask, seeds);
      LAT_EACH (round, mask)
        EACH_PIXEL (mask)
          if (at (grown, x - 1, y) + at (grown, x + 1, y) + at (grown, x, y - 1)
                  + at (grown, x, y + 1)
              > 0)
            lat_plane_row (grown, y)[x] = (float) at (mask, x, y);
      g_assert_cmpfloat (largest_difference (found, grown), ==, 0);
    }

  /* A ring with a gap in it, around a hole of a tenth of the plane.  */
  g_autoptr (LatPlane) ring = lat_plane_new (128, 128);
  EACH_PIXEL (ring)
    lat_plane_row (ring, y)[x]
        = (float) (fabs (hypot (x - 64, y - 64) - 30) < 6 && (x < 64 || abs (y - 64) > 2));

  g_autoptr (LatPlane) filled = lat_regions_whole (ring, 4, 0.2),
                       hollow = lat_regions_whole (ring, 4, 0.02);
  g_assert_true (at (filled, 64, 64) == 1 && at (hollow, 64, 64) == 0 && at (hollow, 94, 64) == 1);
  g_assert_true (at (filled, 64, 106) == 0 && at (filled, 64, 98) == 1);
}
