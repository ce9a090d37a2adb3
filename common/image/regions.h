/* Connected regions of masks, whose pixels are 0 or 1.  */
#pragma once

#include "image/plane.h"

/* Flood-fills MASK with 0 from the pixel SEED.  Returns the indices of that region's pixels, as a
 * new array of gint.  */
GArray *lat_take_region (LatPlane *mask, gint seed);

/* Returns a new mask of those regions of MASK that contain a pixel of SEEDS.  */
LatPlane *lat_regions_touching (const LatPlane *mask, const LatPlane *seeds);

/* Returns a new mask: MASK with gaps of up to twice RADIUS closed, and with holes filled that are
 * smaller than the share LARGEST_HOLE of the plane.  */
LatPlane *lat_regions_whole (const LatPlane *mask, gint radius, gdouble largest_hole);

/* PLANE becomes the mask of its pixels above THRESHOLD.  Returns how many they are.  */
gsize lat_plane_threshold (LatPlane *plane, gfloat threshold);
