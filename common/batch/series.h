/* Measures the look that all pictures of a time-lapse or a panorama share.  Every shard, and every
 * later run, measures the same brackets and so gets the same look.  */
#pragma once

#include "batch/plan.h"
#include "develop/chain.h"

/* Returns a new look for JOBS, an array of LatJob.  USE says whether it comes from the first good
 * bracket or from them all.  Brackets that fail are skipped.  Returns NULL only if it is cancelled
 * or runs out of memory.  */
LatSeriesLook *lat_measure_series (const GPtrArray *jobs, LatSeriesUse use, LatHostLoader host,
                                   const LatProgress *progress, GError **error);
