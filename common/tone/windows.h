/* The solver of Shan, Jia and Brown, "Globally Optimized Linear Windowed Tone Mapping", 2010.  */
#pragma once

#include "tone/operator.h"

/* Returns a new plane that, in every 3 by 3 window, is as nearly as possible a linear function of
 * LIGHT.  EPSILON is the weight of keeping each window's slope near its GUIDANCE.  */
LatPlane *lat_solve_windows (const LatPlane *light, const LatPlane *guidance, gfloat epsilon);

/* Stretches SOLUTION so that its percentiles 0.5 and 99.5 are 0 and 1.  */
void lat_stretch_solution (LatPlane *solution, const LatScene *scene);
