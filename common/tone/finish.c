#include "tone/finish.h"

#include "tone/sharpen.h"

/* In display codes.  */
#define PIVOT 0.46f
#define BLACKS_REACH 0.1f
#define WHITES_REACH 0.16f

#define CONTRAST_STOPS 0.7f       /* log2 of the mid-tones' slope at the slider's end */
#define SKIN_BEGINS_FROM (-0.15f) /* hues: 0 is red and 1 yellow */
#define SKIN_BEGINS_TO 0.05f
#define SKIN_ENDS_FROM 0.55f
#define SKIN_ENDS_TO 0.8f
#define SKIN_SPARED 0.85f /* of a rise in vibrance */
#define MOST_MUTING 0.7f  /* at the slider's low end, some colour stays */

static gfloat
bend (const LatToneSettings *settings, gfloat code)
{
  const gfloat slope = exp2f (CONTRAST_STOPS * (gfloat) settings->contrast),
               odds = powf (code / PIVOT, slope) * PIVOT,
               against = powf ((1 - code) / (1 - PIVOT), slope) * (1 - PIVOT),
               steeper = odds / (odds + against);

  return lat_clamp (steeper + BLACKS_REACH * (gfloat) settings->blacks * powf (1 - steeper, 4)
                        + WHITES_REACH * (gfloat) settings->whites * powf (steeper, 3),
                    0, 1);
}

void
lat_finish_init (LatFinish *finish, const LatScene *scene)
{
  const LatToneSettings *settings = scene->settings;

  finish->bends = settings->contrast != 0 || settings->blacks != 0 || settings->whites != 0;
  for (gint i = 0; finish->bends && i < LAT_FINISH_CURVE_SIZE; i++)
    finish->curve[i] = lat_decode (bend (
        settings, lat_min (lat_encode (lat_square ((gfloat) i / (LAT_FINISH_CURVE_SIZE - 1))), 1)));
  finish->vibrance = (gfloat) settings->vibrance;
  if (settings->sharpen > 0)
    finish->edges = lat_find_edges (scene, (gfloat) settings->sharpen);
}

/* Applies the curve to luminance, and keeps the colour ratios.  A lifted black is neutral grey.  */
LAT_VECTORISED static void
apply_curve (const LatFinish *finish, const gfloat weights[3], LatSpan *restrict span)
{
  const gfloat lifted = finish->curve[0];
  gfloat before[LAT_SPAN], after[LAT_SPAN];

  lat_span_luminance (span, weights, before);
  for (gint i = 0; i < span->count; i++)
    after[i] = sqrtf (lat_max (before[i], 0)) * (LAT_FINISH_CURVE_SIZE - 1);
  lat_lookup_all (finish->curve, LAT_FINISH_CURVE_SIZE, after, span->count);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i]
          = after[i]
            + (span->rgb[c][i] - before[i]) * (after[i] - lifted) / lat_max (before[i], 1e-6f);
}

LAT_VECTORISED static void
apply_vibrance (gfloat vibrance, const gfloat weights[3], LatSpan *restrict span)
{
  gfloat grey[LAT_SPAN];

  lat_span_luminance (span, weights, grey);
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat red = span->rgb[0][i], green = span->rgb[1][i], blue = span->rgb[2][i],
                   most = lat_max3 (red, green, blue),
                   muted = lat_clamp (lat_min3 (red, green, blue) / lat_max (most, LAT_TINY), 0, 1);
      /* Skin of every shade lies between red and orange: 0 here is red, and 1 yellow.  */
      const gfloat hue = (green - blue) / lat_max (red - blue, 1e-9f),
                   skin = lat_smoothstep (SKIN_BEGINS_FROM, SKIN_BEGINS_TO, hue)
                          * (1 - lat_smoothstep (SKIN_ENDS_FROM, SKIN_ENDS_TO, hue))
                          * (gfloat) (red > blue);
      const gfloat gain = 1
                          + vibrance
                                * (vibrance > 0 ? muted * (1 - SKIN_SPARED * skin)
                                                : MOST_MUTING * (1 - 0.5f * skin));

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_mix (grey[i], span->rgb[c][i], gain);
    }
}

LAT_VECTORISED void
lat_finish_apply (const LatFinish *finish, const gfloat weights[3], LatSpan *restrict span)
{
  /* In a much smaller view the edges are too fine to see, and would only alias.  */
  if (finish->edges && 2 * span->width > finish->edges->width)
    {
      gfloat stops[LAT_SPAN];

      lat_span_sample (span, finish->edges, FALSE, stops);
      for (gint i = 0; i < span->count; i++)
        for (gint c = 0; c < 3; c++)
          span->rgb[c][i] *= lat_exp2 (stops[i]);
    }
  if (finish->bends)
    apply_curve (finish, weights, span);
  if (finish->vibrance != 0)
    apply_vibrance (finish->vibrance, weights, span);
}
