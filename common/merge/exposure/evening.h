/* Flicker, passing clouds, vignetting and a phone's local tone mapping give each frame a lighting
 * of its own.  */
#pragma once

#include "merge/shot.h"

/* Gives each shot but the KEPT one a gain field, if that explains its planes clearly better.  */
void lat_even_out (LatShot *shots, gint n_shots, gint kept);
