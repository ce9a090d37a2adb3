#include "help/describe.h"

#include "develop/options.h"
#include "flare/flare.h"
#include "gain-map/gains.h"
#include "highlights/highlights.h"
#include "merge/settings.h"
#include "tone/tone.h"

const LatTable *const lat_tool_tables[] = { &lat_merge_table,
                                            &lat_flare_tool.table,
                                            &lat_tone_tool.table,
                                            &lat_highlights_tool.table,
                                            &lat_batch_table,
                                            &lat_gain_map_table,
                                            NULL };

gchar *
lat_describe (const gchar *topic, GError **error)
{
  const LatTable *const *lists[] = { lat_tool_tables, lat_tone_tool.table.variants };
  g_autoptr (GString) index = g_string_new (NULL), names = g_string_new (NULL);
  g_autofree gchar *wanted = g_strstrip (g_ascii_strdown (topic, -1));

  for (gint k = 0; k < 2; k++)
    {
      g_string_append_printf (index, "%s\n", k == 0 ? _ ("Tools:") : _ ("Operators:"));
      for (const LatTable *const *table = lists[k]; *table; table++)
        {
          if (g_str_equal ((*table)->name, wanted))
            return lat_table_describe (*table);
          g_string_append_printf (index, "  %s: %s\n", (*table)->name, _ ((*table)->blurb));
          g_string_append_printf (names, " %s", (*table)->name);
        }
    }
  if (!*wanted)
    return g_strdup (index->str);
  lat_fail (error, LAT_ERROR_OPTION, _ ("Unknown topic '%.80s'. The topics are:%s"), topic,
            names->str);
  return NULL;
}
