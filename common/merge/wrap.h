/* Support for 360-degree panoramas.  Each frame is extended with columns from its other end, so
 * that every stage sees across the join.  The result then has two copies of the join, which are
 * cross-faded.  */
#pragma once

#include "merge/shot.h"

/* Lengthens the frames if WANTED, or if most are tagged as whole circles.  Sets OVERLAP to the
 * columns added at each end, or 0.  */
gboolean lat_wrap_frames (LatShot *shots, gint n_shots, gboolean wanted, gint *overlap,
                          GError **error);

/* Reads SPAN of a picture that is WIDTH wide.  WIDE is that picture, extended equally at both
 * sides.  */
void lat_read_across_join (const LatSource *wide, gint width, LatSpan *span);
