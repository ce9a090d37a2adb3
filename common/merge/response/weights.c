#include "merge/response/weights.h"

gfloat
lat_weight (LatWeights kind, const LatResponse *response, gfloat code)
{
  const gfloat hat = 1 - powf (2 * code - 1, 12);

  switch (kind)
    {
    case LAT_WEIGHTS_TRIANGLE: /* Debevec and Malik, 1997 */
      return 2 * lat_min (code, 1 - code);
    case LAT_WEIGHTS_GAUSSIAN: /* Robertson, Borman and Stevenson, 1999 */
      return lat_max (expf (-16 * lat_square (code - 0.5f)) - expf (-4), 0) / (1 - expf (-4));
    case LAT_WEIGHTS_MANN_PICARD: /* 1995: the slope from light to code */
      return hat / lat_max (lat_response_slope (response, code), 1e-3f);
    case LAT_WEIGHTS_MITSUNAGA: /* and Nayar, 1999: signal over noise */
      return lat_response_light (response, 1, code)
             / lat_max (lat_response_slope (response, code), 1e-3f);
    default: /* Reinhard, Ward, Pattanaik and Debevec, 2005 */
      return hat;
    }
}
