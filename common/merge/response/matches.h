/* Gathering what the frames say about each other.  Matches come as arrays of LatMatch.  */
#pragma once

#include "merge/response/recover.h"
#include "merge/stages.h"

/* Needs no alignment.  */
GArray *lat_match_ranks (const LatMerge *merge);

/* The caller frees the codes.  */
LatSamples lat_take_samples (const LatMerge *merge, gdouble *steps);

GArray *lat_match_samples (const LatSamples *samples);
