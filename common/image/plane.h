/* A plane: one channel of floats, stored row by row without padding.  */
#pragma once

#include "base/maths.h"

typedef struct
{
  gint width, height;
  gfloat *data;
} LatPlane;

/* Each of these returns a new plane.  Unless filled or copied, its pixels are uninitialised.  Only
 * lat_plane_try_new() can fail, so call lat_check_memory() before making many large planes with the
 * others.  */
LatPlane *lat_plane_new (gint width, gint height);
LatPlane *lat_plane_try_new (gint width, gint height, GError **error);
LatPlane *lat_plane_new_like (const LatPlane *model);
LatPlane *lat_plane_new_filled (gint width, gint height, gfloat value);
LatPlane *lat_plane_copy (const LatPlane *plane);

/* Accepts NULL.  */
void lat_plane_free (LatPlane *plane);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatPlane, lat_plane_free)

/* Frees what SLOT held and stores PLANE there.  */
void lat_plane_replace (LatPlane **slot, LatPlane *plane);

LAT_INLINE gsize
lat_plane_size (const LatPlane *plane)
{
  return (gsize) plane->width * plane->height;
}

LAT_INLINE gfloat *
lat_plane_row (const LatPlane *plane, gint y)
{
  return plane->data + (gsize) y * plane->width;
}

/* The nearest pixel inside the plane.  */
LAT_INLINE gfloat
lat_plane_at (const LatPlane *plane, gint x, gint y)
{
  return lat_plane_row (plane, CLAMP (y, 0, plane->height - 1))[CLAMP (x, 0, plane->width - 1)];
}

/* Bilinear, with pixel centres at whole numbers.  */
LAT_INLINE gfloat
lat_plane_sample (const LatPlane *plane, gfloat x, gfloat y)
{
  const gfloat across = lat_clamp (x, 0, (gfloat) plane->width - 1),
               down = lat_clamp (y, 0, (gfloat) plane->height - 1);
  const gint left = (gint) across, top = (gint) down, right = MIN (left + 1, plane->width - 1);
  const gfloat *above = lat_plane_row (plane, top),
               *below = lat_plane_row (plane, MIN (top + 1, plane->height - 1));
  const gfloat share = across - (gfloat) left;

  return lat_mix (lat_mix (above[left], above[right], share),
                  lat_mix (below[left], below[right], share), down - (gfloat) top);
}

/* INDEX reflected into 0..SIZE-1, about the outer edge of the end pixels.  */
LAT_INLINE gint
lat_mirror (gint index, gint size)
{
  if (index >= 0 && index < size)
    return index;

  const gint folded = (index < 0 ? -index - 1 : index) % (2 * size);
  return folded < size ? folded : 2 * size - 1 - folded;
}

#define LAT_EACH(i, plane) for (gsize i = 0, i##_end = lat_plane_size (plane); (i) < i##_end; (i)++)

/* A new plane: A times B, which have one size.  */
LatPlane *lat_plane_product (const LatPlane *a, const LatPlane *b);

/* PLANE = FACTOR * PLANE + OFFSET.  */
void lat_plane_scale (LatPlane *plane, gfloat factor, gfloat offset);

/* PLANE += FACTOR * OTHER.  */
void lat_plane_add (LatPlane *plane, gfloat factor, const LatPlane *other);

/* Statistics of the pixels where COUNTED is not 0, or of all pixels if COUNTED is NULL.  */
gfloat lat_plane_mean (const LatPlane *plane, const LatPlane *counted);
gfloat lat_plane_deviation (const LatPlane *plane, const LatPlane *counted);
gfloat lat_plane_percentile (const LatPlane *plane, const LatPlane *counted, gdouble percent);
void lat_plane_range (const LatPlane *plane, gfloat *low, gfloat *high);
