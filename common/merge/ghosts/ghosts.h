/* The ways to find what moved.  Each sets the shots' trust.  A higher SENSITIVITY, of
 * which 1 is the published one, finds fainter ghosts.  */
#pragma once

#include "merge/stages.h"

gfloat lat_ghost_sensitivity (const LatMerge *merge);
void lat_ghosts_by_reference (LatMerge *merge);
void lat_ghosts_by_variance (LatMerge *merge, gfloat sensitivity);
void lat_ghosts_by_entropy (LatMerge *merge, gfloat sensitivity);
void lat_ghosts_by_density (LatMerge *merge, gfloat sensitivity);

/* The mask of whole moving things that touch what the longest frame clips.  */
LatPlane *lat_find_backlit_movement (const LatMerge *merge);

/* Gives each region of the mask MOVEMENT to a single frame.  */
void lat_assign_regions (LatMerge *merge, const LatPlane *movement);

/* In bits, over windows of 5 by 5, of CODES in 64 bins.  */
LatPlane *lat_local_entropy (const LatPlane *codes);
