#include "image/resize.h"

#include "base/parallel.h"

/* Which source pixels make each target pixel along one axis, and in what shares.  */
typedef struct
{
  gint n_taps;
  gint *first;
  gfloat *shares;
} Axis;

typedef struct
{
  const LatPlane *in, *weight;
  LatPlane *out;
  Axis across, down;
} Resizing;

static Axis
plan_axis (gint from, gint to)
{
  const gdouble ratio = (gdouble) from / to, reach = MAX (ratio, 1);
  const gint n_taps = MIN ((gint) ceil (reach) + 1, from);
  const Axis axis = { n_taps, g_new (gint, to), g_new (gfloat, (gsize) to * n_taps) };

  /* When enlarging, the window is one source pixel wide, which amounts to linear interpolation.  */
  for (gint i = 0; i < to; i++)
    {
      const gdouble start = CLAMP ((i + 0.5) * ratio - reach / 2, 0, from - reach);

      axis.first[i] = MIN ((gint) start, from - n_taps);
      for (gint k = 0; k < n_taps; k++)
        {
          const gint pixel = axis.first[i] + k;

          axis.shares[(gsize) i * n_taps + k]
              = (gfloat) (fmax (fmin (pixel + 1, start + reach) - fmax (pixel, start), 0) / reach);
        }
    }
  return axis;
}

static void
clear_axis (Axis *axis)
{
  g_free (axis->first);
  g_free (axis->shares);
}

LAT_INLINE void
resize_across (const Axis *axis, const gfloat *restrict in, gfloat *restrict out, gint width)
{
  const gint n_taps = axis->n_taps;

  memset (out, 0, width * sizeof *out);
  for (gint k = 0; k < n_taps; k++)
    for (gint x = 0; x < width; x++)
      out[x] += axis->shares[(gsize) x * n_taps + k] * in[axis->first[x] + k];
}

LAT_VECTORISED static void
resize_row (gpointer data, gint y)
{
  const Resizing *job = data;
  const gint width = job->in->width;
  g_autofree gfloat *sums = g_new0 (gfloat, width);
  gfloat *out = lat_plane_row (job->out, y);

  for (gint k = 0; k < job->down.n_taps; k++)
    {
      const gfloat share = job->down.shares[(gsize) y * job->down.n_taps + k];
      const gfloat *in = lat_plane_row (job->in, job->down.first[y] + k);
      const gfloat *weight
          = job->weight ? lat_plane_row (job->weight, job->down.first[y] + k) : NULL;

      if (share > 0)
        for (gint x = 0; x < width; x++)
          sums[x] += share * (weight ? in[x] * weight[x] : in[x]);
    }
  resize_across (&job->across, sums, out, job->out->width);
}

LatPlane *
lat_resize_weighted (const LatPlane *plane, const LatPlane *weight, gint width, gint height)
{
  if (width == plane->width && height == plane->height)
    return weight ? lat_plane_product (plane, weight) : lat_plane_copy (plane);

  Resizing job = { plane, weight, lat_plane_new (width, height), plan_axis (plane->width, width),
                   plan_axis (plane->height, height) };
  lat_parallel_for (height, (gsize) plane->width * job.down.n_taps + width, resize_row, &job);
  clear_axis (&job.across);
  clear_axis (&job.down);
  return job.out;
}

LatPlane *
lat_resize (const LatPlane *plane, gint width, gint height)
{
  return lat_resize_weighted (plane, NULL, width, height);
}

typedef struct
{
  const LatSource *source;
  LatPicture *out;
  Axis across, down;
} Shrinking;

LAT_VECTORISED static void
shrink_row (gpointer data, gint y)
{
  const Shrinking *job = data;
  const LatSource *source = job->source;
  const gsize width = source->width;
  LatPlane *const planes[]
      = { job->out->rgb[0], job->out->rgb[1], job->out->rgb[2], job->out->alpha };
  g_autofree gfloat *sums = g_new0 (gfloat, 4 * width);
  LatSpan span;

  for (gint k = 0; k < job->down.n_taps; k++)
    {
      const gfloat share = job->down.shares[(gsize) y * job->down.n_taps + k];

      for (gint x = 0; share > 0 && x < source->width; x += LAT_SPAN)
        {
          lat_source_read (source, &span, x, job->down.first[y] + k, source->width);
          for (gint i = 0, count = span.count; i < count; i++)
            span.alpha[i] = source->has_alpha ? share * span.alpha[i] : share;
          for (gint c = 0; c < 4; c++)
            for (gint i = 0, count = span.count; i < count; i++)
              sums[c * width + x + i] += span.alpha[i] * (c < 3 ? span.rgb[c][i] : 1);
        }
    }
  for (gint c = 3; c >= 0; c--)
    if (planes[c])
      resize_across (&job->across, sums + c * width, lat_plane_row (planes[c], y),
                     planes[c]->width);
  for (gint c = 0; planes[3] && c < 3; c++)
    for (gint x = 0; x < planes[c]->width; x++)
      lat_plane_row (planes[c], y)[x] /= lat_max (lat_plane_row (planes[3], y)[x], LAT_TINY);
}

LatPicture *
lat_render_resized (const LatSource *source, gint width, gint height, GError **error)
{
  Shrinking job
      = { source, lat_picture_new (width, height, source->has_alpha, source->space, error),
          plan_axis (source->width, width), plan_axis (source->height, height) };

  if (job.out)
    lat_parallel_for (height, (gsize) source->width * job.down.n_taps, shrink_row, &job);
  clear_axis (&job.across);
  clear_axis (&job.down);
  return job.out;
}

void
lat_fit_size (gint *width, gint *height, gint long_side)
{
  const gdouble scale = (gdouble) long_side / MAX (*width, *height);

  *width = MAX ((gint) round (*width * scale), 1);
  *height = MAX ((gint) round (*height * scale), 1);
}

void
lat_limit_size (gint *width, gint *height, gint long_side)
{
  if (MAX (*width, *height) > long_side)
    lat_fit_size (width, height, long_side);
}

/* Push-pull, after Gortler, Grzeszczuk, Szeliski and Cohen, "The Lumigraph", 1996.  */
void
lat_fill_holes (LatPlane *plane, const LatPlane *known)
{
  if (lat_plane_size (plane) == 1)
    return;

  const gint width = (plane->width + 1) / 2, height = (plane->height + 1) / 2;
  g_autoptr (LatPlane) coarse = lat_resize_weighted (plane, known, width, height);
  g_autoptr (LatPlane) coarse_known = lat_resize (known, width, height);

  LAT_EACH (i, coarse)
    {
      coarse->data[i] /= lat_max (coarse_known->data[i], LAT_TINY);
      coarse_known->data[i] = lat_min (4 * coarse_known->data[i], 1);
    }
  lat_fill_holes (coarse, coarse_known);

  g_autoptr (LatPlane) guess = lat_resize (coarse, plane->width, plane->height);
  LAT_EACH (i, plane)
    plane->data[i] = known->data[i] * plane->data[i] + (1 - known->data[i]) * guess->data[i];
}
