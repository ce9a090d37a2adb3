#include "merge/align/geometry.h"

void
lat_warp_chain (const gdouble first[9], const gdouble second[9], gdouble product[9])
{
  gdouble result[9] = { 0 };

  for (gint i = 0; i < 9; i++)
    for (gint k = 0; k < 3; k++)
      result[i] += second[i - i % 3 + k] * first[3 * k + i % 3];
  memcpy (product, result, sizeof result);
}

void
lat_warp_rescale (gdouble warp[9], gdouble scale, gdouble offset_x, gdouble offset_y)
{
  lat_warp_chain ((gdouble[]){ scale, 0, offset_x, 0, scale, offset_y, 0, 0, 1 }, warp, warp);
  lat_warp_chain (
      warp,
      (gdouble[]){ 1 / scale, 0, -offset_x / scale, 0, 1 / scale, -offset_y / scale, 0, 0, 1 },
      warp);
}

void
lat_warp_invert (const gdouble m[9], gdouble inverse[9])
{
  for (gint row = 0; row < 3; row++)
    for (gint column = 0; column < 3; column++)
      {
        const gint r1 = 3 * ((column + 1) % 3), r2 = 3 * ((column + 2) % 3), c1 = (row + 1) % 3,
                   c2 = (row + 2) % 3;

        inverse[3 * row + column] = m[r1 + c1] * m[r2 + c2] - m[r1 + c2] * m[r2 + c1];
      }
}
