#include "image/blur.h"

#include "base/numeric.h"
#include "base/parallel.h"

/* Beyond these, running sums are cheaper than taps.  */
#define WIDEST_TAPPED_BOX 6
#define WIDEST_TAPPED_SIGMA 8.0

typedef enum
{
  WEIGH,
  MAXIMUM,
  MINIMUM
} Combination;

typedef struct
{
  const LatPlane *in;
  LatPlane *out;
  Combination combination;
  const gfloat *taps;
  gint radius, spacing;
  LatDirections directions;
} Window;

LAT_VECTORISED static void
combine (gfloat *restrict out, const gfloat *restrict in, gint count, const Window *window, gint k)
{
  const gfloat tap = window->taps ? window->taps[k + window->radius] : 1;

  if (k == -window->radius)
    for (gint x = 0; x < count; x++)
      out[x] = tap * in[x];
  else if (window->combination == WEIGH)
    for (gint x = 0; x < count; x++)
      out[x] += tap * in[x];
  else if (window->combination == MAXIMUM)
    for (gint x = 0; x < count; x++)
      out[x] = lat_max (out[x], in[x]);
  else
    for (gint x = 0; x < count; x++)
      out[x] = lat_min (out[x], in[x]);
}

/* Adds four taps in one pass, which saves three passes over OUT.  */
LAT_VECTORISED static void
weigh_four (gfloat *restrict out, const gfloat *const in[4], gint count, const gfloat taps[4])
{
  const gfloat *restrict a = in[0], *restrict b = in[1], *restrict c = in[2], *restrict d = in[3];

  for (gint x = 0; x < count; x++)
    out[x] = out[x] + taps[0] * a[x] + taps[1] * b[x] + taps[2] * c[x] + taps[3] * d[x];
}

/* LINES has the pixels under each tap.  */
static void
combine_all (gfloat *out, const gfloat *const *lines, gint count, const Window *window)
{
  for (gint k = 0; k <= 2 * window->radius;)
    if (window->taps && k > 0 && k + 3 <= 2 * window->radius)
      {
        weigh_four (out, lines + k, count, window->taps + k);
        k += 4;
      }
    else
      {
        combine (out, lines[k], count, window, k - window->radius);
        k++;
      }
}

static void
window_row (gpointer data, gint y)
{
  const Window *window = data;
  const gint width = window->in->width, margin = window->radius * window->spacing;
  g_autofree gfloat *padded = g_new (gfloat, width + 2 * margin);
  gfloat *middle = padded + margin, *out = lat_plane_row (window->out, y);

  g_autofree const gfloat **lines = g_new (const gfloat *, 2 * window->radius + 1);

  for (gint k = -window->radius; k <= window->radius; k++)
    lines[k + window->radius]
        = lat_plane_row (window->in, lat_mirror (y + k * window->spacing, window->in->height));
  if (window->directions & LAT_DOWN)
    combine_all (middle, lines, width, window);
  else
    memcpy (middle, lat_plane_row (window->in, y), width * sizeof *middle);

  if (!(window->directions & LAT_ACROSS))
    {
      memcpy (out, middle, width * sizeof *out);
      return;
    }
  for (gint k = 1; k <= margin; k++)
    {
      middle[-k] = middle[lat_mirror (-k, width)];
      middle[width - 1 + k] = middle[lat_mirror (width - 1 + k, width)];
    }
  for (gint k = -window->radius; k <= window->radius; k++)
    lines[k + window->radius] = middle + k * window->spacing;
  combine_all (out, lines, width, window);
}

static LatPlane *
run_window (Window window, LatTask task)
{
  window.out = lat_plane_new_like (window.in);
  lat_parallel_for (window.in->height, (gsize) window.in->width * (1 + window.radius / 2), task,
                    &window);
  return window.out;
}

LatPlane *
lat_convolve (const LatPlane *plane, const gfloat *taps, gint radius, gint spacing,
              LatDirections directions)
{
  return run_window ((Window){ plane, NULL, WEIGH, taps, radius, spacing, directions }, window_row);
}

LatPlane *
lat_dilate (const LatPlane *plane, gint radius)
{
  return run_window ((Window){ plane, NULL, MAXIMUM, NULL, radius, 1, LAT_BOTH_WAYS }, window_row);
}

LatPlane *
lat_erode (const LatPlane *plane, gint radius)
{
  return run_window ((Window){ plane, NULL, MINIMUM, NULL, radius, 1, LAT_BOTH_WAYS }, window_row);
}

static void
median_row (gpointer data, gint y)
{
  const Window *window = data;
  const gint radius = window->radius;
  g_autofree gfloat *values = g_new (gfloat, (gsize) (2 * radius + 1) * (2 * radius + 1));

  for (gint x = 0; x < window->in->width; x++)
    {
      gsize count = 0;

      for (gint dy = -radius; dy <= radius; dy++)
        for (gint dx = -radius; dx <= radius; dx++)
          values[count++] = lat_plane_at (window->in, x + dx, y + dy);
      lat_plane_row (window->out, y)[x] = lat_select (values, count, 50);
    }
}

LatPlane *
lat_median_filter (const LatPlane *plane, gint radius)
{
  return run_window ((Window){ .in = plane, .radius = radius }, median_row);
}

LAT_VECTORISED static void
add_row (gdouble *restrict sums, const gfloat *restrict row, gint count, gdouble sign)
{
  for (gint x = 0; x < count; x++)
    sums[x] += sign * row[x];
}

static LatPlane *
running_box (const LatPlane *plane, gint radius)
{
  const gint width = plane->width, height = plane->height;
  const gdouble share = 1 / pow (2.0 * radius + 1, 2);
  g_autofree gdouble *columns = g_new0 (gdouble, width);
  LatPlane *blurred = lat_plane_new_like (plane);

  for (gint y = -radius; y < radius; y++)
    add_row (columns, lat_plane_row (plane, lat_mirror (y, height)), width, 1);
  for (gint y = 0; y < height; y++)
    {
      gfloat *out = lat_plane_row (blurred, y);
      gdouble sum = 0;

      add_row (columns, lat_plane_row (plane, lat_mirror (y + radius, height)), width, 1);
      for (gint x = -radius - 1; x < radius; x++)
        sum += columns[lat_mirror (x, width)];
      for (gint x = 0; x < width; x++)
        {
          sum += columns[lat_mirror (x + radius, width)]
                 - columns[lat_mirror (x - radius - 1, width)];
          out[x] = (gfloat) (sum * share);
        }
      add_row (columns, lat_plane_row (plane, lat_mirror (y - radius, height)), width, -1);
    }
  return blurred;
}

LatPlane *
lat_box_blur (const LatPlane *plane, gint radius)
{
  gfloat taps[2 * WIDEST_TAPPED_BOX + 1];

  if (radius > WIDEST_TAPPED_BOX)
    return running_box (plane, radius);
  for (gint k = 0; k <= 2 * radius; k++)
    taps[k] = 1 / (2 * (gfloat) radius + 1);
  return lat_convolve (plane, taps, radius, 1, LAT_BOTH_WAYS);
}

/* Approximates a Gaussian by three box blurs, each with an equal share of the variance that
 * remains.  */
static LatPlane *
boxed_gaussian (const LatPlane *plane, gdouble sigma)
{
  LatPlane *blurred = NULL;
  gdouble variance = sigma * sigma;

  for (gint left = 3; left > 0; left--)
    {
      const gint radius = (gint) round ((sqrt (12 * variance / left + 1) - 1) / 2);

      lat_plane_replace (&blurred, running_box (blurred ? blurred : plane, radius));
      variance -= radius * (radius + 1.0) / 3;
    }
  return blurred;
}

LatPlane *
lat_gaussian_blur (const LatPlane *plane, gdouble sigma)
{
  if (sigma > WIDEST_TAPPED_SIGMA)
    return boxed_gaussian (plane, sigma);

  const gint radius = MAX ((gint) ceil (3 * sigma), 1);
  g_autofree gfloat *taps = g_new (gfloat, 2 * radius + 1);
  gfloat sum = 0;

  for (gint k = -radius; k <= radius; k++)
    sum += taps[k + radius] = lat_bell ((gfloat) (k / MAX (sigma, 0.01)));
  for (gint k = 0; k <= 2 * radius; k++)
    taps[k] /= sum;
  return lat_convolve (plane, taps, radius, 1, LAT_BOTH_WAYS);
}
