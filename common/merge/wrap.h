/* 360 panoramas.  Their frames are lengthened with columns from the other end, so that every stage
 * sees across the join, and the two copies of the join that result are faded into one.  */
#pragma once

#include "merge/shot.h"

/* Lengthens the frames if WANTED, or if most are tagged as whole circles.  Sets OVERLAP to the
 * columns added at each end, or 0.  */
gboolean lat_wrap_frames (LatShot *shots, gint n_shots, gboolean wanted, gint *overlap,
                          GError **error);

/* Reads SPAN of a picture WIDTH wide from WIDE, which runs on equally far past both its edges.  */
void lat_read_across_join (const LatSource *wide, gint width, LatSpan *span);
