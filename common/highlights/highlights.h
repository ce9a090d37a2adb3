/* Highlight Desaturation: the brightest lights fade to white, as the eye sees them.  */
#pragma once

#include "tool/tool.h"

#define LAT_USUAL_PEAK 99.9

typedef enum
{
  LAT_TOWARD_LUMINANCE,
  LAT_TOWARD_MEAN
} LatToward;

typedef struct
{
  gdouble threshold, power, amount, peak;
  LatToward toward;
  gboolean live;
} LatHighlightSettings;

extern const LatTool lat_highlights_tool;

/* How much colour fades at each luminance.  */
typedef struct
{
  gfloat peak, threshold, power, amount;
  gfloat weights[3]; /* of luminance */
} LatFade;

/* How colour fades in PICTURE's highlights, with any automatic settings worked out.  */
LatFade lat_fade_for (LatPicture *picture, const LatHighlightSettings *settings);

LAT_INLINE gfloat
lat_fade_at (const LatFade *fade, gfloat share_of_peak)
{
  const gfloat t
      = lat_clamp ((share_of_peak - fade->threshold) / lat_max (1 - fade->threshold, 1e-6f), 0, 1);

  return t > 1e-4f ? fade->amount * lat_pow (t, fade->power) : 0;
}

/* Sets FADING to the share of its colour that each pixel of SPAN is to lose.  */
void lat_fade_measure (const LatFade *fade, const LatSpan *span, gfloat *fading);

/* Mixes each pixel of SPAN, by FADING, with its own grey, which is the sum of its channels times
 * WEIGHTS.  */
void lat_fade_colour (LatSpan *span, const gfloat weights[3], const gfloat *fading);

/* The fade that FILTER applies.  FILTER must come from this tool, and owns the result.  */
const LatFade *lat_highlights_get_fade (const LatFilter *filter);
