/* The merge's estimator: the weighted mean of the frames at full size, computed row by row.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* The weights and the fill of one bracket.  Any number of threads may use it at once.  */
typedef struct LatBlend LatBlend;

/* SHOTS must outlive the blend.  KEPT is the index of the kept frame.  */
LatBlend *lat_blend_new (const LatShot *shots, gint n_shots, gint kept,
                         const LatMergeSettings *options);
void lat_blend_free (LatBlend *blend);

/* The state of one thread as it works down one tile.  */
typedef struct LatBlender LatBlender;

/* BLEND must outlive the blender.  */
LatBlender *lat_blender_new (const LatBlend *blend);
void lat_blender_free (LatBlender *blender);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBlender, lat_blender_free)

/* Fills SPAN with COUNT merged pixels from X, Y, on the reference frame's scale of light.  NOISE
 * gets their noise variance.  Each call must be for the row below the previous one.  */
void lat_blend_row (LatBlender *blender, gint x, gint y, gint count, LatSpan *span, gfloat *noise);
