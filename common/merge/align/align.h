/* Undoing the movement between frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Sets each shot's warp, from its frame, response and stops.  A panorama is only shifted.  Fails if
 * a frame shows another scene.  */
gboolean lat_align (LatShot *shots, gint n_shots, gint reference, const LatMergeSettings *options,
                    gboolean panorama, GString *notes, GError **error);

/* The memory that lat_align() needs.  */
gdouble lat_align_bytes (const LatFrame *frame, gint n_shots);

/* Sets the flow of each shot but the KEPT one, and moves its planes along it.  */
void lat_find_flow (LatShot *shots, gint n_shots, gint kept);

/* Sets AREA to the left, top, width and height of what all frames cover of the reference frame.
 * Returns FALSE, and leaves it alone, if that is very little.  */
gboolean lat_find_common_area (const LatShot *shots, gint n_shots, gint area[4]);
