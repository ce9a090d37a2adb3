/* The estimator: the frames' weighted mean at full size, one row after another down a tile.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* The weights and the fill of one bracket.  It borrows the shots, and can be read on any thread. */
typedef struct LatBlend LatBlend;

/* It borrows SHOTS, of which KEPT shows what moves.  */
LatBlend *lat_blend_new (const LatShot *shots, gint n_shots, gint kept,
                         const LatMergeSettings *options);
void lat_blend_free (LatBlend *blend);

/* One thread's way down one tile.  */
typedef struct LatBlender LatBlender;

/* One for each thread.  It borrows BLEND.  */
LatBlender *lat_blender_new (const LatBlend *blend);
void lat_blender_free (LatBlender *blender);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatBlender, lat_blender_free)

/* Fills SPAN with the reference frame's light for COUNT pixels from X, Y in that frame, and NOISE
 * with the variance of the noise left in it.  Each call must be for the row below the last.  */
void lat_blend_row (LatBlender *blender, gint x, gint y, gint count, LatSpan *span, gfloat *noise);
