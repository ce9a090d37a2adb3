/* Frames from phones, whose JPEGs hold the light above white in a gain map.  */
#pragma once

#include "frame/frame.h"

/* If WANTED, replaces each of FRAMES that has a gain map by its HDR rendition.  Otherwise it only
 * adds a note that there is one.  */
void lat_read_gain_maps (GPtrArray *frames, gboolean wanted, GString *notes);
