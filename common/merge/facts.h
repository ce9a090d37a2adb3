/* Measures the LatFacts that a merge hands on to the other tools.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* The black, contrast and grey of a result that is GAIN times the reference frame's light.  */
LatFacts lat_measure_facts (const LatShot *shots, gint n_shots, LatResponseMethod method,
                            gfloat gain);
