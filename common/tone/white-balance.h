/* White balance, as gains on light in sRGB's primaries.  It comes before the operator.  */
#pragma once

#include "image/picture.h"

/* Each is 0 for no change, and 1 at the end of its slider.  */
typedef struct
{
  gdouble temperature; /* above 0 is warmer */
  gdouble tint;        /* above 0 is toward magenta */
} LatBalance;

/* Fills GAINS, which keep a grey's luminance.  */
void lat_balance_gains (LatBalance balance, gfloat gains[3]);

/* The balance, within the sliders' range, that makes the colour RGB grey.  */
LatBalance lat_balance_for (const gfloat rgb[3]);

/* The balance that makes PICTURE grey at the place X, Y, given as shares of its sides.  */
LatBalance lat_balance_at (LatPicture *picture, gdouble x, gdouble y);

/* The balance that makes PICTURE's pale surfaces, such as a room's walls, neutral.  */
LatBalance lat_balance_of_walls (LatPicture *picture);
