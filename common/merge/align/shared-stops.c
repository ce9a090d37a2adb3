/* Two frames made to look alike, so that they can be matched.  */
#include "merge/align/registration.h"

#include "merge/stages.h"

#define CLIPPING 0.93f   /* of the brighter frame's white: above, neither shows anything */
#define NOISY_CODE 0.08f /* of the darker frame: below, neither does */

LAT_VECTORISED LatPlane *
lat_shared_stops (const LatMerge *merge, const LatShot *shot, const LatShot *other,
                  LatPlane *const codes[3])
{
  static const gfloat shares[] = { 0.3f, 0.5f, 0.2f };
  const LatShot *dark = shot->stops < other->stops ? shot : other,
                *bright = dark == shot ? other : shot;
  const gfloat ceiling
      = lat_response_light (&merge->response, 1, CLIPPING * bright->white) * lat_shot_gain (bright);
  /* Added to the light, so that the logarithm does not blow up the darker frame's noise.  */
  const gfloat pedestal = lat_response_light (&merge->response, 1, merge->black[1] + NOISY_CODE)
                          * lat_shot_gain (dark);
  const gfloat gain = lat_shot_gain (shot), unit = 1 / (pedestal + 0.2f * ceiling);
  LatPlane *stops = lat_plane_new_filled (codes[0]->width, codes[0]->height, pedestal * unit);
  gfloat *restrict out = stops->data;

  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict in = codes[c]->data, *restrict table = merge->response.table[c];

      LAT_EACH (i, stops)
        out[i] += shares[c] * unit
                  * lat_min (gain * table[(gint) (in[i] * (LAT_CODE_TABLE - 1) + 0.5f)], ceiling);
    }
  LAT_EACH (i, stops)
    out[i] = lat_log2 (out[i]);
  return stops;
}
