/* Measuring the one look of a time-lapse or a panorama.  Every shard, and every later run, measures
 * the same brackets.  */
#pragma once

#include "batch/plan.h"
#include "develop/chain.h"

/* A new look for JOBS, an array of LatJob, from the first good bracket or from them all.  Brackets
 * that fail are passed over; it fails only if it is cancelled or runs out of memory.  */
LatSeriesLook *lat_measure_series (const GPtrArray *jobs, LatSeriesUse use, LatHostLoader host,
                                   const LatProgress *progress, GError **error);
