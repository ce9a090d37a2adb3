/* The change from the kept frame to the darker ones, where the kept frame clips.  */
#include "merge/blend/rows.h"

/* At this relative error, the darker frames and the substitute for them have equal weight.  */
#define TOLERABLE_ERROR 0.1f

/* The codes, as shares of the saturation level, over which a channel of a clipped pixel changes
 * from the kept frame to the darker ones.  */
#define HANDOVER_FROM 0.72f
#define HANDOVER_TO 0.995f

LAT_VECTORISED void
lat_accumulate_darker (const Row *restrict kept, const Row *restrict row, Sums *restrict sums)
{
  EACH_CLIPPED (i, kept)
  {
    const gfloat weight = row->span.alpha[i] * row->share[i] / row->variance[i];

    for (gint c = 0; c < 3; c++)
      sums->darker_sum[c][i] += weight * row->span.rgb[c][i];
    sums->darker_weight[i] += weight;
    sums->darker_noise[i] += weight * row->noise[i] * weight;
  }
}

/* Replaces the mean where the KEPT frame clips and the darker frames are unreliable, because they
 * are masked or many stops away.
 *
 * Each channel follows the kept frame until it nears clipping, and then rises to the darker frames'
 * light.  It rises geometrically, or each pixel that just escapes clipping would be a dark speck.
 * Where the darker frames show only noise, the colour comes from the fill.  Where they show
 * nothing, the level does too.  */
LAT_VECTORISED void
lat_hand_over (const LatBlend *blend, const Row *restrict kept, const Sums *restrict sums,
               LatSpan *restrict span)
{
  const LatShot *shot = &blend->shots[blend->kept];
  const gfloat from = lat_shot_light_at (shot, HANDOVER_FROM * shot->white),
               per_span
               = 1 / (lat_shot_light_at (shot, HANDOVER_TO * shot->white) - from + LAT_TINY);
  gfloat fill[3][LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    lat_span_sample (span, blend->fill[c], FALSE, fill[c]);
  EACH_CLIPPED (i, kept)
  {
    const gfloat weight = sums->darker_weight[i], each = 1 / (weight + 1e-18f),
                 noise = sums->darker_noise[i] * each * each;
    const gfloat grey
        = lightness (kept->span.rgb[0][i], kept->span.rgb[1][i], kept->span.rgb[2][i]),
        found
        = each * lat_max3 (sums->darker_sum[0][i], sums->darker_sum[1][i], sums->darker_sum[2][i]),
        guessed = lat_max3 (fill[0][i], fill[1][i], fill[2][i]) + LAT_TINY;
    const gfloat unmeasured
        = 1 / (1 + weight * lat_square (SIGNIFICANT * lat_max (found, guessed))),
        noisy
        = lat_max (unmeasured, noise / (noise + lat_square (TOLERABLE_ERROR * found) + LAT_TINY)),
        level = lat_mix (found, guessed, unmeasured) / guessed,
        share = lat_min (4 * kept->clipped[i], 1)
                / (1 + lat_square (weight * lat_square (TOLERABLE_ERROR * grey)));

    for (gint c = 0; c < 3; c++)
      {
        const gfloat own = kept->span.rgb[c][i] + LAT_TINY,
                     darker = lat_mix (each * sums->darker_sum[c][i], level * fill[c][i], noisy),
                     risen = lat_clamp ((lat_max (own, grey) - from) * per_span, 0, 1);

        span->rgb[c][i]
            = lat_mix (span->rgb[c][i],
                       own
                           * lat_pow (lat_max (darker / own, 1),
                                      kept->clipped[i] * lat_square (risen * risen * risen)),
                       share);
      }
  }
}
