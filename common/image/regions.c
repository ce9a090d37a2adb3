#include "image/regions.h"

#include "image/blur.h"
#include "image/resize.h"

/* Gaps and holes are judged on a smaller plane.  */
#define COARSENESS 4

GArray *
lat_take_region (LatPlane *mask, gint seed)
{
  const gint width = mask->width, size = (gint) lat_plane_size (mask);
  GArray *region = g_array_new (FALSE, FALSE, sizeof (gint));
  g_autoptr (GArray) waiting = g_array_new (FALSE, FALSE, sizeof (gint));
  gfloat *data = mask->data;

  g_array_append_val (waiting, seed);
  for (guint next = 0; next < waiting->len; next++)
    {
      gint from = g_array_index (waiting, gint, next), to = from;
      const gint row = from - from % width;

      if (data[from] == 0)
        continue;
      while (from > row && data[from - 1] != 0)
        from--;
      while (to < row + width && data[to] != 0)
        to++;
      g_array_set_size (region, region->len + (to - from));
      for (gint i = from; i < to; i++)
        {
          data[i] = 0;
          g_array_index (region, gint, region->len - (to - i)) = i;
          for (gint beside = i - width; beside <= i + width; beside += 2 * width)
            if (beside >= 0 && beside < size && data[beside] != 0
                && (i == from || data[beside - 1] == 0))
              g_array_append_val (waiting, beside);
        }
    }
  return region;
}

LatPlane *
lat_regions_touching (const LatPlane *mask, const LatPlane *seeds)
{
  g_autoptr (LatPlane) left = lat_plane_copy (mask);
  LatPlane *taken = lat_plane_copy (mask);

  LAT_EACH (i, left)
    if (seeds->data[i] != 0 && left->data[i] != 0)
      g_array_unref (lat_take_region (left, (gint) i));
  lat_plane_add (taken, -1, left);
  return taken;
}

LAT_VECTORISED gsize
lat_plane_threshold (LatPlane *plane, gfloat threshold)
{
  gfloat *restrict data = plane->data;
  guint count = 0;

  LAT_EACH (i, plane)
    {
      count += data[i] > threshold;
      data[i] = data[i] > threshold ? 1 : 0;
    }
  return count;
}

LatPlane *
lat_regions_whole (const LatPlane *mask, gint radius, gdouble largest_hole)
{
  const gint reach = MAX (radius / COARSENESS, 1);
  g_autoptr (LatPlane) coarse
      = lat_resize (mask, MAX (mask->width / COARSENESS, 1), MAX (mask->height / COARSENESS, 1));

  lat_plane_threshold (coarse, 0.2f);
  lat_plane_replace (&coarse, lat_dilate (coarse, reach));

  g_autoptr (LatPlane) outside = lat_plane_copy (coarse);
  lat_plane_scale (outside, -1, 1);
  LAT_EACH (seed, outside)
    if (outside->data[seed] != 0)
      {
        g_autoptr (GArray) hole = lat_take_region (outside, (gint) seed);
        const gboolean small = hole->len < largest_hole * (gdouble) lat_plane_size (outside);

        for (guint k = 0; small && k < hole->len; k++)
          coarse->data[g_array_index (hole, gint, k)] = 1;
      }
  lat_plane_replace (&coarse, lat_erode (coarse, reach));

  LatPlane *whole = lat_resize (coarse, mask->width, mask->height);
  lat_plane_add (whole, 1, mask);
  lat_plane_threshold (whole, 0.5f);
  return whole;
}
