/* After Biryukov and Kopylov: each colour's distance from grey is cut by a share that grows with
 * its luminance.  Only the ratio to the peak enters, so exposure does not matter.  */
#include "highlights/highlights.h"

typedef struct
{
  LatFilter filter;
  LatFade fade;
  gfloat grey[3];
} Highlights;

static const LatChoice greys[] = { { "luminance", N_ ("The same luminance") },
                                   { "mean", N_ ("The mean of the channels") },
                                   { NULL, NULL } };

static const LatChoice maximum_word = { "maximum", N_ ("Maximum") };

#define PARAM(kind, ...) LAT_PARAM (kind, LatHighlightSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (DOUBLE, amount, "amount", LAT_OR_AUTO (0, 1, 1), .label = N_ ("A_mount"),
         .tooltip
         = N_ ("How much colour the brightest lights lose; auto spares a picture that has none")),
  PARAM (DOUBLE, threshold, "threshold", LAT_RANGE (0, 1, 0.5), .label = N_ ("_Threshold"),
         .tooltip = N_ ("The share of the peak at which colour starts to fade")),
  PARAM (DOUBLE, power, "power", LAT_RANGE (0.25, 8, 1), .flags = LAT_LOGARITHMIC,
         .label = N_ ("_Power"), .tooltip = N_ ("Higher keeps colour until nearer the peak")),
  PARAM (DOUBLE, peak, "peak", LAT_RANGE (50, 100, LAT_USUAL_PEAK), .word = &maximum_word,
         .typical = LAT_USUAL_PEAK, .flags = LAT_ADVANCED, .label = N_ ("Peak"),
         .tooltip
         = N_ ("The percentile of luminance taken as the peak; one glint can set the maximum")),
  PARAM (CHOICE, toward, "toward", .choices = greys, .flags = LAT_ADVANCED, .label = N_ ("Toward"),
         .tooltip = N_ ("The grey that colours fade to")),
  LAT_PARAM_LIVE (LatHighlightSettings),
  LAT_PARAM_END
};

LatFade
lat_fade_for (LatPicture *picture, const LatHighlightSettings *settings)
{
  LatFade fade = { .peak = lat_picture_luminance_percentile (
                       picture, settings->peak == LAT_AUTO ? 100 : settings->peak),
                   .threshold = (gfloat) settings->threshold,
                   .power = (gfloat) settings->power,
                   .amount = (gfloat) settings->amount };

  lat_space_luminance (picture->source.space, fade.weights);
  if (settings->amount == LAT_AUTO)
    {
      /* Fade only if the peak is far above both the median and the 85th percentile, as a light is
       * and a bright wall or sky is not.  Percentiles are used because one glint could move a
       * mean.  */
      const gfloat over_median
          = fade.peak / lat_max (lat_picture_luminance_percentile (picture, 50), LAT_TINY);
      const gfloat over_bright
          = fade.peak / lat_max (lat_picture_luminance_percentile (picture, 85), LAT_TINY);

      fade.amount = lat_smoothstep (2, 10, over_median) * lat_smoothstep (1.3f, 2.5f, over_bright);
    }
  return fade;
}

LAT_VECTORISED void
lat_fade_measure (const LatFade *fade, const LatSpan *span, gfloat *restrict fading)
{
  const LatFade held = *fade; /* a load under a condition would stop the vectoriser */
  const gfloat per_peak = 1 / lat_max (fade->peak, LAT_TINY);

  lat_span_luminance (span, fade->weights, fading);
  for (gint i = 0; i < span->count; i++)
    fading[i] = lat_fade_at (&held, fading[i] * per_peak);
}

LAT_VECTORISED void
lat_fade_colour (LatSpan *restrict span, const gfloat weights[3], const gfloat *fading)
{
  gfloat grey[LAT_SPAN];

  lat_span_luminance (span, weights, grey);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] = lat_mix (span->rgb[c][i], grey[i], fading[i]);
}

static void
apply (const LatFilter *filter, LatSpan *span)
{
  const Highlights *highlights = (const Highlights *) filter;
  gfloat fading[LAT_SPAN];

  lat_fade_measure (&highlights->fade, span, fading);
  lat_fade_colour (span, highlights->grey, fading);
}

static LatFilter *
filter_new (const LatFade *fade, LatToward toward)
{
  Highlights *highlights = lat_filter_new (sizeof (Highlights), apply, NULL);

  highlights->fade = *fade;
  for (gint c = 0; c < 3; c++)
    highlights->grey[c] = toward == LAT_TOWARD_MEAN ? 1 / 3.0f : highlights->fade.weights[c];
  return &highlights->filter;
}

static LatFilter *
analyse (LatPicture *picture, const LatSettings *settings, GError **error G_GNUC_UNUSED)
{
  const LatHighlightSettings *values = settings->values;
  const LatFade fade = lat_fade_for (picture, values);

  return filter_new (&fade, values->toward);
}

const LatFade *
lat_highlights_get_fade (const LatFilter *filter)
{
  return &((const Highlights *) filter)->fade;
}

static LatFilter *
follow (LatPicture *picture G_GNUC_UNUSED, const LatSettings *settings, const LatFilter *leader,
        GError **error G_GNUC_UNUSED)
{
  return filter_new (lat_highlights_get_fade (leader),
                     ((const LatHighlightSettings *) settings->values)->toward);
}

const LatTool lat_highlights_tool = {
  .table
  = { .name = "highlights",
      .label = N_ ("Highlight Desaturation"),
      .blurb = N_ ("Lets the brightest lights fade to white, and leaves other colours alone."),
      .params = params,
      .size = sizeof (LatHighlightSettings) },
  .operation = "latitude:desaturate-highlights",
  .analyse = analyse,
  .follow = follow,
};
