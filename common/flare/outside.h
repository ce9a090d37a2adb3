/* The veil from a sun just outside the frame.  */
#pragma once

#include "image/plane.h"

#define LAT_OUTSIDE_GLOWS 6 /* three widths, by two steepnesses */

/* Finds the place on the border where a sun would best explain ENVELOPE, the picture's local
 * minima.  Allocates that sun's GLOWS, each scaled to the largest strength that the picture
 * allows.  */
void lat_outside_glows (const LatPlane *envelope, LatPlane *glows[LAT_OUTSIDE_GLOWS]);
