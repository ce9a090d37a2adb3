/* Connected regions of masks, whose pixels are 0 or 1.  */
#pragma once

#include "image/plane.h"

/* Clears the region of MASK around the pixel SEED, and returns its pixels, as an array of gint.  */
GArray *lat_take_region (LatPlane *mask, gint seed);

/* Those regions of MASK that have a pixel of SEEDS.  */
LatPlane *lat_regions_touching (const LatPlane *mask, const LatPlane *seeds);

/* MASK with its gaps bridged, up to twice RADIUS wide, and its holes filled, up to LARGEST_HOLE of
 * the plane.  */
LatPlane *lat_regions_whole (const LatPlane *mask, gint radius, gdouble largest_hole);

/* PLANE becomes the mask of its pixels above THRESHOLD.  Returns how many they are.  */
gsize lat_plane_threshold (LatPlane *plane, gfloat threshold);
