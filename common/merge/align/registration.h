/* The methods that register one frame with another.  */
#pragma once

#include "merge/align/geometry.h"
#include "merge/shot.h"

/* Returns a new plane: SHOT's CODES as stops of light, limited to the range that both SHOT and
 * OTHER recorded.  The two then look alike, even where one is clipped.  */
LatPlane *lat_shared_stops (const LatShot *shot, const LatShot *other, LatPlane *const codes[3]);

typedef enum
{
  LAT_FIT_STILL,
  LAT_FIT_MOVED,
  LAT_FIT_DRIFTING,         /* much of the scene moved, and the camera did not */
  LAT_FIT_PERHAPS_DRIFTING, /* a warp was found, but some cells did not move */
  LAT_FIT_FAILED,           /* too little to go by */
  LAT_FIT_UNRELATED         /* plenty to see in both, and nothing in common */
} LatFit;

/* Fits WARP, from FIXED to MOVING, and frees all three planes.  HIDDEN, which may be NULL, is above
 * 0 on pixels to ignore.  REACH is the largest shift, as a share of the long side.  */
LatFit lat_fit_homography (LatPlane *fixed, LatPlane *moving, LatPlane *hidden, gdouble reach,
                           gboolean shift_only, gdouble warp[9]);

/* Fits a whole shift of at most REACH pixels by Ward's median threshold bitmaps.  EXCLUSION is in
 * levels.  */
LatFit lat_fit_bitmaps (const LatFrame *fixed, const LatFrame *moving, gint exclusion, gint reach,
                        gdouble warp[9]);

/* Allocates FLOW: the offsets, across and down, from each pixel of FIXED to its match in
 * MOVING.  */
void lat_optical_flow (const LatPlane *fixed, const LatPlane *moving, LatPlane *flow[2]);
