/* Giving a merge's result to GIMP.  */
#pragma once

#include "host.h"
#include "merge/merge.h"

/* Puts the result into a new image, which is not released yet, and returns its layer or LAT_NONE.
 * RESULT is the merge's source, or a rendering of it.  */
LatItem lat_merge_to_new_image (const LatMerge *merge, const LatSource *result,
                                const LatProgress *progress, GError **error);

/* Puts the result on top of IMAGE in one undo step, and returns its layer or LAT_NONE.  The frames
 * cover AREA of IMAGE.  OLD is an earlier result, or LAT_NONE; the layers that were built on it are
 * rebuilt.  */
LatItem lat_merge_to_layer (const LatMerge *merge, LatFacts facts, LatImage image,
                            const GeglRectangle *area, LatItem old, const LatProgress *progress,
                            GError **error);

/* Rebuilds on LAYER the layers that were built on OLD, which may be LAT_NONE.  */
gboolean lat_merge_rebuild_on (LatItem layer, LatItem old, const LatProgress *progress,
                               GError **error);
