/* Banic and Loncaric, "Smart Light Random Memory Sprays Retinex", 2015.  */
#pragma once

#include "image/plane.h"

/* Each of CODES over the largest of itself and a spray of N_POINTS, drawn within RADIUS.  The spray
 * is remembered along the row: each pixel replaces only its oldest point.  */
LatPlane *lat_memory_sprays (const LatPlane *codes, gdouble radius, gint n_points);
