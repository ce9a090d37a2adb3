/* The tools that follow a merge, in the order in which a picture goes through them.  */
#pragma once

#include "tool/tool.h"

enum
{
  LAT_TOOL_FLARE,
  LAT_TOOL_TONE,
  LAT_TOOL_HIGHLIGHTS,
  LAT_N_TOOLS
};

extern const LatTool *const lat_tools[LAT_N_TOOLS];

/* NULL if none has that NAME, which may be NULL.  */
const LatTool *lat_tool_named (const gchar *name);
