/* How bright a scene should look, and whether the camera clipped it.  For the automatic operator.
 */
#pragma once

#include "tone/scene.h"

/* Of a camera's standard style in the mid-tones, beside sRGB's.  */
#define LAT_USUAL_CONTRAST 1.2f

/* The mean display code of the photographer's normal exposure, over what was recorded.  If that
 * exposure is not among the picture's facts, it is guessed from LOW, MEDIAN and HIGH: the scene's
 * stops at the percentiles 1, 50 and 99.9.  */
gfloat lat_normal_brightness (const LatScene *scene, gfloat low, gfloat median, gfloat high);

/* From 0 to 1: whether a sky or window was clipped at PEAK stops.  Sets PLATEAU to 1 there.  */
gfloat lat_judge_clipping (const LatScene *scene, gfloat peak, LatPlane *plateau);
