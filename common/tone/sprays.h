/* Banic and Loncaric, "Smart Light Random Memory Sprays Retinex", 2015.  */
#pragma once

#include "image/plane.h"

/* Returns a new plane: each of CODES, divided by the maximum of itself and N_POINTS random points
 * within RADIUS.  The points are carried along the row, and each pixel replaces only the
 * oldest.  */
LatPlane *lat_memory_sprays (const LatPlane *codes, gdouble radius, gint n_points);
