/* Light trails: a frame that is clearly brighter than the mean is shown in its place.  */
#include "merge/blend/rows.h"

/* Records where ROW is the brightest frame so far, even after subtracting its possible error.  */
LAT_VECTORISED void
lat_note_trails (const Row *restrict row, Sums *restrict sums)
{
  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat light
          = row->span.alpha[i]
            * lightness (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]),
          surely = (1 - LEVEL_TOLERANCE) * light - SIGNIFICANT * sqrtf (row->noise[i]);
      const gboolean brightest = surely > sums->trail_light[i];

      for (gint c = 0; c < 3; c++)
        sums->trail[c][i] = brightest ? row->span.rgb[c][i] : sums->trail[c][i];
      sums->trail_noise[i] = brightest ? row->noise[i] : sums->trail_noise[i];
      sums->trail_light[i] = lat_max (surely, sums->trail_light[i]);
    }
}

LAT_VECTORISED void
lat_show_trails (const Sums *restrict sums, LatSpan *restrict span, gfloat *restrict noise)
{
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat mean
          = lightness (span->rgb[0][i], span->rgb[1][i], span->rgb[2][i]),
          share = lat_smoothstep (1, 1 + LEVEL_TOLERANCE, sums->trail_light[i] / (mean + LAT_TINY));

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_mix (span->rgb[c][i], sums->trail[c][i], share);
      noise[i] = lat_mix (noise[i], sums->trail_noise[i], share);
    }
}
