/* Frames from phones, whose JPEGs hold the light above white in a gain map.  */
#pragma once

#include "frame/frame.h"

/* If WANTED, puts its HDR picture in the place of each of FRAMES that has a gain map.  Otherwise
 * only notes that there is one.  */
void lat_read_gain_maps (GPtrArray *frames, gboolean wanted, GString *notes);
