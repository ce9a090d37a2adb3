/* Arithmetic on homographies.  */
#pragma once

#include "base/maths.h"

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

/* Up to a factor, which a homography ignores.  */
void lat_warp_invert (const gdouble m[9], gdouble inverse[9]);
