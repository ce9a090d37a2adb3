#include "tool/tools.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "tone/tone.h"

const LatTool *const lat_tools[LAT_N_TOOLS]
    = { &lat_flare_tool, &lat_tone_tool, &lat_highlights_tool };

const LatTool *
lat_tool_named (const gchar *name)
{
  for (gint stage = 0; stage < LAT_N_TOOLS; stage++)
    if (g_strcmp0 (name, lat_tools[stage]->table.name) == 0)
      return lat_tools[stage];
  return NULL;
}
