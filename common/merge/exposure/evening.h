/* Evens out smooth differences in brightness between frames.  They come from flicker, passing
 * clouds, vignetting, or a phone's local tone mapping.  */
#pragma once

#include "merge/shot.h"

/* Gives each shot but the KEPT one a smooth gain field, if that clearly improves its match with its
 * neighbour.  */
void lat_even_out (LatShot *shots, gint n_shots, gint kept);
