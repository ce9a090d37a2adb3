/* The frames' weighted mean, one row after another down a tile.  */
#pragma once

#include "merge/stages.h"

typedef struct LatBlender LatBlender;

LatBlender *lat_blender_new (const LatMerge *merge);
void lat_blender_free (LatBlender *blender);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBlender, lat_blender_free)

/* Fills SPAN, placed in the reference frame, with that frame's light, and VARIANCE with the noise
 * left in it.  Each call must be for the row below the last.  */
void lat_blend_row (LatBlender *blender, LatSpan *span, gfloat *variance);
