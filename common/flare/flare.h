/* Remove Lens Flare: takes off the light that a lens scatters.  That is a veil over the whole
 * picture, glow and streaks round each light, and the spots and ghosts of reflections.  */
#pragma once

#include "flare/marks.h"
#include "flare/settings.h"
#include "flare/spread.h"
#include "tool/tool.h"

extern const LatTool lat_flare_tool;

/* These borrow from FILTER, which the tool made.  */
const LatSpread *lat_flare_get_spread (const LatFilter *filter);

/* The lights and spots that were found or added, as an array of LatMark.  */
const GArray *lat_flare_get_marks (const LatFilter *filter);
