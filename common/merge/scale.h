/* The scale of a merge's result: what its values mean in terms of light.  */
#pragma once

#include "merge/merge.h"

/* Sets MERGE's gain and candelas, once its response is known.  Fails if the settings ask for an
 * absolute scale and the exposures are unknown.  */
gboolean lat_merge_find_scale (LatMerge *merge, GError **error);

/* The first bracket of SERIES gives it its response and scale.  Each later one takes them.  */
void lat_merge_join_series (LatMerge *merge, LatSeries *series);
