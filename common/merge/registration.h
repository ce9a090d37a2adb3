/* Finding how one frame lies on another.  */
#pragma once

#include "merge/merge.h"

/* Homographies are by rows, and take a pixel of one frame to the other's.  */
LAT_INLINE void
lat_warp_point (const gdouble warp[9], gdouble x, gdouble y, gdouble *to_x, gdouble *to_y)
{
  const gdouble depth = warp[6] * x + warp[7] * y + warp[8];

  *to_x = (warp[0] * x + warp[1] * y + warp[2]) / depth;
  *to_y = (warp[3] * x + warp[4] * y + warp[5]) / depth;
}

/* FIRST, then SECOND.  PRODUCT may be either.  */
void lat_warp_chain (const gdouble first[9], const gdouble second[9], gdouble product[9]);

/* WARP for other pixels, of which pixel X lies at SCALE * X + OFFSET in the old ones.  */
void lat_warp_rescale (gdouble warp[9], gdouble scale, gdouble offset_x, gdouble offset_y);

/* CODES of SHOT as stops of the light that both it and OTHER recorded, so that the two look
 * alike even where one is clipped.  */
LatPlane *lat_shared_stops (const LatMerge *merge, const LatShot *shot, const LatShot *other,
                            LatPlane *const codes[3]);

typedef enum
{
  LAT_FIT_STILL,
  LAT_FIT_MOVED,
  LAT_FIT_FAILED,   /* too little to go by */
  LAT_FIT_UNRELATED /* plenty to see in both, and nothing in common */
} LatFit;

/* Takes the planes over.  HIDDEN, which may be NULL, is above 0 where they must not count.  */
LatFit lat_fit_homography (LatPlane *fixed, LatPlane *moving, LatPlane *hidden, gdouble reach,
                           gdouble warp[9]);

LatFit lat_fit_bitmaps (const LatFrame *fixed, const LatFrame *moving, gint exclusion, gint reach,
                        gdouble warp[9]);

/* Where each pixel of FIXED is in MOVING, as offsets across and down.  */
void lat_optical_flow (const LatPlane *fixed, const LatPlane *moving, LatPlane *flow[2]);
