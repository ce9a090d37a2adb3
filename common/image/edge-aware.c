#include "image/edge-aware.h"

#include "base/parallel.h"
#include "image/blur.h"
#include "image/pyramid.h"
#include "image/resize.h"

static LatPlane *
mean_of_product (const LatPlane *a, const LatPlane *b, gint radius)
{
  g_autoptr (LatPlane) product = lat_plane_product (a, b);

  return lat_box_blur (product, radius);
}

void
lat_guided_fit (const LatPlane *guide, const LatPlane *target, gint radius, gfloat epsilon,
                LatPlane **slope, LatPlane **offset)
{
  g_autoptr (LatPlane) mean = lat_box_blur (guide, radius),
                       square = mean_of_product (guide, guide, radius);
  g_autoptr (LatPlane) a = mean_of_product (guide, target, radius),
                       b = lat_box_blur (target, radius);

  LAT_EACH (i, guide)
    {
      a->data[i] = (a->data[i] - mean->data[i] * b->data[i])
                   / (lat_max (square->data[i] - lat_square (mean->data[i]), 0) + epsilon);
      b->data[i] -= a->data[i] * mean->data[i];
    }
  *slope = lat_box_blur (a, radius);
  *offset = lat_box_blur (b, radius);
}

/* Adds LAYER to SUM, weighted by how near GUIDE is to CENTRE.  Summed over centres SPACING apart,
 * this interpolates linearly between the layers.  */
LAT_VECTORISED static void
add_slice (LatPlane *sum, const LatPlane *layer, const LatPlane *guide, gfloat centre,
           gfloat spacing)
{
  const gfloat per_spacing = 1 / spacing;

  LAT_EACH (i, sum)
    sum->data[i] += layer->data[i] * lat_max (1 - fabsf (guide->data[i] - centre) * per_spacing, 0);
}

/* The range of multiples of SPACING that covers GUIDE.  The centres are fixed multiples, so that an
 * outlying pixel does not move them.  */
static void
centres_covering (const LatPlane *guide, gfloat spacing, gint *first, gint *last)
{
  gfloat low, high;

  lat_plane_range (guide, &low, &high);
  *first = (gint) floorf (low / spacing);
  *last = (gint) ceilf (high / spacing);
}

LAT_VECTORISED static void
weigh_by_range (LatPlane *weight, const LatPlane *guide, gfloat centre, gfloat sigma)
{
  LAT_EACH (i, guide)
    weight->data[i] = lat_bell ((guide->data[i] - centre) / sigma);
}

LatPlane *
lat_bilateral (const LatPlane *plane, const LatPlane *guide, gdouble sigma_space,
               gfloat sigma_range)
{
  const gdouble cell = MAX (sigma_space / 2.5, 1);
  const gint width = (gint) ceil (plane->width / cell), height = (gint) ceil (plane->height / cell);
  g_autoptr (LatPlane) weight = lat_plane_new_like (plane);
  LatPlane *result = lat_plane_new_filled (plane->width, plane->height, 0);
  gint first, last;

  centres_covering (guide, sigma_range, &first, &last);
  for (gint k = first; k <= last; k++)
    {
      weigh_by_range (weight, guide, (gfloat) k * sigma_range, sigma_range);

      g_autoptr (LatPlane) sums = lat_resize_weighted (plane, weight, width, height),
                           counts = lat_resize (weight, width, height);
      lat_plane_replace (&sums, lat_gaussian_blur (sums, sigma_space / cell));
      lat_plane_replace (&counts, lat_gaussian_blur (counts, sigma_space / cell));
      LAT_EACH (i, sums)
        sums->data[i] /= counts->data[i] + LAT_TINY;
      lat_plane_replace (&sums, lat_resize (sums, plane->width, plane->height));
      add_slice (result, sums, guide, (gfloat) k * sigma_range, sigma_range);
    }
  return result;
}

typedef struct
{
  const LatPlane *in;
  LatPlane *out;
  LatRemap remap;
  gconstpointer data;
  gfloat centre;
} Remapping;

static void
remap_row (gpointer data, gint y)
{
  const Remapping *job = data;
  const gfloat *in = lat_plane_row (job->in, y), centre = job->centre;
  gfloat *out = lat_plane_row (job->out, y);

  for (gint x = 0; x < job->in->width; x++)
    out[x] = in[x] - centre;
  job->remap (job->data, centre, out, job->in->width);
}

#define SLICES_AT_ONCE 4

typedef struct
{
  Remapping remapping;
  gint reductions;
  LatPyramid *bands;
} Slice;

static void
make_slice (gpointer slices, gint index)
{
  Slice *slice = (Slice *) slices + index;
  const LatPlane *out = slice->remapping.out;

  lat_parallel_for (out->height, out->width, remap_row, &slice->remapping);
  slice->bands = lat_pyramid_laplacian (slice->remapping.out, slice->reductions);
}

LatPlane *
lat_local_laplacian (const LatPlane *plane, LatRemap remap, gconstpointer data, gfloat spacing,
                     gint reductions, gfloat top_scale)
{
  g_autoptr (LatPyramid) guide = lat_pyramid_gaussian (lat_plane_copy (plane), reductions);
  LatPyramid *result = lat_pyramid_zero (plane->width, plane->height, reductions);
  const gint top = guide->n_levels - 1;
  gint first, last;

  centres_covering (plane, spacing, &first, &last);
  /* A small plane is not worth dividing between threads, so each thread makes a whole slice.  */
  for (gint k = first, at_once = lat_plane_size (plane) < LAT_HEAVY ? SLICES_AT_ONCE : 1; k <= last;
       k += at_once)
    {
      const gint count = MIN (at_once, last - k + 1);
      Slice slices[SLICES_AT_ONCE];

      for (gint n = 0; n < count; n++)
        slices[n] = (Slice){ { plane, lat_plane_new_like (plane), remap, data,
                               (gfloat) (k + n) * spacing },
                             reductions,
                             NULL };
      lat_parallel_for (count, LAT_HEAVY, make_slice, slices);
      for (gint n = 0; n < count; n++)
        {
          g_autoptr (LatPyramid) bands = slices[n].bands;

          for (gint level = 0; level < top; level++)
            add_slice (result->level[level], bands->level[level], guide->level[level],
                       slices[n].remapping.centre, spacing);
        }
    }
  lat_plane_add (result->level[top], top_scale, guide->level[top]);
  return lat_pyramid_collapse (result);
}
