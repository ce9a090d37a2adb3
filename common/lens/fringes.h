/* Measuring a lens's lateral chromatic aberration in the pictures themselves.  */
#pragma once

#include "frame/frame.h"

/* Sets LENS to the one that would lay red and blue onto green in COUNT FRAMES.  Returns by how many
 * pixels that moves them at most.  */
gdouble lat_measure_fringes (const LatFrame *const *frames, gint count, LatLens *lens);
