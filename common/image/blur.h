/* Filters over neighbourhoods.  Each returns a new plane, and mirrors the borders.  */
#pragma once

#include "image/plane.h"

typedef enum
{
  LAT_ACROSS = 1,
  LAT_DOWN = 2,
  LAT_BOTH_WAYS = 3
} LatDirections;

/* TAPS has 2 RADIUS + 1 entries, which lie SPACING pixels apart.  */
LatPlane *lat_convolve (const LatPlane *plane, const gfloat *taps, gint radius, gint spacing,
                        LatDirections directions);

/* The mean over a square of side 2 RADIUS + 1.  */
LatPlane *lat_box_blur (const LatPlane *plane, gint radius);
LatPlane *lat_gaussian_blur (const LatPlane *plane, gdouble sigma);

/* The largest and the least value in such a square.  */
LatPlane *lat_dilate (const LatPlane *plane, gint radius);
LatPlane *lat_erode (const LatPlane *plane, gint radius);
LatPlane *lat_median_filter (const LatPlane *plane, gint radius);
