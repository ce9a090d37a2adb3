/* A phone's green dot: a light's reflection between the lens and its cover glass, which lies
 * opposite the light, about the picture's centre.  */
#pragma once

#include "flare/lights.h"

/* Returns a new array of LatMark: the dots that clearly belong to LIGHTS, and the spots that the
 * user's MARKS add.  */
GArray *lat_find_spots (LatPicture *picture, const LatLights *lights, const GArray *marks);
