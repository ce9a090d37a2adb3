/* The ways to find what moved.  Each sets the shots' ghost masks.  A higher SENSITIVITY, of which 1
 * is the published one, finds fainter ghosts.  */
#pragma once

#include "merge/ghosts/ghosts.h"

/* A hole in a moving object is filled if it is smaller than this share of the picture.  */
#define LAT_LARGEST_HOLE 0.02

LAT_INLINE gfloat
lat_ghost_sensitivity (const LatMergeSettings *options)
{
  return (gfloat) pow (3, 2 * options->ghost_strength - 1);
}

void lat_ghosts_by_reference (LatShot *shots, gint n_shots, gint kept, gfloat sensitivity);
void lat_ghosts_by_variance (LatShot *shots, gint n_shots, gfloat sensitivity);
void lat_ghosts_by_entropy (LatShot *shots, gint n_shots, gfloat sensitivity);
void lat_ghosts_by_density (LatShot *shots, gint n_shots, gint n_rounds, gfloat sensitivity);

/* Returns a new mask of the moving objects that touch an area clipped in shot CLIPPING.  */
LatPlane *lat_find_backlit_movement (const LatShot *shots, gint n_shots, gint clipping,
                                     gfloat sensitivity);

/* Gives each region of the mask MOVEMENT to a single frame.  */
void lat_assign_regions (LatShot *shots, gint n_shots, const LatPlane *movement);

/* A new plane: the entropy in bits, over windows of 5 by 5, of CODES in 64 bins.  */
LatPlane *lat_local_entropy (const LatPlane *codes);
