/* CIECAM02 (CIE 159:2004) as far as its compressed cone responses, under D65 and fully adapted.  */
#pragma once

#include "base/maths.h"

#define LAT_RESPONSE_POWER 0.42f

typedef enum
{
  LAT_SURROUND_AVERAGE,
  LAT_SURROUND_DIM,
  LAT_SURROUND_DARK
} LatSurround;

typedef struct
{
  gfloat level; /* F_L, times the share of white that the average light is */
  gfloat alpha; /* brightness is the achromatic response to this power */
} LatViewing;

/* The adapting luminance is in CANDELAS, and the BACKGROUND in percent of white.  */
LatViewing lat_viewing (gdouble candelas, gdouble background, LatSurround surround);

/* Converts RGB, in sRGB's primaries with the average light at 1, to compressed RESPONSES, through
 * CAT02 and the cones of Hunt, Pointer and Estevez.  The next function is its inverse.  */
LAT_INLINE void
lat_cone_responses (gfloat level, const gfloat rgb[3], gfloat responses[3])
{
  static const gfloat to_cones[3][3] = { { 0.3205f, 0.6369f, 0.0426f },
                                         { 0.1620f, 0.7566f, 0.0814f },
                                         { 0.0172f, 0.1087f, 0.8741f } };

  for (gint k = 0; k < 3; k++)
    {
      const gfloat t = lat_pow (
          level * (to_cones[k][0] * rgb[0] + to_cones[k][1] * rgb[1] + to_cones[k][2] * rgb[2]),
          LAT_RESPONSE_POWER);

      responses[k] = 400 * t / (t + 27.13f);
    }
}

LAT_INLINE void
lat_light_of_responses (gfloat level, const gfloat responses[3], gfloat rgb[3])
{
  static const gfloat from_cones[3][3] = { { 5.43635f, -4.59975f, 0.16340f },
                                           { -1.16813f, 2.32799f, -0.15986f },
                                           { 0.03829f, -0.19899f, 1.16070f } };
  gfloat cones[3];

  for (gint k = 0; k < 3; k++)
    {
      const gfloat response = lat_clamp (responses[k], 0, 399.9f);

      cones[k] = lat_pow (27.13f * response / (400 - response), 1 / LAT_RESPONSE_POWER) / level;
    }
  for (gint c = 0; c < 3; c++)
    rgb[c]
        = from_cones[c][0] * cones[0] + from_cones[c][1] * cones[1] + from_cones[c][2] * cones[2];
}

/* CIECAM02's brightness, up to a constant factor.  */
LAT_INLINE gfloat
lat_brightness (gfloat alpha, const gfloat responses[3])
{
  return lat_pow (2 * responses[0] + responses[1] + responses[2] / 20, alpha);
}
