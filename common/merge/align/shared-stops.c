/* Two frames made to look alike, so that they can be matched.  */
#include "merge/align/registration.h"

LAT_VECTORISED LatPlane *
lat_shared_stops (const LatShot *shot, const LatShot *other, LatPlane *const codes[3])
{
  static const gfloat shares[] = { 0.3f, 0.5f, 0.2f };
  const LatShot *dark = shot->stops < other->stops ? shot : other,
                *bright = dark == shot ? other : shot;
  const gfloat ceiling = lat_shot_light_at (bright, LAT_CLIPPED * bright->white);
  /* Added to the light, so that the logarithm does not blow up the darker frame's noise.  */
  const gfloat pedestal = lat_shot_light_at (dark, dark->response->black + 4 * LAT_BLACK_CODE);
  const gfloat gain = lat_shot_gain (shot, 1), unit = 1 / (pedestal + 0.2f * ceiling);
  LatPlane *stops = lat_plane_new_filled (codes[0]->width, codes[0]->height, pedestal * unit);
  gfloat *restrict out = stops->data;

  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict in = codes[c]->data, *restrict table = shot->response->table[c];

      LAT_EACH (i, stops)
        out[i] += shares[c] * unit
                  * lat_min (gain * table[(gint) (in[i] * (LAT_CODE_TABLE - 1) + 0.5f)], ceiling);
    }
  LAT_EACH (i, stops)
    out[i] = lat_log2 (out[i]);
  return stops;
}
