/* Each piece of common/image against a slow, plain version of itself, at every pixel of planes of
 * odd sizes.  The plain versions sum in doubles, so a float's rounding is all that may differ.  */
#include "support.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/pyramid.h"
#include "image/regions.h"
#include "image/resize.h"
#include "image/spectrum.h"
#include "image/stream.h"
#include "image/tiled.h"
#include "image/view.h"

#define ROUNDING 1e-5

static const int sizes[][2] = { { 1, 1 }, { 1, 9 }, { 2, 3 }, { 16, 8 }, { 23, 17 } };

#define EACH_PLANE(plane)                                                                          \
  for (int k_ = 0; k_ < COUNT (sizes); k_++)                                                       \
    for (g_autoptr (LatPlane) plane = random_plane (sizes[k_][0], sizes[k_][1], k_); plane;        \
         lat_plane_replace (&(plane), NULL))
#define EACH_PIXEL(plane)                                                                          \
  for (int y = 0; y < (plane)->height; y++)                                                        \
    for (int x = 0; x < (plane)->width; x++)
#define EACH_OFFSET(radius)                                                                        \
  for (int v = -(radius); v <= (radius); v++)                                                      \
    for (int u = -(radius); u <= (radius); u++)

static int
reflected (int index, int size)
{
  while (index < 0 || index >= size)
    index = index < 0 ? -1 - index : 2 * size - 1 - index;
  return index;
}

static double
at (const LatPlane *plane, int x, int y)
{
  return plane->data[reflected (y, plane->height) * plane->width + reflected (x, plane->width)];
}

static double
bilinear (const LatPlane *plane, double x, double y)
{
  const int left = (int) floor (x), top = (int) floor (y);
  double sum = 0;

  for (int k = 0; k < 4; k++)
    sum += lat_plane_at (plane, left + k % 2, top + k / 2) * (k % 2 ? x - left : left + 1 - x)
           * (k / 2 ? y - top : top + 1 - y);
  return sum;
}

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

CLAIM ("/plain/pyramid-steps")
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

CLAIM ("/plain/maps-under-a-span")
{
  EACH_PLANE (map)
    for (int width = 5; width < 2000; width *= 11)
      for (int y = 0; y < 7; y++)
        {
          const LatSpan span = { .x = width / 5,
                                 .y = y,
                                 .count = MIN (width - width / 5, LAT_SPAN),
                                 .width = width,
                                 .height = 7 };
          float found[LAT_SPAN], level;

          lat_span_sample (&span, map, FALSE, found);
          for (int i = 0; i < span.count; i++)
            assert_near (found[i],
                         bilinear (map, (span.x + i + 0.5) * map->width / width - 0.5,
                                   (y + 0.5) * map->height / 7 - 0.5),
                         ROUNDING);
          g_assert_true (!lat_span_is_level (&span, map, &level)
                         || (found[0] == level && found[span.count - 1] == level));
        }

  LatPlane map = { 4, 1, (float[]){ 0, 5, 5, 8 } };
  float found[LAT_SPAN], level = 0;
  lat_span_sample (&(LatSpan){ .count = 8, .width = 8, .height = 1 }, &map, TRUE, found);
  g_assert_true (found[0] == 2 && found[7] == 6);
  map.data[3] = 5;
  g_assert_true (
      lat_span_is_level (&(LatSpan){ .x = 5, .count = 2, .width = 8, .height = 1 }, &map, &level)
      && level == 5);
}

static void
number_tile (gconstpointer data G_GNUC_UNUSED, LatTile *tile)
{
  for (int c = 0; c < 4; c++)
    for (int y = 0; y < tile->height; y++)
      for (int x = 0; x < tile->width; x++)
        tile->planes[c][y * LAT_TILE_WIDTH + x]
            = (float) (4 * ((tile->y + y) * 1201 + tile->x + x) + c);
}

CLAIM ("/plain/tiles-join-up")
{
  LatTiled *tiled
      = lat_tiled_new (&(LatSource){ 1201, 401, TRUE, lat_srgb (), NULL }, number_tile, NULL, 64);

  for (int round = 0; round < 2; round++)
    {
      g_autoptr (LatPicture) picture = lat_picture_render (lat_tiled_source (tiled), NULL);

      for (int c = 0; c < 4; c++)
        LAT_EACH (i, picture->alpha)
          g_assert_true ((c < 3 ? picture->rgb[c] : picture->alpha)->data[i]
                         == (float) (4 * i + c));
    }
  lat_tiled_free (tiled);
}

static void
double_red (const LatFilter *filter G_GNUC_UNUSED, LatSpan *span)
{
  for (int i = 0; i < span->count; i++)
    span->rgb[0][i] *= 2;
}

CLAIM ("/plain/filters-selections-and-views")
{
  g_autoptr (LatPicture) picture = textured_picture (3101, 45, 1, 1);
  g_autoptr (LatPlane) selection = random_plane (3101, 45, 2);
  g_autoptr (LatFilter) twice = lat_filter_new (sizeof (LatFilter), double_red, NULL),
                        fourfold = lat_filter_chain (twice, twice);
  const LatView view = lat_view_of (picture, fourfold),
                taken = { &picture->source, picture, fourfold, selection, TRUE };
  g_autoptr (LatPicture) removed
      = lat_view_crop (&taken, 701, 3, 900, 40, NULL),
      close = lat_view_zoom (&view, GEGL_RECTANGLE (1000, 4, 60, 30), 30, 15, NULL),
      far = lat_view_zoom (&view, GEGL_RECTANGLE (1550, 0, 1551, 45), 2, 1, NULL),
      sampled = lat_view_sample (&picture->source, NULL),
      quarters = lat_view_fit (&view, 4, 1, NULL);

  EACH_PIXEL (removed->rgb[0])
    assert_near (pixel (removed, 0, x, y) / pixel (picture, 0, x + 701, y + 3),
                 -3 * at (selection, x + 701, y + 3), ROUNDING);
  EACH_PIXEL (close->rgb[0])
    assert_near (pixel (close, 0, x, y) / bilinear (picture->rgb[0], 1000.5 + 2 * x, 4.5 + 2 * y),
                 4, ROUNDING);
  assert_near (pixel (far, 0, 1, 0) / pixel (quarters, 0, 3, 0), 1, 1e-3);
  assert_near (lat_plane_mean (quarters->rgb[0], NULL) / lat_plane_mean (picture->rgb[0], NULL), 4,
               1e-4);
  g_assert_true (sampled->source.width == 1033 && sampled->source.height == 15);
  EACH_PIXEL (sampled->rgb[1])
    assert_near (pixel (sampled, 1, x, y),
                 (at (picture->rgb[1], 3 * x, 3 * y + 1)
                  + at (picture->rgb[1], 3 * x + 1, 3 * y + 1)
                  + at (picture->rgb[1], 3 * x + 2, 3 * y + 1))
                     / 3,
                 ROUNDING);
}

CLAIM ("/plain/packing-and-buffers")
{
  const LatSpan span
      = { .rgb = { { 0.18f, 2 }, { 0.002f, -1 }, { 0.9f, 1 } }, .alpha = { 0.25f, 1 }, .count = 2 };
  guint8 bytes[8];
  guint16 words[6];

  lat_span_pack (&span, LAT_PACK_U8, 4, bytes);
  g_assert_cmpmem (bytes, 8, ((guint8[]){ 118, 7, 243, 64, 255, 0, 255, 255 }), 8);
  lat_span_pack (&span, LAT_PACK_U16, 3, words);
  g_assert_true (words[0] == 30235 && words[1] == 1693 && words[3] == 65535);

  /* Numbers on Adobe RGB's curve, in a buffer that claims sRGB's.  */
  const LatEncoding encoding = { babl_space ("Adobish"), lat_srgb (), babl_space ("Adobish") };
  g_autoptr (GeglBuffer) buffer
      = gegl_buffer_new (GEGL_RECTANGLE (0, 0, 3, 131), babl_format ("R'G'B' float"));
  g_autoptr (LatPicture) flat = flat_picture (3, 131, 0.02f, 0.2f, 0.7f);
  float stored[3];

  lat_stream_to_buffer (&flat->source, buffer, 0, 0, &encoding, NULL, NULL);
  gegl_buffer_get (buffer, GEGL_RECTANGLE (2, 130, 1, 1), 1, NULL, stored, 0, GEGL_ABYSS_NONE);
  assert_near (stored[0], pow (0.02, 1 / 2.2), 1e-3);

  g_autoptr (LatPicture) past_the_edge
      = lat_picture_from_buffer (buffer, GEGL_RECTANGLE (1, 0, 3, 131), &encoding, NULL, NULL);
  assert_near (pixel (past_the_edge, 0, 1, 130), 0.02, 1e-4);
  g_assert_true (at (past_the_edge->alpha, 1, 130) == 1 && at (past_the_edge->alpha, 2, 130) == 0);

  /* What is hidden does not tint a reduction.  */
  assert_near (pixel (lat_picture_resized (past_the_edge, 1, 1), 1, 0, 0), 0.2, 1e-4);
}

CLAIM ("/plain/colour-spaces-have-their-standard-numbers")
{
  const float to_2020[] = { 0.6274f, 0.3293f, 0.0433f, 0.0691f, 0.9195f,
                            0.0114f, 0.0164f, 0.0880f, 0.8956f }; /* ITU-R BT.2087 */
  const float p3[] = { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f };
  float matrix[9], xy[8], ramp[3];

  lat_space_matrix (lat_srgb (), babl_space ("Rec2020"), matrix);
  lat_space_chromaticities (lat_space_from_chromaticities (p3), xy);
  for (int i = 0; i < 9; i++)
    {
      double product = 0;

      for (int k = 0; k < 3; k++)
        product += lat_xyz_to_srgb[i / 3 * 3 + k] * lat_srgb_to_xyz[3 * k + i % 3];
      assert_near (product, i % 4 == 0, ROUNDING);
      assert_near (matrix[i], to_2020[i], 5e-4);
      assert_near (xy[i % 8], p3[i % 8], 5e-4);
    }

  g_autoptr (GBytes) icc = lat_space_display_icc (babl_space ("ProPhoto"));
  const Babl *display = lat_space_from_icc (g_bytes_get_data (icc, NULL), g_bytes_get_size (icc));
  lat_space_decode_ramp (display, ramp, 3);
  assert_near (ramp[1], 0.2140, 1e-4);
  g_assert_true (lat_space_same_primaries (display, babl_space ("ProPhoto"))
                 && !lat_space_same_primaries (display, lat_srgb ()));
  g_assert_null (lat_space_from_chromaticities (
      (float[]){ 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.1f, 0.5f }));
}

CLAIM ("/plain/least-squares")
{
  g_autoptr (LatSystem) line = lat_system_new (2), open = lat_system_new (2);
  double solution[2];

  /* Through (0, 0), (1, 3) and, at twice the weight, (2, 2).  */
  lat_system_add (line, 2, NULL, (double[]){ 1, 0 }, 0, 1);
  lat_system_add (line, 2, (int[]){ 1, 0 }, (double[]){ 1, 1 }, 3, 1);
  lat_system_add (line, 2, NULL, (double[]){ 1, 2 }, 2, 2);
  g_assert_true (lat_system_solve (line, solution));
  assert_near (solution[0], 8 / 11.0, 1e-12);
  assert_near (solution[1], 9 / 11.0, 1e-12);
  lat_system_add (open, 1, NULL, (double[]){ 1 }, 1, 1);
  g_assert_false (lat_system_solve (open, solution));
}
