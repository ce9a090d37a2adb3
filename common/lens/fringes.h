/* Measuring a lens's lateral chromatic aberration in the pictures themselves.  */
#pragma once

#include "frame/frame.h"

/* Sets LENS to the correction that registers red and blue with green, measured in COUNT FRAMES.
 * Returns its largest shift, in pixels.  */
gdouble lat_measure_fringes (const LatFrame *const *frames, gint count, LatLens *lens);
