/* Remove Lens Flare: takes off the light that a lens scatters.  That is a veil over the whole
 * picture, glow and streaks round each light, and the spots and ghosts of reflections.  */
#pragma once

#include "flare/marks.h"
#include "flare/settings.h"
#include "flare/spread.h"
#include "tool/tool.h"

extern const LatTool lat_flare_tool;

/* The spread function that FILTER uses.  FILTER must come from this tool, and owns the result.  */
const LatSpread *lat_flare_get_spread (const LatFilter *filter);

/* The lights and spots that were found or added, as an array of LatMark that FILTER owns.  */
const GArray *lat_flare_get_marks (const LatFilter *filter);
