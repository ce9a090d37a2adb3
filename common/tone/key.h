/* How bright a scene should look, and whether the camera clipped it.  For the automatic operator.
 */
#pragma once

#include "tone/scene.h"

/* The mid-tone contrast of a camera's standard style, relative to sRGB's.  */
#define LAT_USUAL_CONTRAST 1.2f

/* The mean display code that the scene would have at the photographer's normal exposure.  If the
 * picture's facts lack that exposure, it is guessed from LOW, MEDIAN and HIGH: the scene's stops at
 * the percentiles 1, 50 and 99.9.  */
gfloat lat_normal_brightness (const LatScene *scene, gfloat low, gfloat median, gfloat high);

/* The confidence, from 0 to 1, that a sky or a window was clipped at PEAK stops.  Sets PLATEAU to 1
 * on those pixels.  */
gfloat lat_detect_clipping (const LatScene *scene, gfloat peak, LatPlane *plateau);
