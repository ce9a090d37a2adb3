/* The lights that cause glow and streaks.
 *
 * A camera's curve has bent that flare, and clipping has hidden the light's strength.  So it is
 * measured in "codes", which go with the root of light, from 0 to 1 at white.  Flare of strength F
 * is a screen blend: it turns the code C into C + F (1 - C).  Undoing that leaves white alone, so
 * a light stays the brightest thing, and gets no dark ring.  */
#pragma once

#include "flare/marks.h"
#include "image/picture.h"

/* The offset gives the root a straight foot, as cameras' curves have.  */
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

/* What to take off a channel for its FLARE, in a pixel whose three channels have these means of
 * flare and of value.  Going by the means keeps a clipped channel from leaving a stain.  */
LAT_INLINE gfloat
lat_flare_share (gfloat flare, gfloat mean_flare, gfloat mean_value)
{
  return flare * lat_max (1 - mean_value, 0) / lat_max (1 - mean_flare, 0.1f);
}

typedef struct
{
  gboolean recorded;  /* the picture goes past white, and so knows its lights' strength */
  gfloat white;       /* the picture's light that has code 1 */
  LatPlane *codes[3]; /* a small copy, in the picture's primaries, held at 1 */
  LatPlane *strength; /* of the lights' pixels, in whites; 0 elsewhere and on spared lights */
  GArray *lights;     /* of LatMark, the thickest first */
} LatLights;

/* MARKS are the user's.  Free the result's members with lat_lights_clear().  */
LatLights lat_find_lights (LatPicture *picture, const GArray *marks);
void lat_lights_clear (LatLights *lights);

/* A new plane: the mean of the three codes.  */
LatPlane *lat_lights_brightness (const LatLights *lights);

/* Whether the place X, Y, in shares of the sides, is bright enough to be a light.  */
gboolean lat_lights_is_white (const LatLights *lights, gfloat x, gfloat y);

/* Each makes three planes of FLARE, of the size of the codes.  The first takes its flare off
 * the codes, so that the second does not find it again.  With SUNSTAR, the thickest light keeps its
 * streaks.  */
void lat_take_streaks (LatLights *lights, gboolean sunstar, LatPlane *flare[3]);
void lat_fit_glow (const LatLights *lights, LatPlane *flare[3]);
