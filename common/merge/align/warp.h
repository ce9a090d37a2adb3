/* Reading a frame in the reference frame's geometry, at full size or reduced.  */
#pragma once

#include "merge/shot.h"

/* Fills SPAN, placed by lat_place_span(), with the shot's codes, and its alpha with the cover.  */
void lat_shot_read (const LatShot *shot, LatSpan *span);

/* A row of the frame above which nothing is read for WIDTH pixels from X, Y, or for those below
 * them. It may be negative.  */
gint lat_shot_first_row (const LatShot *shot, gint x, gint y, gint width);
/* Makes the shot's codes, peak and cover, through its warp.  */
void lat_shot_reduce (LatShot *shot, gint reduction);

/* Moves those planes along the shot's flow.  */
void lat_shot_follow_flow (LatShot *shot);
