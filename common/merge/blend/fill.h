/* The fill is a smooth guess at the light where the kept frame is clipped, and the darker frames
 * are masked or too dark.  It is interpolated from the recovered highlights around.  */
#pragma once

#include "merge/shot.h"

/* Sets FILL to three new planes over the reference frame, or to NULL if nothing needs a guess.  */
void lat_find_fill (const LatShot *shots, gint kept, LatPlane *fill[3]);
