/* Changing a plane's size.  */
#pragma once

#include "image/picture.h"

/* Returns a new plane.  It averages areas when shrinking, and is bilinear when enlarging.  */
LatPlane *lat_resize (const LatPlane *plane, gint width, gint height);

/* The same for PLANE times WEIGHT, which may be NULL.  */
LatPlane *lat_resize_weighted (const LatPlane *plane, const LatPlane *weight, gint width,
                               gint height);

/* Returns a new picture: SOURCE at that size.  It never holds the full-size picture in memory.  */
LatPicture *lat_render_resized (const LatSource *source, gint width, gint height, GError **error);

/* Scales WIDTH and HEIGHT so that the longer is LONG_SIDE.  */
void lat_fit_size (gint *width, gint *height, gint long_side);

/* The same, but never enlarging.  */
void lat_limit_size (gint *width, gint *height, gint long_side);

/* Where KNOWN is below 1, blends PLANE toward its known surroundings.  */
void lat_fill_holes (LatPlane *plane, const LatPlane *known);
