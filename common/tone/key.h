/* What kind of scene this is, for the automatic operator.  Each verdict is from 0 to 1.  LOW,
 * MEDIAN, HIGH and PEAK are the percentiles 1, 50, 99 and 99.9 of the scene's stops.  */
#pragma once

#include "tone/scene.h"

/* Mostly dark, with a few lights; or, if the exposure is known, simply dim.  */
gfloat lat_judge_night (const LatScene *scene, gfloat low, gfloat median, gfloat peak);

/* Most of the scene lies just under its brightest tones, with darker things standing in it.  */
gfloat lat_judge_high_key (gfloat low, gfloat median, gfloat high);

/* A sky or window that the camera clipped.  Sets PLATEAU to 1 on the brightest level.  */
gfloat lat_judge_clipping (const LatScene *scene, gfloat peak, LatPlane *plateau);

/* Whether the picture is black but for something that shines far above that, with its MEDIAN there.
 */
gfloat lat_judge_lone_light (const LatScene *scene, gfloat median);
