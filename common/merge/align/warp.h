/* Reading a frame in the reference frame's geometry, at full size or reduced.  */
#pragma once

#include "merge/shot.h"

/* Fills SPAN, placed by lat_place_span(), with the shot's codes, and its alpha with the cover.  */
void lat_shot_read (const LatShot *shot, LatSpan *span);

/* The topmost row of the frame that is read for the WIDTH pixels from X, Y, or for any below them.
 * It may be negative.  */
gint lat_shot_first_row (const LatShot *shot, gint x, gint y, gint width);
/* Allocates the shot's reduced planes (codes, peak and cover), resampled by its warp.  */
void lat_shot_reduce (LatShot *shot, gint reduction);

/* Moves those planes along the shot's flow.  */
void lat_shot_follow_flow (LatShot *shot);
