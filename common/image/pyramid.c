#include "image/pyramid.h"

#include "base/parallel.h"

typedef struct
{
  LatPlane *out;
  const LatPlane *in;
  gfloat sign;
} Resampling;

LAT_VECTORISED static void
reduce_row (gpointer data, gint y)
{
  const Resampling *job = data;
  const gint width = job->in->width, out_width = job->out->width;
  g_autofree gfloat *padded = g_new (gfloat, width + 6);
  gfloat *restrict sums = padded + 2, *restrict out = lat_plane_row (job->out, y);
  const gfloat *in[5];

  for (gint k = 0; k < 5; k++)
    in[k] = lat_plane_row (job->in, lat_mirror (2 * y + k - 2, job->in->height));
  for (gint x = 0; x < width; x++)
    sums[x] = in[0][x] + in[4][x] + 4 * (in[1][x] + in[3][x]) + 6 * in[2][x];
  for (gint k = 1; k <= 2; k++)
    {
      sums[-k] = sums[lat_mirror (-k, width)];
      sums[width - 1 + k] = sums[lat_mirror (width - 1 + k, width)];
    }
  for (gint x = 0; x < out_width; x++)
    out[x] = (sums[2 * x - 2] + sums[2 * x + 2] + 4 * (sums[2 * x - 1] + sums[2 * x + 1])
              + 6 * sums[2 * x])
             * (1 / 256.0f);
}

LatPlane *
lat_reduce (const LatPlane *plane)
{
  Resampling job = { lat_plane_new ((plane->width + 1) / 2, (plane->height + 1) / 2), plane, 1 };

  lat_parallel_for (job.out->height, plane->width, reduce_row, &job);
  return job.out;
}

LAT_VECTORISED static void
expand_row (gpointer data, gint y)
{
  const Resampling *job = data;
  const gint width = job->in->width, last = job->in->height - 1, n_pairs = job->out->width / 2;
  const gfloat unit = job->sign / 64;
  const gfloat before = y % 2 ? 0 : unit, here = (y % 2 ? 4.0f : 6.0f) * unit,
               after = (y % 2 ? 4.0f : 1.0f) * unit;
  const gfloat *above = lat_plane_row (job->in, MAX (y / 2 - 1, 0)),
               *level = lat_plane_row (job->in, y / 2),
               *below = lat_plane_row (job->in, MIN (y / 2 + 1, last));
  g_autofree gfloat *padded = g_new (gfloat, width + 2);
  gfloat *restrict sums = padded + 1, *restrict out = lat_plane_row (job->out, y);

  for (gint x = 0; x < width; x++)
    sums[x] = before * above[x] + here * level[x] + after * below[x];
  sums[-1] = sums[0];
  sums[width] = sums[width - 1];
  for (gint x = 0; x < n_pairs; x++)
    {
      out[2 * x] += sums[x - 1] + 6 * sums[x] + sums[x + 1];
      out[2 * x + 1] += 4 * (sums[x] + sums[x + 1]);
    }
  if (n_pairs < width)
    out[2 * n_pairs] += sums[n_pairs - 1] + 6 * sums[n_pairs] + sums[n_pairs + 1];
}

void
lat_expand_onto (LatPlane *fine, const LatPlane *coarse, gfloat sign)
{
  lat_parallel_for (fine->height, fine->width / 2, expand_row, &(Resampling){ fine, coarse, sign });
}

LatPyramid *
lat_pyramid_gaussian (LatPlane *plane, gint reductions)
{
  LatPyramid *pyramid = g_new0 (LatPyramid, 1);

  pyramid->n_levels = CLAMP (reductions + 1, 1, LAT_MAX_LEVELS);
  pyramid->level[0] = plane;
  for (gint k = 1; k < pyramid->n_levels; k++)
    pyramid->level[k] = lat_reduce (pyramid->level[k - 1]);
  return pyramid;
}

LatPyramid *
lat_pyramid_laplacian (LatPlane *plane, gint reductions)
{
  LatPyramid *pyramid = lat_pyramid_gaussian (plane, reductions);

  for (gint k = 0; k + 1 < pyramid->n_levels; k++)
    lat_expand_onto (pyramid->level[k], pyramid->level[k + 1], -1);
  return pyramid;
}

LatPyramid *
lat_pyramid_zero (gint width, gint height, gint reductions)
{
  return lat_pyramid_gaussian (lat_plane_new_filled (width, height, 0), reductions);
}

LatPlane *
lat_pyramid_collapse (LatPyramid *pyramid)
{
  for (gint k = pyramid->n_levels - 2; k >= 0; k--)
    lat_expand_onto (pyramid->level[k], pyramid->level[k + 1], 1);

  LatPlane *plane = g_steal_pointer (&pyramid->level[0]);
  lat_pyramid_free (pyramid);
  return plane;
}

void
lat_pyramid_blend (LatPyramid *sum, const LatPyramid *bands, const LatPyramid *weights)
{
  for (gint k = 0; k < sum->n_levels; k++)
    LAT_EACH (i, sum->level[k])
      sum->level[k]->data[i] += bands->level[k]->data[i] * weights->level[k]->data[i];
}

void
lat_pyramid_free (LatPyramid *pyramid)
{
  for (gint k = 0; k < pyramid->n_levels; k++)
    lat_plane_free (pyramid->level[k]);
  g_free (pyramid);
}
