/* Finding how one frame lies on another.  */
#pragma once

#include "merge/align/geometry.h"
#include "merge/shot.h"

/* CODES of SHOT as stops of the light that both it and OTHER recorded, so that the two look
 * alike even where one is clipped.  */
LatPlane *lat_shared_stops (const LatShot *shot, const LatShot *other, LatPlane *const codes[3]);

typedef enum
{
  LAT_FIT_STILL,
  LAT_FIT_MOVED,
  LAT_FIT_DRIFTING,         /* much of the scene moved, and the camera did not */
  LAT_FIT_PERHAPS_DRIFTING, /* there is a warp, and some sign against it */
  LAT_FIT_FAILED,           /* too little to go by */
  LAT_FIT_UNRELATED         /* plenty to see in both, and nothing in common */
} LatFit;

/* Takes the planes over.  HIDDEN, which may be NULL, is above 0 where they must not count.  */
LatFit lat_fit_homography (LatPlane *fixed, LatPlane *moving, LatPlane *hidden, gdouble reach,
                           gboolean shift_only, gdouble warp[9]);

LatFit lat_fit_bitmaps (const LatFrame *fixed, const LatFrame *moving, gint exclusion, gint reach,
                        gdouble warp[9]);

/* Where each pixel of FIXED is in MOVING, as offsets across and down.  */
void lat_optical_flow (const LatPlane *fixed, const LatPlane *moving, LatPlane *flow[2]);
