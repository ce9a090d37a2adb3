/* Each channel of a pixel is the mean of the frames, weighted by the inverse of their variances.  A
 * clipped value is only a lower bound.  Where no frame measures the pixel, the fill is used.  */
#include "merge/blend.h"

#include "image/blur.h"
#include "merge/align/warp.h"
#include "merge/fill.h"
#include "merge/ghosts/ghosts.h"
#include "merge/response/weights.h"
#include "merge/views.h"

/* Rows are longer than a span.  Otherwise they would all map to the same few cache sets.  */
#define ROW (LAT_SPAN + 16)
#define PAD 8
#define LANES 16

/* A frame may differ from the mean so far by this share of the light without losing weight: in fine
 * detail, and in the local mean.  */
#define DETAIL_TOLERANCE 0.015f
#define LEVEL_TOLERANCE 0.15f
#define NEW_ROW_SHARE 0.4f /* the local mean then reaches about as far up as across */

/* At this relative error, the darker frames and the substitute for them have equal weight.  */
#define TOLERABLE_ERROR 0.1f

/* The codes, as shares of the saturation level, over which a channel of a clipped pixel changes
 * from the kept frame to the darker ones.  */
#define HANDOVER_FROM 0.72f
#define HANDOVER_TO 0.995f

#define SIGNIFICANT 3 /* deviations */

/* A frame with less than this share of the weight changes nothing that can be seen.  */
#define NEGLIGIBLE_SHARE 0.05f

/* The share of its weight that a masked frame keeps, so that it still shows where no other
 * does.  */
#define LEAST_SHARE 1e-7f

typedef struct
{
  /* Indexed by a pixel's largest code.  Each entry packs the top halves of two floats, so that one
   * load gives both the total variance and its noise part.  */
  gfloat variances[LAT_LEVELS];
  gfloat weights[LAT_LEVELS];

  LatPlane *needed; /* 0 where the frame would add next to nothing; or NULL */
} Weighting;

struct LatBlend
{
  const LatShot *shots;
  gint n_shots, kept;
  gboolean by_variance; /* the weights are the inverse variances */
  gboolean masked;      /* frames that differ from the kept one lose weight */
  gboolean robust;      /* they lose it for differences in fine detail too */
  gboolean trails;
  Weighting *weightings;
  LatPlane *fill[3];
};

/* The local means of a frame's residual and of its square, from the rows above.  */
typedef struct
{
  gfloat residual[ROW], square[ROW];
  gboolean started;
} Memory;

struct LatBlender
{
  const LatBlend *blend;
  Memory *memories;
};

/* One frame's row.  */
typedef struct
{
  LatSpan span;        /* its light */
  gfloat clipped[ROW]; /* 1 where any channel is */

  gfloat weight[ROW], variance[ROW], noise[ROW];
  gfloat share[ROW]; /* what masks and residuals leave of the weight, from 0 to 1 */
  gint first_clipped,
      end_clipped; /* the range, in whole blocks, of the kept frame's clipped pixels */
} Row;

#define EACH_CLIPPED(i, kept)                                                                      \
  for (gint i = (kept)->first_clipped, end = (kept)->end_clipped; (i) < end; (i)++)

/* Sums over the frames so far.  */
typedef struct
{
  gfloat sum[3][ROW], weight[ROW];
  gfloat variance[ROW], noise[ROW]; /* of the sum */
  gfloat bound[3][ROW];
  gfloat cover[ROW];
  gfloat darker_sum[3][ROW], darker_weight[ROW],
      darker_noise[ROW]; /* over the frames darker than the kept one */

  gfloat trail[3][ROW], trail_light[ROW], trail_noise[ROW]; /* the frame that is surely brightest */
} __attribute__ ((aligned (64))) Sums;

LAT_INLINE gfloat
lightness (gfloat red, gfloat green, gfloat blue)
{
  return (red + 2 * green + blue) / 4;
}

static void
tabulate (const LatShot *shot, LatWeights kind, gboolean darkest, Weighting *weighting)
{
  const gfloat gain = lat_shot_gain (shot, 1);
  gfloat variances[LAT_LEVELS];

  /* No other frame can replace what the darkest one clips, so that one keeps its weight there.  */
  (darkest ? lat_shot_errors : lat_shot_variances) (shot, variances);
  for (gint level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat code = (gfloat) level / (LAT_LEVELS - 1);
      const LatBits whole = { .real = variances[level] },
                    noise = { .real = gain * gain * shot->noise[level] };

      weighting->variances[level] = (LatBits){ .bits = (gint32) (((guint32) whole.bits & 0xffff0000)
                                                                 | (guint32) noise.bits >> 16) }
                                        .real;
      /* Where the published weights are all 0, the variances decide.  */
      weighting->weights[level]
          = kind == LAT_WEIGHTS_NOISE
                ? 1 / variances[level]
                : lat_weight (kind, shot->response, code) * lat_unclipped (code, shot->white)
                      + 1e-9f / variances[level];
    }
}

/* Finds where each frame has enough weight to matter.  In a long bracket, most frames can be
 * skipped in most places.  */
LAT_VECTORISED static void
find_needed (LatBlend *blend)
{
  g_autoptr (LatPlane) total
      = lat_plane_new_filled (blend->shots->peak->width, blend->shots->peak->height, 0);

  for (gint j = blend->n_shots - 1; j >= 0; j--)
    {
      const LatShot *shot = &blend->shots[j];
      const gfloat *weights = blend->weightings[j].weights, white = LAT_CLIPPED_TO * shot->white;
      g_autoptr (LatPlane) share = shot->ghost_mask
                                       ? lat_plane_product (shot->cover, shot->ghost_mask)
                                       : lat_plane_copy (shot->cover),
                           needed = lat_plane_new_like (total);

      LAT_EACH (i, total)
        {
          const gfloat least = lat_min3 (shot->codes[0]->data[i], shot->codes[1]->data[i],
                                         shot->codes[2]->data[i]),
                       weight = weights[lat_level (shot->peak->data[i])];

          needed->data[i]
              = (gfloat) (shot->peak->data[i] > white ? j < blend->kept || least < white
                                                      : weight > NEGLIGIBLE_SHARE * total->data[i]);
          total->data[i] += share->data[i] * weight;
        }
      if (j != blend->kept)
        blend->weightings[j].needed = lat_dilate (needed, 1);
    }
}

LatBlend *
lat_blend_new (const LatShot *shots, gint n_shots, gint kept, const LatMergeSettings *options)
{
  LatBlend *blend = g_new (LatBlend, 1);
  gboolean transparent = TRUE;

  *blend = (LatBlend){ .shots = shots,
                       .n_shots = n_shots,
                       .kept = kept,
                       .by_variance = options->weights == LAT_WEIGHTS_NOISE,
                       .masked = lat_ghosts_keep_one_frame (options),
                       .robust
                       = lat_ghosts_keep_one_frame (options) && options->ghosts == LAT_GHOSTS_AUTO,
                       .trails = options->ghosts == LAT_GHOSTS_TRAILS,
                       .weightings = g_new0 (Weighting, n_shots) };
  for (gint j = 0; j < n_shots; j++)
    {
      tabulate (&shots[j], options->weights, j == 0, &blend->weightings[j]);
      transparent &= shots[j].frame->mask != NULL;
    }
  if (blend->by_variance && !blend->trails && !transparent)
    find_needed (blend);
  lat_find_fill (shots, kept, blend->fill);

  return blend;
}

void
lat_blend_free (LatBlend *blend)
{
  for (gint j = 0; j < blend->n_shots; j++)
    lat_plane_free (blend->weightings[j].needed);
  for (gint c = 0; c < 3; c++)
    lat_plane_free (blend->fill[c]);
  g_free (blend->weightings);
  g_free (blend);
}

LatBlender *
lat_blender_new (const LatBlend *blend)
{
  LatBlender *blender = g_new (LatBlender, 1);

  *blender = (LatBlender){ blend, g_new0 (Memory, blend->n_shots) };
  return blender;
}

void
lat_blender_free (LatBlender *blender)
{
  g_free (blender->memories);
  g_free (blender);
}

/* Reads shot J into ROW, whose span has been placed.  */
LAT_VECTORISED static void
read_row (const LatBlend *blend, gint j, Row *restrict row)
{
  const LatShot *shot = &blend->shots[j];
  const Weighting *weighting = &blend->weightings[j];
  const gfloat *restrict variances = weighting->variances;
  const gint count = row->span.count;
  const gfloat white = shot->white, top = LAT_CODE_TABLE - 1;
  gfloat field[LAT_SPAN];
  gint levels[LAT_SPAN];

  lat_shot_read (shot, &row->span);
  lat_read_ghost_mask (shot, &row->span, row->share);
  for (gint i = 0; i < count; i++)
    {
      const gfloat largest
          = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]);

      levels[i] = lat_level (largest);

      row->clipped[i] = row->span.alpha[i] * (1 - lat_unclipped (largest, white));

      field[i] = 1;
    }
  lat_gather (variances, levels, row->noise, count);
  for (gint i = 0; i < count; i++)
    {
      const guint32 both = (guint32) (LatBits){ .real = row->noise[i] }.bits;

      row->variance[i] = (LatBits){ .bits = (gint32) (both & 0xffff0000) }.real;
      row->noise[i] = (LatBits){ .bits = (gint32) (both << 16) }.real;
      row->weight[i] = 1 / row->variance[i];
    }
  for (gint i = 0; !blend->by_variance && i < count; i++)
    row->weight[i] = weighting->weights[levels[i]];
  if (shot->gain_field)
    lat_span_sample (&row->span, shot->gain_field, FALSE, field);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict table = shot->response->table[shot->response->alike ? 1 : c],
                             gain = lat_shot_gain (shot, c);
      gfloat *restrict light = row->span.rgb[c];

      if (shot->frame->depth == LAT_U8)
        lat_response_read (shot->response, c, light, light, count);
      else
        {
          for (gint i = 0; i < count; i++)
            light[i] *= top;
          lat_lookup_all (table, LAT_CODE_TABLE, light, count);
        }
      for (gint i = 0; i < count; i++)
        light[i] *= gain * field[i];
    }
}

LAT_INLINE gboolean
find_clipped (Row *row)
{
  gint first = LAT_SPAN, last = -1;

  for (gint i = 0, count = row->span.count; i < count; i++)
    {
      const gint from = row->clipped[i] > 0 ? i : LAT_SPAN, to = row->clipped[i] > 0 ? i : -1;

      first = MIN (first, from);
      last = MAX (last, to);
    }
  row->first_clipped = first / LANES * LANES;
  row->end_clipped = MIN ((last / LANES + 1) * LANES, row->span.count);
  return last >= 0;
}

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
LAT_VECTORISED static void
weigh_by_residual (gboolean in_detail, const Sums *restrict sums, Memory *restrict memory,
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
LAT_VECTORISED static void
weigh_by_bound (const Sums *restrict sums, Row *restrict row)
{
  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat bound = lat_max3 (sums->bound[0][i], sums->bound[1][i], sums->bound[2][i]),
                   most = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i])
                          + SIGNIFICANT * sqrtf (row->variance[i]);

      row->share[i] *= lat_smoothstep (0.5f, 0.8f, most / (bound + LAT_TINY));
    }
}

LAT_VECTORISED static void
accumulate (const Row *restrict row, Sums *restrict sums)
{
  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat share = row->span.alpha[i] * (row->share[i] + LEAST_SHARE),
                   weight = share * row->weight[i];
      const gfloat bounding = lat_min (share, 1) * lat_min (8 * row->clipped[i], 1);

      for (gint c = 0; c < 3; c++)
        {
          sums->bound[c][i] = lat_max (sums->bound[c][i], bounding * row->span.rgb[c][i]);
          sums->sum[c][i] += weight * row->span.rgb[c][i];
        }
      sums->weight[i] += weight;
      sums->variance[i] += weight * row->variance[i] * weight;
      sums->noise[i] += weight * row->noise[i] * weight;
      sums->cover[i] = lat_max (sums->cover[i], row->span.alpha[i]);
    }
}

LAT_VECTORISED static void
accumulate_darker (const Row *restrict kept, const Row *restrict row, Sums *restrict sums)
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

/* Records where ROW is the brightest frame so far, even after subtracting its possible error.  */
LAT_VECTORISED static void
note_trails (const Row *restrict row, Sums *restrict sums)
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

LAT_VECTORISED static void
show_trails (const Sums *restrict sums, LatSpan *restrict span, gfloat *restrict noise)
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

/* Replaces the mean where the KEPT frame clips and the darker frames are unreliable, because they
 * are masked or many stops away.
 *
 * Each channel follows the kept frame until it nears clipping, and then rises to the darker frames'
 * light.  It rises geometrically, or each pixel that just escapes clipping would be a dark speck.
 * Where the darker frames show only noise, the colour comes from the fill.  Where they show
 * nothing, the level does too.  */
LAT_VECTORISED static void
hand_over (const LatBlend *blend, const Row *restrict kept, const Sums *restrict sums,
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

/* Where the user has painted shot J, shows that frame alone, whatever the weights and the fill
 * say.  */
static void
show_painted (const LatBlend *blend, gint j, Row *row, LatSpan *span, gfloat *noise)
{
  const LatPlane *painted = blend->shots[j].painted;
  gfloat share[LAT_SPAN], level;

  if (!painted || (lat_span_is_constant (span, painted, &level) && level == 0))
    return;
  read_row (blend, j, row);
  lat_span_sample (span, painted, FALSE, share);
  for (gint i = 0; i < span->count; i++)
    {
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i]
            = lat_mix (span->rgb[c][i], row->span.rgb[c][i], share[i] * row->span.alpha[i]);
      noise[i] = lat_mix (noise[i], row->noise[i], share[i] * row->span.alpha[i]);
    }
}

LAT_VECTORISED void
lat_blend_row (LatBlender *blender, gint x, gint y, gint count, LatSpan *restrict span,
               gfloat *restrict noise)
{
  const LatBlend *blend = blender->blend;
  gboolean any_clipped = FALSE;

  Sums sums;
  Row kept, other;

  memset (&sums, 0, blend->trails ? sizeof sums : offsetof (Sums, trail));
  lat_place_span (blend->shots, x, y, count, span);
  lat_place_span (blend->shots, x, y, count, &kept.span);
  lat_place_span (blend->shots, x, y, count, &other.span);

  /* The kept frame comes first, then the darker ones, then the brighter.  */
  for (gint k = 0; k < blend->n_shots; k++)
    {
      const gint j = k <= blend->kept ? blend->kept - k : k;
      const Weighting *weighting = &blend->weightings[j];
      Memory *memory = &blender->memories[j];
      Row *row = k == 0 ? &kept : &other;
      gfloat needed;

      if (weighting->needed && lat_span_is_constant (span, weighting->needed, &needed)
          && needed == 0)
        {
          memory->started = FALSE;
          continue;
        }
      read_row (blend, j, row);
      if (k == 0)
        any_clipped = find_clipped (&kept);

      if (k > 0 && blend->masked && any_clipped)
        weigh_by_bound (&sums, row);
      if (j < blend->kept && any_clipped)
        accumulate_darker (&kept, row, &sums);
      if (k > 0 && blend->masked)
        weigh_by_residual (blend->robust, &sums, memory, row);
      accumulate (row, &sums);
      if (blend->trails)
        note_trails (row, &sums);
      memory->started = TRUE;
    }

  for (gint i = 0; i < count; i++)
    {
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = sums.sum[c][i] / (sums.weight[i] + LAT_TINY);
      noise[i] = sums.noise[i] / (sums.weight[i] + 1e-18f) / (sums.weight[i] + 1e-18f);
      span->alpha[i] = sums.cover[i];
    }

  if (any_clipped && blend->fill[0])
    hand_over (blend, &kept, &sums, span);
  /* Raise each channel to the lower bound from clipped frames, by no more than the noise
   * allows.  */
  for (gint i = 0; i < count; i++)
    for (gint c = 0; c < 3; c++)
      span->rgb[c][i]
          += lat_clamp (sums.bound[c][i] - span->rgb[c][i], 0, SIGNIFICANT * sqrtf (noise[i]));
  if (blend->trails)
    show_trails (&sums, span, noise);
  for (gint j = 0; j < blend->n_shots; j++)
    show_painted (blend, j, &other, span, noise);
}
