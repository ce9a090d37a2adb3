/* Sharpening that spares noise.  */
#pragma once

#include "tone/scene.h"

/* A new plane of the full picture's size: the stops to add to each pixel.  AMOUNT is 0 to 1.  */
LatPlane *lat_find_edges (const LatScene *scene, gfloat amount);
