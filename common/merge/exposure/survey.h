/* Statistics of each frame by itself, which need neither exposures nor alignment.  */
#pragma once

#include "merge/shot.h"

/* Sets each shot's ranks, brightness, merit and saturation level, and sorts the shots darkest
 * first.  */
void lat_survey (LatShot *shots, gint n_shots);

/* The index of the shot that makes the best reference frame.  */
gint lat_choose_reference (const LatShot *shots, gint n_shots);
