/* Mantiuk, Mantiuk, Tomaszewska and Heidrich, "Color Correction for Tone Mapping", 2009.  The
 * power form is from Tumblin and Turk, "LCIS", 1999.  */
#include "tone/colour.h"

/* How much of the shoulder's shift in hue is undone.  People expect a very bright orange to turn
 * yellow, but not an orange that just fits, nor a blue sky to turn cyan.  */
#define HUE_KEPT 0.8f
#define BURNT_HUE_KEPT 0.42f
#define BURNT_FROM 0.9f /* in the largest channel */
#define BURNT_TO 1.8f

/* Red and blue rise toward white this much more slowly than green.  Along a straight line the eye
 * sees red turn pink and blue turn lilac (the Abney effect).  */
#define ABNEY_LAG 0.5f

gfloat
lat_saturation_for_slope (LatColourForm form, gfloat slope)
{
  const gfloat k1 = form == LAT_COLOUR_POWER ? 1.6774f : 2.3892f,
               k2 = form == LAT_COLOUR_POWER ? 0.9925f : 0.8552f;
  const gfloat bent = lat_pow (slope, k2);

  return (1 + k1) * bent / (1 + k1 * bent);
}

LAT_VECTORISED void
lat_restore_colour (LatSpan *restrict span, LatColourForm form, const gfloat *channel,
                    const gfloat *display, const gfloat *saturation)
{
  gfloat per_channel[LAT_SPAN], level[LAT_SPAN];

  for (gint i = 0; i < span->count; i++)
    {
      per_channel[i] = 1 / lat_max (channel[i], LAT_TINY);
      level[i] = channel[i] > 0 ? display[i] : 0;
    }
  for (gint c = 0; c < 3; c++)
    if (form == LAT_COLOUR_POWER)
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i]
            = lat_pow (lat_min (span->rgb[c][i] * per_channel[i], 100), saturation[i]) * level[i];
    else
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i]
            = ((lat_clamp (span->rgb[c][i] * per_channel[i], -100, 100) - 1) * saturation[i] + 1)
              * level[i];
}

/* Each channel passes through the shoulder x / sqrt (1 + x^2), scaled so that a grey keeps its
 * luminance, and more weakly in dark pixels.  A strong colour loses luminance by that.  Adding
 * white restores it, the more fully the nearer the pixel is to white.  */
LAT_VECTORISED void
lat_roll_off_highlights (LatSpan *restrict span, const gfloat weights[3])
{
  const gfloat red = weights[0], green = weights[1], blue = weights[2];

  for (gint i = 0; i < span->count; i++)
    {
      const gfloat in[] = { span->rgb[0][i], span->rgb[1][i], span->rgb[2][i] };
      const gfloat grey = lat_clamp (red * in[0] + green * in[1] + blue * in[2], 0, 1),
                   room = 1 - grey * grey;
      const gfloat most = lat_max3 (in[0], in[1], in[2]), least = lat_min3 (in[0], in[1], in[2]),
                   per_spread = 1 / (most - least + 1e-9f);
      gfloat out[3], rise[3];

      for (gint c = 0; c < 3; c++)
        out[c] = in[c] / sqrtf (1.000001f + lat_min (most, 1) * (in[c] * in[c] - grey * grey));

      const gfloat top = lat_max3 (out[0], out[1], out[2]),
                   bottom = lat_min3 (out[0], out[1], out[2]);
      const gfloat kept
          = lat_mix (HUE_KEPT, BURNT_HUE_KEPT,
                     lat_smoothstep (BURNT_FROM, BURNT_TO, most) * (most - in[2]) * per_spread);
      for (gint c = 0; c < 3; c++)
        out[c] = lat_mix (out[c], lat_mix (bottom, top, (in[c] - least) * per_spread), kept);

      /* The shoulder itself adds white, which would turn a deep blue lilac.  */
      out[1] += ABNEY_LAG * room * (bottom - least * top / (most + 1e-9f))
                * lat_square (
                    lat_square (lat_max (in[2] - lat_max (in[0], in[1]), 0) / (most + 1e-9f)));

      const gfloat lost = lat_max (grey - (red * out[0] + green * out[1] + blue * out[2]), 0);
      for (gint c = 0; c < 3; c++)
        rise[c] = (1 - out[c]) * (c == 1 ? 1 : 1 - ABNEY_LAG * room);

      const gfloat share
          = lat_min (lat_square (grey * grey * grey) * lost
                         / (red * rise[0] + green * rise[1] + blue * rise[2] + 1e-9f),
                     1);
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = out[c] + share * rise[c];
    }
}
