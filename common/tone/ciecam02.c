#include "tone/ciecam02.h"

LatViewing
lat_viewing (gdouble candelas, gdouble background, LatSurround surround)
{
  static const gdouble impacts[]
      = { [LAT_SURROUND_AVERAGE] = 0.69, [LAT_SURROUND_DIM] = 0.59, [LAT_SURROUND_DARK] = 0.525 };
  const gdouble k4 = pow (5 * candelas + 1, -4), share = background / 100,
                luminance_level = k4 * candelas + 0.1 * (1 - k4) * (1 - k4) * cbrt (5 * candelas);

  return (LatViewing){ (gfloat) (luminance_level * share),
                       (gfloat) (impacts[surround] * (1.48 + sqrt (share)) / 2) };
}
