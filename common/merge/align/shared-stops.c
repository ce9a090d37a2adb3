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
  LatPlane *stops = lat_plane_new_like (codes[0]);
  gfloat *restrict out = stops->data;

  for (gsize start = 0, size = lat_plane_size (stops); start < size; start += LAT_SPAN)
    {
      const gint count = (gint) MIN (size - start, LAT_SPAN);
      gfloat light[3][LAT_SPAN];

      for (gint c = 0; c < 3; c++)
        lat_response_read (shot->response, c, codes[c]->data + start, light[c], count);
      for (gint i = 0; i < count; i++)
        {
          gfloat sum = pedestal;

          for (gint c = 0; c < 3; c++)
            sum += shares[c] * lat_min (gain * light[c][i], ceiling);
          out[start + i] = lat_log2 (unit * sum);
        }
    }
  return stops;
}
