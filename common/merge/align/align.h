/* Aligns the frames: first a homography for the camera's movement, then optical flow for what is
 * left.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Sets each shot's warp, from its frame, response and stops.  A panorama is only shifted.  Fails if
 * a frame shows another scene.  */
gboolean lat_align (LatShot *shots, gint n_shots, gint reference, const LatMergeSettings *options,
                    gboolean panorama, GString *notes, GError **error);

/* The memory that lat_align() needs.  */
gdouble lat_align_bytes (const LatFrame *frame, gint n_shots);

/* Finds the optical flow of each shot towards the KEPT one, and resamples the shot's reduced planes
 * by it.  */
void lat_find_flow (LatShot *shots, gint n_shots, gint kept);

/* Sets AREA to the left, top, width and height of what all frames cover of the reference frame.
 * Returns FALSE, and leaves it alone, if that is very little.  */
gboolean lat_find_common_area (const LatShot *shots, gint n_shots, gint area[4]);
