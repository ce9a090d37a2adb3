/* Giving a merge's result to GIMP.  */
#pragma once

#include "merge/merge.h"

#include <libgimp/gimp.h>

/* Each returns the result's layer, or -1.  */
gint32 lat_merge_to_new_image (const LatMerge *merge, GimpRunMode mode, const LatProgress *progress,
                               GError **error);

/* On top of IMAGE, in which the frames' corner is at X, Y.  One undo step.  */
gint32 lat_merge_to_layer (const LatMerge *merge, gint32 image, gint x, gint y,
                           const LatProgress *progress, GError **error);
