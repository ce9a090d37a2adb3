/* What each tool plots beside its preview, and may show over it.  */
#pragma once

#include "preview/analysis.h"

/* A pixel whose brightest channel is beyond these levels of 255 is clipped.  */
#define LAT_BLACK_WARNING 1.5f
#define LAT_WHITE_WARNING 253.5f

/* Each fills the chart of an ANALYSIS that has succeeded.  */
void lat_chart_histogram (LatAnalysis *analysis);
void lat_chart_tones (LatAnalysis *analysis);
void lat_chart_spread (LatAnalysis *analysis);
void lat_chart_fade (LatAnalysis *analysis);
void lat_chart_response (LatAnalysis *analysis);
