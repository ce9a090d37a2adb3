/* The veil from a sun just outside the frame.  */
#pragma once

#include "image/plane.h"

#define LAT_OUTSIDE_GLOWS 6 /* three widths, by two steepnesses */

/* Makes the GLOWS of a sun at the place where one would explain most of ENVELOPE, the picture's
 * darkest details.  Each is as strong as it could be.  */
void lat_outside_glows (const LatPlane *envelope, LatPlane *glows[LAT_OUTSIDE_GLOWS]);
