/* Lowers a frame's weight, pixel by pixel, where it disagrees with the other frames.  This catches
 * what is too small or too faint for the ghost masks.  */
#include "merge/blend/rows.h"

#define PAD 8

/* Fine detail may differ by this share of the light without losing weight.  */
#define DETAIL_TOLERANCE 0.015f
#define NEW_ROW_SHARE 0.4f /* the local mean then reaches about as far up as across */

/* Updates MEAN, a running mean over five columns of VALUES and over the rows above.  The new row
 * gets SHARE of the weight.  */
LAT_INLINE void
update_local_mean (gfloat *restrict values, gint count, gfloat share, gfloat *restrict mean)
{
  values[-2] = values[-1] = values[0];
  values[count] = values[count + 1] = values[count - 1];
  for (gint i = 0; i < count; i++)
    mean[i] = lat_mix (
        mean[i], 0.2f * (values[i - 2] + values[i - 1] + values[i] + values[i + 1] + values[i + 2]),
        share);
}

/* After Hasinoff et al., "Burst photography for high dynamic range and low-light imaging on mobile
 * cameras", 2016.  The part of a frame's residual that the variances do not explain is added to its
 * variance.  A blurred or slightly displaced frame then counts in flat areas, but not at edges.  */
LAT_VECTORISED void
lat_weigh_by_residual (gboolean in_detail, const Sums *restrict sums, Memory *restrict memory,
                       Row *restrict row)
{
  const gint count = row->span.count;
  const gfloat detail = (gfloat) in_detail;
  gfloat residuals[LAT_SPAN + 2 * PAD], squares[LAT_SPAN + 2 * PAD], levels[LAT_SPAN],
      variances[LAT_SPAN], noises[LAT_SPAN];

  for (gint i = 0; i < count; i++)
    {
      const gfloat each = 1 / (sums->weight[i] + 1e-18f);

      levels[i] = lightness (sums->sum[0][i], sums->sum[1][i], sums->sum[2][i]) * each;
      variances[i] = sums->variance[i] * each * each + row->variance[i];
      /* A blurred frame inflates the model error, so only a tenth of that error may excuse lost
       * detail.  */
      noises[i] = lat_mix (sums->noise[i] * each * each + row->noise[i], variances[i], 0.1f);

      /* Where either side is clipped or absent, the residual is scaled towards 0.  */
      const gfloat own = lightness (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]),
                   squared = lat_square (lat_max (own, levels[i]));
      residuals[PAD + i] = (own - levels[i]) * row->span.alpha[i] * sums->cover[i] * squared
                           / (squared + variances[i]);
      squares[PAD + i] = lat_square (residuals[PAD + i]);
    }
  update_local_mean (residuals + PAD, count, memory->started ? NEW_ROW_SHARE : 1, memory->residual);
  update_local_mean (squares + PAD, count, memory->started ? NEW_ROW_SHARE : 1, memory->square);
  for (gint i = 0; i < count; i++)
    {
      const gfloat offset = lat_square (memory->residual[i]), level = lat_square (levels[i]);
      const gfloat excess = detail
                                * lat_max (memory->square[i] - offset - noises[i]
                                               - lat_square (DETAIL_TOLERANCE) * level,
                                           0)
                            + lat_max (offset - SIGNIFICANT * SIGNIFICANT * variances[i]
                                           - lat_square (LEVEL_TOLERANCE) * level,
                                       0);

      row->share[i] *= row->variance[i] / (row->variance[i] + excess);
    }
}

/* Lowers the weight of a pixel that is much darker than the level at which another frame clips
 * there.  It must show something else, such as a ghost's edge, or a ghost too small for a mask.  */
LAT_VECTORISED void
lat_weigh_by_bound (const Sums *restrict sums, Row *restrict row)
{
  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat bound = lat_max3 (sums->bound[0][i], sums->bound[1][i], sums->bound[2][i]),
                   most = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i])
                          + SIGNIFICANT * sqrtf (row->variance[i]);

      row->share[i] *= lat_smoothstep (0.5f, 0.8f, most / (bound + LAT_TINY));
    }
}
