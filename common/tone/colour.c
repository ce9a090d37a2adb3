/* Mantiuk, Mantiuk, Tomaszewska and Heidrich, "Color Correction for Tone Mapping", 2009.  The
 * power form is from Tumblin and Turk, "LCIS", 1999.  */
#include "tone/colour.h"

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
