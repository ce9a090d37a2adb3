#include "image/plane.h"

#include "base/limits.h"
#include "base/numeric.h"

/* Enough to place the 99.9th percentile on some hundred pixels.  */
#define PERCENTILE_SAMPLES 200000
#define BIN_BITS 13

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

/* Orders as the values do.  */
LAT_INLINE guint
bin_of (gfloat value)
{
  const gint32 bits = (LatBits){ .real = value }.bits;

  return ((guint32) bits ^ ((guint32) (bits >> 31) | 1u << 31)) >> (32 - BIN_BITS);
}

/* A histogram first narrows the choice to one bin, which is several times quicker.  */
static gfloat
select_by_bins (gfloat *values, gsize count, gdouble percent)
{
  gsize rank = (gsize) round (percent / 100 * ((gdouble) count - 1)), n_kept = 0;
  guint32 counts[1 << BIN_BITS] = { 0 };
  guint bin = 0;

  for (gsize i = 0; i < count; i++)
    counts[bin_of (values[i])]++;
  for (; rank >= counts[bin]; bin++)
    rank -= counts[bin];
  for (gsize i = 0; i < count; i++)
    if (bin_of (values[i]) == bin)
      values[n_kept++] = values[i];
  return lat_select (values, n_kept,
                     n_kept > 1 ? 100.0 * (gdouble) rank / ((gdouble) n_kept - 1) : 0);
}

gfloat
lat_plane_percentile (const LatPlane *plane, const LatPlane *counted, gdouble percent)
{
  const gsize size = lat_plane_size (plane), stride = size / PERCENTILE_SAMPLES + 1;
  g_autofree gfloat *values = g_new (gfloat, size / stride + 1);
  gsize count = 0;

  /* Each row starts on another column, so that stripes cannot hide from the samples.  */
  for (gsize start = 0; start < size; start += stride)
    {
      const gsize i = stride == 1 ? start : MIN (start + start / plane->width % stride, size - 1);

      values[count] = plane->data[i];
      count += !counted || counted->data[i] != 0;
    }
  return count > 0 ? select_by_bins (values, count, percent) : 0;
}

void
lat_plane_range (const LatPlane *plane, gfloat *low, gfloat *high)
{
  gfloat least = G_MAXFLOAT, most = -G_MAXFLOAT;

  LAT_EACH (i, plane)
    {
      least = lat_min (plane->data[i], least);
      most = lat_max (plane->data[i], most);
    }
  *low = least;
  *high = most;
}
