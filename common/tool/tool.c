#include "tool/tool.h"

gchar *
lat_tool_report (const LatTool *tool, const LatFilter *filter)
{
  GString *report = g_string_new (filter->notes->str);

  if (tool->report)
    tool->report (filter, report);
  return g_string_free (report, FALSE);
}

LatFacts
lat_tool_facts (const LatTool *tool, LatFacts facts)
{
  return tool->for_display
             ? (LatFacts){ .contrast = 1, .wraps = facts.wraps, .grey = LAT_MIDDLE_GREY }
             : facts;
}

gboolean
lat_tool_is_live (const LatSettings *settings)
{
  return lat_param_get (lat_table_find (settings->table, "live"), settings->values) != 0;
}
