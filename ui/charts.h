/* What each tool plots beside its preview, and may show over it.  */
#pragma once

#include "outcome.h"

void lat_chart_tones (LatOutcome *outcome);
void lat_chart_spread (LatOutcome *outcome);
void lat_chart_fade (LatOutcome *outcome);
void lat_chart_response (LatOutcome *outcome);
