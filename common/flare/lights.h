/* Finds the lights that cause glow and streaks, and estimates that flare.
 *
 * In a photograph the camera's curve has compressed the flare, and clipping has hidden the light's
 * strength.  So this flare is modelled in "codes", which are about the square root of light, with 1
 * at white.  Flare of strength F is a screen blend: it turns the code C into C + F (1 - C).
 * Undoing that leaves white unchanged, so a light stays the brightest thing and gets no dark
 * ring.  */
#pragma once

#include "flare/marks.h"
#include "image/picture.h"

/* An offset that makes the square root linear near black, as cameras' curves are.  */
#define LAT_CODE_FOOT 0.05f

LAT_INLINE gfloat
lat_flare_code (gfloat light)
{
  return sqrtf (lat_max (light, 0) * (1 + 2 * LAT_CODE_FOOT) + LAT_CODE_FOOT * LAT_CODE_FOOT)
         - LAT_CODE_FOOT;
}

LAT_INLINE gfloat
lat_flare_decode (gfloat code)
{
  return code * (code + 2 * LAT_CODE_FOOT) * (1 / (1 + 2 * LAT_CODE_FOOT));
}

/* The amount to subtract from a channel whose flare is FLARE.  MEAN_FLARE and MEAN_VALUE are the
 * pixel's means over its three channels.  Using the means keeps a clipped channel from leaving a
 * coloured stain.  */
LAT_INLINE gfloat
lat_flare_share (gfloat flare, gfloat mean_flare, gfloat mean_value)
{
  return flare * lat_max (1 - mean_value, 0) / lat_max (1 - mean_flare, 0.1f);
}

typedef struct
{
  gboolean is_hdr;    /* it exceeds white, so the lights' strength is known */
  gfloat white;       /* the linear value that has code 1 */
  LatPlane *codes[3]; /* a reduced copy, in the picture's primaries, clipped at 1 */
  LatPlane *strength; /* in multiples of WHITE; 0 outside the lights and on spared ones */
  GArray *lights;     /* of LatMark, the thickest first */
} LatLights;

/* MARKS are the user's.  Free the result's members with lat_lights_clear().  */
LatLights lat_find_lights (LatPicture *picture, const GArray *marks);
void lat_lights_clear (LatLights *lights);

/* A new plane: the mean of the three codes.  */
LatPlane *lat_lights_brightness (const LatLights *lights);

/* Whether the place X, Y, in shares of the sides, is bright enough to be a light.  */
gboolean lat_lights_is_white (const LatLights *lights, gfloat x, gfloat y);

/* Each of these allocates the three planes of FLARE, of the size of the codes.  lat_take_streaks()
 * also subtracts its result from the codes, so call it first.  With SUNSTAR, the thickest light
 * keeps its streaks.  */
void lat_take_streaks (LatLights *lights, gboolean sunstar, LatPlane *flare[3]);
void lat_fit_glow (const LatLights *lights, LatPlane *flare[3]);
