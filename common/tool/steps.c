#include "tool/steps.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "tone/tone.h"

const LatTool *const lat_steps[LAT_N_STEPS]
    = { &lat_flare_tool, &lat_tone_tool, &lat_highlights_tool };

const LatTool *
lat_tool_named (const gchar *name)
{
  for (gint step = 0; step < LAT_N_STEPS; step++)
    if (g_strcmp0 (name, lat_steps[step]->table.name) == 0)
      return lat_steps[step];
  return NULL;
}
