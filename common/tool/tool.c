#include "tool/tool.h"

LatFilter *
lat_tool_run (const LatTool *tool, LatPicture *picture, const LatSettings *settings,
              const LatFilter *leader, GError **error)
{
  g_autoptr (LatFilter) filter = leader ? tool->follow (picture, settings, leader, error)
                                        : tool->analyse (picture, settings, error);

  return filter && (!tool->save_files || tool->save_files (filter, settings, error))
             ? g_steal_pointer (&filter)
             : NULL;
}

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
