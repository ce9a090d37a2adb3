/* Merging again the aligned frames of an earlier merge, whose masks the user has painted.  */
#pragma once

#include "frame/frame.h"

/* The other frames' masks hide whatever differs from the kept frame.  Where that is painted out
 * too, and so no frame is left, this lets the others show what was behind.  FRAMES is an array of
 * LatFrame of one size.  */
void lat_reopen_masks (const GPtrArray *frames, guint kept_index);
