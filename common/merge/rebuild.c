/* Pixels that the kept frame clips, and that no darker frame shows well.  */
#include "merge/rows.h"

#define HANDOVER_CODE 0.8f

#define BRIGHT_ENOUGH_FROM 0.5f /* of the light that the clipped frame proves */
#define BRIGHT_ENOUGH_TO 0.8f
#define BOUNDING_CODE 0.6f /* of white, from which a darker frame is near clipping itself */
#define BOUNDING_FADE 0.2f
#define CRUSHED_FADING 0.65f    /* of a colour that comes from nearly black codes */
#define CHANNEL_CLIPS_FROM 0.7f /* of the kept frame's ceiling */
#define CHANNEL_CLIPS_TO 0.95f
#define MOST_RAISE 2         /* of the fill, so that no guess glows */
#define LEAST_EVIDENCE 0.05f /* of the ceiling: a fainter channel does not set the level */
#define CLEAR_CODES 24       /* above which the darker frame's own colour is good */
#define FULL_CODE 0.99f      /* of white */
#define NEUTRAL_FROM 0.6f    /* of the handover's light, in the weakest channel */
#define KEEPING_FADE 0.08f   /* of white; darker pixels keep the frames' mean */

static gfloat
clear_light (const LatMerge *merge, const LatShot *shot)
{
  return lat_shot_gain (shot)
         * lat_response_light (&merge->response, 1,
                               merge->black[1] + CLEAR_CODES * shot->frame->step);
}

/* Where the kept frame is clipped, a darker one that shows less light than that shows something
 * else, too small for its mask; unless that much light would be nearly black in it anyway.  */
LAT_VECTORISED void
lat_doubt_what_is_too_dark (const LatMerge *merge, const LatShot *shot,
                            const LatSums *restrict sums, LatRow *restrict row)
{
  const gfloat clear = clear_light (merge, shot);

  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat bound = lat_max3 (sums->bound[0][i], sums->bound[1][i], sums->bound[2][i]),
                   light = lat_max3 (row->span.rgb[0][i], row->span.rgb[1][i], row->span.rgb[2][i]);

      row->trust[i] *= 1
                       - sums->clipped[i] * sums->filled[i]
                             * lat_smoothstep (clear / 2, clear, bound)
                             * (1
                                - lat_smoothstep (BRIGHT_ENOUGH_FROM, BRIGHT_ENOUGH_TO,
                                                  light / (bound + LAT_TINY)));
    }
}

/* A darker frame that is far from clipping bounds nothing: it counts in the mean, or not at all. */
LAT_VECTORISED void
lat_add_to_bound (const LatMerge *merge, gint j, const LatRow *restrict row, LatSums *restrict sums)
{
  const LatShot *shot = &merge->shots[j];
  const gfloat darker = (gfloat) (j <= merge->moment), darkest = (gfloat) (j == 0),
               white = shot->white,
               least_code = j < merge->moment && merge->fill[0] ? BOUNDING_CODE * white : -1;

  for (gint i = 0; i < row->span.count; i++)
    {
      const gfloat taken
          = row->span.alpha[i]
            * lat_max (row->trust[i]
                           * lat_max (lat_smoothstep (least_code, least_code + BOUNDING_FADE,
                                                      row->peak[i]),
                                      1 - sums->filled[i]),
                       1e-4f)
            * lat_mix (1 - sums->filled[i], sums->clipped[i], darker);

      for (gint c = 0; c < 3; c++)
        sums->bound[c][i] += taken * (row->span.rgb[c][i] - sums->bound[c][i]);
      sums->last[i] += taken * (darkest - sums->last[i]);
      sums->filled[i] += taken * (1 - sums->filled[i]);
      sums->clipped[i] += taken * (1 - lat_unclipped (row->peak[i], white) - sums->clipped[i]);
    }
}

/* Raises the bound's clipped channels to the fill.  That keeps its colour, and takes its level from
 * any channel that is not clipped, or else from a frame that is too dark to tell more.  */
LAT_VECTORISED void
lat_rebuild (const LatMerge *merge, const LatSpan *span, LatSums *restrict sums)
{
  const LatShot *kept = &merge->shots[merge->moment];
  const gfloat ceiling
      = lat_shot_gain (kept) * lat_response_light (&merge->response, 1, kept->white);
  gfloat fill[3][LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    lat_span_sample (span, merge->fill[c], FALSE, fill[c]);
  for (gint i = 0; i < span->count; i++)
    {
      /* Crushed blacks overstate every colour.  */
      const gfloat grey = (fill[0][i] + fill[1][i] + fill[2][i]) / 3,
                   faded = CRUSHED_FADING * lat_min (sums->glimpsed[i], 1);
      gfloat exact[3], least = 0, shown = 0, guessed = 0;

      for (gint c = 0; c < 3; c++)
        {
          fill[c][i] = sums->filled[i] * lat_mix (fill[c][i], grey, faded);
          exact[c] = 1
                     - lat_smoothstep (CHANNEL_CLIPS_FROM, CHANNEL_CLIPS_TO,
                                       sums->bound[c][i] / ceiling);
          least = lat_max (least, sums->bound[c][i] / (fill[c][i] + LAT_TINY));
          shown += exact[c] * sums->bound[c][i];
          guessed += exact[c] * fill[c][i];
        }

      const gfloat glimpse = (sums->sum[0][i] + sums->sum[1][i] + sums->sum[2][i])
                             / (sums->weight[i] + 1e-18f)
                             / (fill[0][i] + fill[1][i] + fill[2][i] + 1e-12f),
                   level = lat_max (lat_min (least, MOST_RAISE),
                                    lat_mix (1, glimpse, lat_min (sums->glimpsed[i], 1)));
      const gfloat doubt = LEAST_EVIDENCE * ceiling + LAT_TINY,
                   scale = (shown + doubt * level) / (guessed + doubt),
                   most = level * lat_max3 (fill[0][i], fill[1][i], fill[2][i]);
      for (gint c = 0; c < 3; c++)
        sums->bound[c][i] += (1 - exact[c]) * (1 - sums->last[i])
                             * lat_max (lat_min (scale * fill[c][i], most) - sums->bound[c][i], 0);
    }
}

/* Across a wide gap, the darker frames are asked well before KEPT clips.  */
LAT_VECTORISED void
lat_give_way_early (const LatShot *kept, LatRow *restrict row)
{
  for (gint i = 0; i < row->span.count; i++)
    {
      row->peak[i] *= LAT_CLIPPED_TO / HANDOVER_CODE;
      row->weight[i] *= lat_unclipped (row->peak[i], kept->white);
    }
}

/* Far below the kept frame, the next has little but noise in a colour's weaker channels.  So those
 * that KEPT does not clip stay its own, and the others never fall below it.  They rise to the
 * darker frames' light by ratios, or each pixel that just escapes clipping would be a black speck.
 */
LAT_VECTORISED void
lat_keep_unclipped_channels (const LatMerge *merge, const LatRow *restrict kept,
                             LatSpan *restrict span)
{
  const LatShot *shot = &merge->shots[merge->moment];
  const gboolean wide = lat_merge_gap (merge) > LAT_WIDE_GAP;
  const gfloat gain = lat_shot_gain (shot), start = wide ? HANDOVER_CODE : LAT_CLIPPED_FROM,
               legible = wide ? 1e30f : clear_light (merge, shot - 1);

  for (gint c = 0; c < 3; c++)
    {
      const gfloat from = gain * lat_response_light (&merge->response, c, start * shot->white),
                   to = gain * lat_response_light (&merge->response, c, FULL_CODE * shot->white);

      for (gint i = 0; i < span->count; i++)
        {
          const gfloat own = kept->span.rgb[c][i] + LAT_TINY, found = span->rgb[c][i];
          /* Near white all channels rise together, or JPEG's colour errors would become fringes. */
          const gfloat least
              = lat_min3 (kept->span.rgb[0][i], kept->span.rgb[1][i], kept->span.rgb[2][i]),
              level = lat_mix (
                  own, (kept->span.rgb[0][i] + 2 * kept->span.rgb[1][i] + kept->span.rgb[2][i]) / 4,
                  lat_smoothstep (NEUTRAL_FROM * from, from, least));
          const gfloat risen = lat_clamp ((level - from) / (to - from), 0, 1),
                       raised = own * lat_pow (lat_max (found / own, 1), risen * risen * risen);

          span->rgb[c][i]
              = lat_mix (found, raised,
                         kept->span.alpha[i] * kept->trust[i]
                             * (1 - lat_smoothstep (legible / 2, legible, found))
                             * lat_smoothstep (start - 2 * KEEPING_FADE, start - KEEPING_FADE,
                                               kept->peak[i] / shot->white));
        }
    }
}
