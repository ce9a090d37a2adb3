/* Giving a merge's result to GIMP.  */
#pragma once

#include "host.h"
#include "merge/merge.h"

/* Each returns the result's layer, or LAT_NONE.
 * A new image, which is not released yet.  RESULT is the merge's source, or that rendered.  */
LatItem lat_merge_to_new_image (const LatMerge *merge, const LatSource *result,
                                const LatProgress *progress, GError **error);

/* On top of IMAGE, in which the frames cover AREA, in one undo step.  What was built on OLD, an
 * earlier result or LAT_NONE, is made again.  */
LatItem lat_merge_to_layer (const LatMerge *merge, LatFacts facts, LatImage image,
                            const GeglRectangle *area, LatItem old, const LatProgress *progress,
                            GError **error);

/* Makes again on LAYER what was built on OLD, which may be LAT_NONE.  */
gboolean lat_merge_rebuild_on (LatItem layer, LatItem old, const LatProgress *progress,
                               GError **error);
