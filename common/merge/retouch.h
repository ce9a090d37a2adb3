/* Support for merging the layers from "keep-frames" again, after the user has painted their
 * masks.  */
#pragma once

#include "frame/frame.h"

/* The other frames' masks hide whatever differs from the kept frame.  If the user paints the kept
 * frame out there too, no frame is left.  This reopens the other masks in such places, so that they
 * show the background.  FRAMES is an array of LatFrame of one size.  */
void lat_reopen_masks (const GPtrArray *frames, guint kept_index);
