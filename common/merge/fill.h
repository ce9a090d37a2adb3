/* A smooth guess at the light where the kept frame is clipped, and the darker frames are covered by
 * a ghost or too dark to read.  It is the recovered light around, carried inward.  */
#pragma once

#include "merge/shot.h"

/* Sets FILL to three new planes over the reference frame, or to NULL if nothing needs a guess.  */
void lat_find_fill (const LatShot *shots, gint kept, LatPlane *fill[3]);
