/* The tools that follow a merge, in the order in which a picture goes through them.  */
#pragma once

#include "tool/tool.h"

enum
{
  LAT_STEP_FLARE,
  LAT_STEP_TONE,
  LAT_STEP_HIGHLIGHTS,
  LAT_N_STEPS
};

extern const LatTool *const lat_steps[LAT_N_STEPS];

/* NULL if none has that NAME, which may be NULL.  */
const LatTool *lat_tool_named (const gchar *name);
