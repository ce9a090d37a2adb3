/* The published weighting functions, which go by the code alone.  */
#pragma once

#include "merge/response/response.h"
#include "merge/settings.h"

/* The weight of CODE.  RESPONSE may be NULL for the kinds that do not use it.  */
gfloat lat_weight (LatWeights kind, const LatResponse *response, gfloat code);
