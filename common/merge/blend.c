#include "merge/blend.h"

#include "merge/rows.h"

#define GAIN_ROWS 8 /* between readings of a shot's gains, which are smooth */
#define PAD 8

/* Differences from the frames so far are excused up to this much of their noise, and of the light.
 */
#define NOISE_EXCUSED 1.6f
#define DETAIL_TOLERANCE 0.015f
#define LEVEL_TOLERANCE 0.15f

#define EXCUSED_IF_SMEARED 0.4f /* a shaken frame is doubted sooner */
#define SHARP_FROM 0.4f         /* as a share of the sharpest frame */
#define SHARP_TO 0.7f
#define NEW_ROW_SHARE 0.4f       /* the mean reaches about as far up as across */
#define OFFSET_EXCUSED 9         /* variances: three deviations */
#define SURELY_CLIPPED_FROM 1.1f /* times a frame's white */
#define SURELY_CLIPPED_TO 1.5f

/* What is remembered of a shot from the rows above.  */
typedef struct
{
  gfloat gains[2][3][LAT_ROW]; /* at the rows above and below at which they are read */
  gfloat difference[LAT_ROW], square[LAT_ROW]; /* their local means */
  gboolean started;
} Memory;

struct LatBlender
{
  const LatMerge *merge;
  gboolean robust;
  Memory *memories;
};

LatBlender *
lat_blender_new (const LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  LatBlender *blender = g_new0 (LatBlender, 1);

  blender->merge = merge;
  blender->robust = options->ghosts == LAT_GHOSTS_AUTO && options->ghost_strength > 0;
  blender->memories = g_new0 (Memory, merge->n_shots);
  return blender;
}

void
lat_blender_free (LatBlender *blender)
{
  g_free (blender->memories);
  g_free (blender);
}

/* Turns the row's codes into light.  */
LAT_VECTORISED static void
develop (const LatMerge *merge, const LatShot *shot, LatRow *restrict row)
{
  const gfloat gain = lat_shot_gain (shot), top = LAT_CODE_TABLE - 1;
  const guint32 *restrict worths = shot->worth;
  const gint count = row->span.count;

  for (gint i = 0; i < count; i++)
    {
      row->peak[i] = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]);

      const guint32 worth = worths[(gint) (row->peak[i] * (LAT_WORTHS - 1) + 0.5f)];
      row->weight[i] = lat_worth_weight (worth);
      row->variance[i] = lat_worth_variance (worth);
    }
  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict table = merge->response.table[merge->response.alike ? 1 : c];
      gfloat *restrict light = row->span.rgb[c];

      if (shot->frame->depth == LAT_U8)
        for (gint i = 0; i < count; i++)
          light[i] = gain * table[(gint) (light[i] * top + 0.5f)];
      else
        {
          for (gint i = 0; i < count; i++)
            light[i] *= top;
          lat_lookup_all (table, LAT_CODE_TABLE, light, count);
          for (gint i = 0; i < count; i++)
            light[i] *= gain;
        }
    }
}

LAT_VECTORISED static void
even_out (const LatShot *shot, Memory *restrict memory, LatSpan *restrict span)
{
  const gint y = span->y, past = y % GAIN_ROWS, upper = y / GAIN_ROWS % 2;

  for (gint k = memory->started ? 1 : 0; k < 2 && (past == 0 || !memory->started); k++)
    {
      span->y = MIN (y - past + k * GAIN_ROWS, span->height - 1);
      for (gint c = 0; c < 3; c++)
        lat_span_sample (span, shot->gains[c], FALSE, memory->gains[(upper + k) % 2][c]);
    }
  span->y = y;
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] *= lat_mix (memory->gains[upper][c][i], memory->gains[1 - upper][c][i],
                                  (gfloat) past / GAIN_ROWS);
}

/* A mean over five columns, and over the rows above with weights that halve.  */
LAT_INLINE void
remember (gfloat *restrict values, gint count, gfloat share, gfloat *restrict mean)
{
  values[-2] = values[-1] = values[0];
  values[count] = values[count + 1] = values[count - 1];
  for (gint i = 0; i < count; i++)
    mean[i] = lat_mix (
        mean[i], 0.2f * (values[i - 2] + values[i - 1] + values[i] + values[i + 1] + values[i + 2]),
        share);
}

/* Hasinoff et al., "Burst photography for high dynamic range and low-light imaging on mobile
 * cameras", 2016: what noise does not explain of a frame's difference is added to its variance.
 * A smeared or slightly displaced frame then counts on flat areas, and not at edges.  */
LAT_VECTORISED static void
weigh_by_agreement (const LatShot *shot, const LatSums *restrict sums, Memory *restrict memory,
                    LatRow *restrict row)
{
  const gint count = row->span.count;
  const gfloat white = shot->white,
               excused = NOISE_EXCUSED
                         * lat_mix (EXCUSED_IF_SMEARED, 1,
                                    lat_smoothstep (SHARP_FROM, SHARP_TO, shot->sharpness));
  gfloat differences[LAT_SPAN + 2 * PAD], squares[LAT_SPAN + 2 * PAD], levels[LAT_SPAN],
      noises[LAT_SPAN];

  for (gint i = 0; i < count; i++)
    {
      const gfloat each = 1 / (sums->weight[i] + 1e-18f);
      const gfloat own = row->span.rgb[0][i] + 2 * row->span.rgb[1][i] + row->span.rgb[2][i];

      levels[i] = (sums->sum[0][i] + 2 * sums->sum[1][i] + sums->sum[2][i]) * each / 4;
      noises[i] = sums->variance[i] * each * each + row->variance[i];
      differences[PAD + i] = (own / 4 - levels[i]) * lat_min (sums->seen[i], 1) * row->span.alpha[i]
                             * lat_unclipped (row->peak[i], white);
      squares[PAD + i] = lat_square (differences[PAD + i]);
    }
  remember (differences + PAD, count, memory->started ? NEW_ROW_SHARE : 1, memory->difference);
  remember (squares + PAD, count, memory->started ? NEW_ROW_SHARE : 1, memory->square);
  for (gint i = 0; i < count; i++)
    {
      const gfloat offset = lat_square (memory->difference[i]), level = lat_square (levels[i]);
      const gfloat excess
          = lat_max (memory->square[i] - offset - excused * noises[i]
                         - lat_square (DETAIL_TOLERANCE) * level,
                     0)
            + lat_max (offset - OFFSET_EXCUSED * noises[i] - lat_square (LEVEL_TOLERANCE) * level,
                       0);

      row->weight[i] *= row->variance[i] / (row->variance[i] + excess + LAT_TINY);
    }
}

/* Returns whether any pixel is still UNSEEN.  */
LAT_VECTORISED static gboolean
add_to_mean (const LatMerge *merge, gint j, gboolean unseen, const LatRow *restrict row,
             LatSums *restrict sums)
{
  const LatShot *shot = &merge->shots[j];
  const gfloat white = shot->white, step = shot->frame->step,
               black = j < merge->moment && merge->fill[0] ? merge->black[1] : -1;
  const gint count = row->span.count;
  gint n_unseen = 0;

  for (gint i = 0; i < count; i++)
    {
      const gfloat share = row->span.alpha[i] * row->trust[i] * row->weight[i];

      for (gint c = 0; c < 3; c++)
        sums->sum[c][i] += share * row->span.rgb[c][i];
      sums->weight[i] += share;
      sums->variance[i] += share * row->variance[i] * share;
    }
  for (gint i = 0; unseen && i < count; i++)
    {
      const gfloat sight = row->span.alpha[i] * row->trust[i] * lat_unclipped (row->peak[i], white);

      sums->glimpsed[i] += sight;
      sums->seen[i] += sight * lat_legible (row->peak[i] - black, step);
      sums->cover[i] = lat_max (sums->cover[i], row->span.alpha[i]);
      n_unseen += sums->seen[i] < 1;
    }
  return n_unseen > 0;
}

/* If the frames so far say that a brighter one must be clipped, what it shows is something else: a
 * speck of a ghost, too small for its mask.  */
LAT_VECTORISED static void
doubt_what_must_be_clipped (const LatShot *shot, const LatSums *restrict sums, LatRow *restrict row)
{
  const gfloat exposure = 1 / lat_shot_gain (shot);

  for (gint i = 0; i < row->span.count; i++)
    row->trust[i]
        *= 1
           - lat_smoothstep (SURELY_CLIPPED_FROM, SURELY_CLIPPED_TO,
                             exposure * lat_max3 (sums->sum[0][i], sums->sum[1][i], sums->sum[2][i])
                                 / (sums->weight[i] + LAT_TINY));
}

/* The user's word overrules all weighing, and all guesses at what was clipped.  */
static void
show_painted (const LatMerge *merge, const LatShot *shot, LatRow *row, LatSpan *span,
              gfloat *variance)
{
  gfloat share[LAT_SPAN], gains[LAT_SPAN], level;

  if (lat_span_is_level (&row->span, shot->painted, &level) && level == 0)
    return;
  lat_shot_read (merge, shot, &row->span);
  develop (merge, shot, row);
  lat_span_sample (&row->span, shot->painted, FALSE, share);
  for (gint i = 0; i < span->count; i++)
    {
      share[i] *= row->span.alpha[i];
      variance[i] = lat_mix (variance[i], row->variance[i], share[i]);
    }
  for (gint c = 0; c < 3; c++)
    {
      if (shot->gains[c])
        lat_span_sample (&row->span, shot->gains[c], FALSE, gains);
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i] = lat_mix (span->rgb[c][i],
                                   row->span.rgb[c][i] * (shot->gains[c] ? gains[i] : 1), share[i]);
    }
}

LAT_VECTORISED void
lat_blend_row (LatBlender *blender, LatSpan *restrict span, gfloat *restrict variance)
{
  const LatMerge *merge = blender->merge;
  const gboolean above_gap = lat_merge_gap (merge) > 3;
  gboolean unseen = TRUE;
  LatSums sums;
  LatRow row, kept;

  memset (&sums, 0, sizeof sums);
  for (gint i = 0; i < LAT_SPAN; i++)
    sums.clipped[i] = 1;
  lat_place_span (merge, span->x, span->y, span->count, &row.span);
  for (gint k = 0; k < merge->n_shots; k++)
    {
      const gint j = k <= merge->moment ? merge->moment - k : k;
      const LatShot *shot = &merge->shots[j];
      Memory *memory = &blender->memories[j];
      gfloat needed = 1;

      if (shot->needed && lat_span_is_level (&row.span, shot->needed, &needed) && needed == 0)
        {
          memory->started = FALSE;
          continue;
        }
      lat_shot_read (merge, shot, &row.span);
      lat_read_trust (shot, &row.span, row.trust);
      develop (merge, shot, &row);
      if (k == 0 && above_gap)
        kept = row;
      if (k == 0 && lat_merge_gap (merge) > LAT_WIDE_GAP)
        lat_give_way_early (shot, &row);
      if (shot->gains[0])
        even_out (shot, memory, &row.span);
      if (k > 0 && blender->robust)
        weigh_by_agreement (shot, &sums, memory, &row);
      if (unseen && j < merge->moment && shot->trust)
        lat_doubt_what_is_too_dark (merge, shot, &sums, &row);
      if (j > merge->moment && shot->trust)
        doubt_what_must_be_clipped (shot, &sums, &row);
      unseen = add_to_mean (merge, j, unseen, &row, &sums);
      if (unseen)
        lat_add_to_bound (merge, j, &row, &sums);
      memory->started = TRUE;
    }
  if (unseen && merge->fill[0])
    lat_rebuild (merge, &row.span, &sums);

  for (gint i = 0; i < span->count; i++)
    {
      const gfloat sure = sums.weight[i] > 1e-18f ? lat_min (sums.seen[i], 1) : 0;
      const gfloat of_sum = sure / lat_max (sums.weight[i], 1e-18f),
                   of_bound = (1 - sure) / lat_max (sums.filled[i], 1e-9f);

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = of_sum * sums.sum[c][i] + of_bound * sums.bound[c][i];
      variance[i] = sums.variance[i]
                    * lat_square (lat_min (sums.glimpsed[i], 1) / lat_max (sums.weight[i], 1e-18f));
      span->alpha[i] = sums.cover[i];
    }
  if (above_gap)
    lat_keep_unclipped_channels (merge, &kept, span);
  for (gint j = 0; j < merge->n_shots; j++)
    if (merge->shots[j].painted)
      show_painted (merge, &merge->shots[j], &row, span, variance);
}
