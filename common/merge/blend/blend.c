/* Each channel of a pixel is the mean of the frames, weighted by the inverse of their variances.  A
 * clipped value is only a lower bound.  Where no frame measures the pixel, the fill is used.  */
#include "merge/blend/blend.h"

#include "merge/align/warp.h"
#include "merge/blend/fill.h"
#include "merge/blend/rows.h"
#include "merge/ghosts/ghosts.h"
#include "merge/views.h"

#define LANES 16

/* The share of its weight that a masked frame keeps, so that it still shows where no other
 * does.  */
#define LEAST_SHARE 1e-7f

struct LatBlender
{
  const LatBlend *blend;
  Memory *memories;
};

LatBlend *
lat_blend_new (const LatShot *shots, gint n_shots, gint kept, const LatMergeSettings *options)
{
  LatBlend *blend = g_new (LatBlend, 1);

  *blend = (LatBlend){ .shots = shots,
                       .n_shots = n_shots,
                       .kept = kept,
                       .by_variance = options->weights == LAT_WEIGHTS_NOISE,
                       .masked = lat_ghosts_keep_one_frame (options),
                       .robust
                       = lat_ghosts_keep_one_frame (options) && options->ghosts == LAT_GHOSTS_AUTO,
                       .trails = options->ghosts == LAT_GHOSTS_TRAILS,
                       .weightings = g_new0 (Weighting, n_shots) };
  lat_blend_find_weights (blend, options->weights);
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

/* Where the user has painted shot J, shows that frame alone, whatever the weights and the fill
 * say.  */
static void
show_painted (const LatBlend *blend, gint j, Row *row, LatSpan *span, gfloat *noise)
{
  const LatPlane *painted = blend->shots[j].painted;
  gfloat share[LAT_SPAN], level;

  if (!painted || (lat_span_is_constant (span, painted, &level) && level == 0))
    return;
  lat_blend_read_row (blend, j, row);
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
      lat_blend_read_row (blend, j, row);
      if (k == 0)
        any_clipped = find_clipped (&kept);

      if (k > 0 && blend->masked && any_clipped)
        lat_weigh_by_bound (&sums, row);
      if (j < blend->kept && any_clipped)
        lat_accumulate_darker (&kept, row, &sums);
      if (k > 0 && blend->masked)
        lat_weigh_by_residual (blend->robust, &sums, memory, row);
      accumulate (row, &sums);
      if (blend->trails)
        lat_note_trails (row, &sums);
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
    lat_hand_over (blend, &kept, &sums, span);
  /* Raise each channel to the lower bound from clipped frames, by no more than the noise
   * allows.  */
  for (gint i = 0; i < count; i++)
    for (gint c = 0; c < 3; c++)
      span->rgb[c][i]
          += lat_clamp (sums.bound[c][i] - span->rgb[c][i], 0, SIGNIFICANT * sqrtf (noise[i]));
  if (blend->trails)
    lat_show_trails (&sums, span, noise);
  for (gint j = 0; j < blend->n_shots; j++)
    show_painted (blend, j, &other, span, noise);
}
