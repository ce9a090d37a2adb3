/* Putting colour back after a tone curve.  */
#pragma once

#include "image/span.h"
#include "tone/settings.h"

/* The saturation that goes with a curve's SLOPE on log-log axes.  */
gfloat lat_saturation_for_slope (LatColourForm form, gfloat slope);

/* Recolours SPAN after a tone curve has mapped CHANNEL to DISPLAY.  FORM selects the power form;
 * any other gives the linear form, which keeps the channels' ratios at a SATURATION of 1.  */
void lat_restore_colour (LatSpan *span, LatColourForm form, const gfloat *channel,
                         const gfloat *display, const gfloat *saturation);

/* Brings colours that are too bright for the display into its gamut, as film and cameras do: flames
 * reach white through yellow, and blue stays blue.  Greys do not change.  SPAN is in sRGB's
 * primaries, whose luminance WEIGHTS are given.  */
void lat_roll_off_highlights (LatSpan *span, const gfloat weights[3]);
