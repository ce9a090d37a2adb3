/* Arithmetic on homographies.  */
#pragma once

#include "base/maths.h"

/* A homography is a 3 by 3 matrix, stored by rows, that maps pixels of one frame to another's.
 * This applies WARP to X, Y.  */
LAT_INLINE void
lat_warp_point (const gdouble warp[9], gdouble x, gdouble y, gdouble *to_x, gdouble *to_y)
{
  const gdouble depth = warp[6] * x + warp[7] * y + warp[8];

  *to_x = (warp[0] * x + warp[1] * y + warp[2]) / depth;
  *to_y = (warp[3] * x + warp[4] * y + warp[5]) / depth;
}

/* Sets PRODUCT to FIRST followed by SECOND.  PRODUCT may be the same array as either.  */
void lat_warp_chain (const gdouble first[9], const gdouble second[9], gdouble product[9]);

/* Converts WARP, in place, to new coordinates, in which X is SCALE * X + OFFSET in the old
 * ones.  */
void lat_warp_rescale (gdouble warp[9], gdouble scale, gdouble offset_x, gdouble offset_y);

/* The inverse, up to a scale factor, which does not matter in a homography.  */
void lat_warp_invert (const gdouble m[9], gdouble inverse[9]);
