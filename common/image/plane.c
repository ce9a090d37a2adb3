#include "image/plane.h"

#include "base/limits.h"
#include "base/numeric.h"

/* A larger plane is sampled.  This many samples leave 200 above the 99.9th percentile.  */
#define PERCENTILE_SAMPLES 200000

/* These affect only the speed of finding a percentile, and not the result.  */
#define SCOUT_STRIDE 61
#define SCOUT_DEVIATIONS 3
#define LEAST_SCOUT_VARIANCE 25 /* in per cent squared: keeps a margin at the ends */
#define SIFTED_AT_ONCE 32
#define LANES 256 /* running extremes, kept apart so that the loop vectorises */

static LatPlane *
wrap_pixels (gint width, gint height, gfloat *data)
{
  LatPlane *plane = g_new (LatPlane, 1);

  *plane = (LatPlane){ width, height, data };
  return plane;
}

LatPlane *
lat_plane_new (gint width, gint height)
{
  const gsize bytes = sizeof (gfloat) * width * height;

  return wrap_pixels (width, height, lat_prefer_huge_pages (g_malloc (bytes), bytes));
}

LatPlane *
lat_plane_try_new (gint width, gint height, GError **error)
{
  gfloat *data = lat_try_alloc (sizeof (gfloat) * width * height, error);

  return data ? wrap_pixels (width, height, data) : NULL;
}

LatPlane *
lat_plane_new_like (const LatPlane *model)
{
  return lat_plane_new (model->width, model->height);
}

LatPlane *
lat_plane_new_filled (gint width, gint height, gfloat value)
{
  LatPlane *plane = lat_plane_new (width, height);

  LAT_EACH (i, plane)
    plane->data[i] = value;
  return plane;
}

LatPlane *
lat_plane_copy (const LatPlane *plane)
{
  return wrap_pixels (plane->width, plane->height,
                      g_memdup2 (plane->data, lat_plane_size (plane) * sizeof (gfloat)));
}

void
lat_plane_free (LatPlane *plane)
{
  if (plane)
    g_free (plane->data);
  g_free (plane);
}

void
lat_plane_replace (LatPlane **slot, LatPlane *plane)
{
  lat_plane_free (*slot);
  *slot = plane;
}

LatPlane *
lat_plane_product (const LatPlane *a, const LatPlane *b)
{
  LatPlane *product = lat_plane_new_like (a);

  LAT_EACH (i, a)
    product->data[i] = a->data[i] * b->data[i];
  return product;
}

void
lat_plane_scale (LatPlane *plane, gfloat factor, gfloat offset)
{
  LAT_EACH (i, plane)
    plane->data[i] = factor * plane->data[i] + offset;
}

void
lat_plane_add (LatPlane *plane, gfloat factor, const LatPlane *other)
{
  LAT_EACH (i, plane)
    plane->data[i] += factor * other->data[i];
}

gfloat
lat_plane_mean (const LatPlane *plane, const LatPlane *counted)
{
  gdouble sum = 0, count = 0;

  LAT_EACH (i, plane)
    if (!counted || counted->data[i] != 0)
      {
        sum += plane->data[i];
        count++;
      }
  return count > 0 ? (gfloat) (sum / count) : 0;
}

gfloat
lat_plane_deviation (const LatPlane *plane, const LatPlane *counted)
{
  const gfloat mean = lat_plane_mean (plane, counted);
  g_autoptr (LatPlane) squares = lat_plane_new_like (plane);

  LAT_EACH (i, plane)
    squares->data[i] = lat_square (plane->data[i] - mean);
  return sqrtf (lat_plane_mean (squares, counted));
}

typedef struct
{
  gsize n_counted, n_below, n_within;
} Tally;

/* Copies to WITHIN the counted VALUES from LOW to HIGH, and counts those below.  */
LAT_VECTORISED static Tally
sift (const gfloat *values, const gfloat *counted, gsize size, gfloat low, gfloat high,
      gfloat *restrict within)
{
  Tally tally = { 0 };

  for (gsize start = 0; start < size; start += SIFTED_AT_ONCE)
    {
      const gsize end = MIN (start + SIFTED_AT_ONCE, size);
      gint n_counted = 0, n_below = 0, n_above = 0;

      for (gsize i = start; i < end; i++)
        {
          const gint counts = !counted || counted[i] != 0;

          n_counted += counts;
          n_below += counts & (values[i] < low);
          n_above += counts & (values[i] > high);
        }
      tally.n_counted += n_counted;
      tally.n_below += n_below;
      for (gsize i = start; i < end && n_below + n_above < n_counted; i++)
        {
          within[tally.n_within] = values[i];
          tally.n_within
              += (!counted || counted[i] != 0) & !(values[i] < low) & !(values[i] > high);
        }
    }
  return tally;
}

/* Every STRIDE-th pixel that is counted.  Returns how many.  */
static gsize
sample (const LatPlane *plane, const LatPlane *counted, gsize stride, gfloat *values)
{
  const gsize size = lat_plane_size (plane);
  gsize count = 0;

  /* Start each row on a different column, so that the samples cannot all miss a vertical
   * stripe.  */
  for (gsize start = 0; start < size; start += stride)
    {
      const gsize i = MIN (start + start / plane->width % stride, size - 1);

      values[count] = plane->data[i];
      count += !counted || counted->data[i] != 0;
    }
  return count;
}

/* Floyd and Rivest, "Expected time bounds for selection", 1975.  A small sample gives an interval
 * that probably holds the answer, and only the values in it are searched.  If the answer is not
 * there, all values are searched.  */
static gfloat
select_exactly (const LatPlane *plane, const LatPlane *counted, gdouble percent)
{
  g_autofree gfloat *values = g_new (gfloat, lat_plane_size (plane) + 1);
  const gsize n_scouts = sample (plane, counted, SCOUT_STRIDE, values);
  const gdouble margin
      = SCOUT_DEVIATIONS
        * sqrt ((percent * (100 - percent) + LEAST_SCOUT_VARIANCE) / ((gdouble) n_scouts + 1));
  gfloat low = percent > margin ? lat_select (values, n_scouts, percent - margin) : -INFINITY,
         high = percent + margin < 100 ? lat_select (values, n_scouts, percent + margin) : INFINITY;

  for (;; low = -INFINITY, high = INFINITY)
    {
      const Tally tally = sift (plane->data, counted ? counted->data : NULL, lat_plane_size (plane),
                                low, high, values);
      const gdouble rank
          = round (percent / 100 * ((gdouble) tally.n_counted - 1)) - (gdouble) tally.n_below;

      if (tally.n_counted == 0)
        return 0;
      if (rank >= 0 && rank < (gdouble) tally.n_within)
        return lat_select (values, tally.n_within,
                           100 * rank / fmax ((gdouble) tally.n_within - 1, 1));
    }
}

gfloat
lat_plane_percentile (const LatPlane *plane, const LatPlane *counted, gdouble percent)
{
  const gsize size = lat_plane_size (plane), stride = size / PERCENTILE_SAMPLES + 1;

  percent = fmin (fmax (percent, 0), 100);
  if (stride == 1)
    return select_exactly (plane, counted, percent);

  g_autofree gfloat *values = g_new (gfloat, size / stride + 1);
  const LatPlane samples = { (gint) sample (plane, counted, stride, values), 1, values };
  return samples.width > 0 ? select_exactly (&samples, NULL, percent) : 0;
}

LAT_VECTORISED void
lat_plane_range (const LatPlane *plane, gfloat *low, gfloat *high)
{
  gfloat least[LANES], most[LANES];

  for (gint k = 0; k < LANES; k++)
    {
      *low = least[k] = G_MAXFLOAT;
      *high = most[k] = -G_MAXFLOAT;
    }
  for (gsize start = 0, size = lat_plane_size (plane); start < size; start += LANES)
    for (gsize k = 0, count = MIN (size - start, LANES); k < count; k++)
      {
        least[k] = lat_min (plane->data[start + k], least[k]);
        most[k] = lat_max (plane->data[start + k], most[k]);
      }
  for (gint k = 0; k < LANES; k++)
    {
      *low = lat_min (least[k], *low);
      *high = lat_max (most[k], *high);
    }
}
