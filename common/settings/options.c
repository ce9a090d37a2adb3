#include "settings/options.h"

#include "settings/apply.h"
#include "settings/presets.h"

LatSettings *
lat_settings_from_pairs (const LatTable *table, const gchar *operator_name, const GPtrArray *pairs,
                         const gchar *prefix, GError **error)
{
  const gchar *preset = NULL;

  if (!lat_pairs_find_name (pairs, prefix, "preset", &preset, error))
    return NULL;

  g_autoptr (LatSettings) settings
      = preset ? lat_preset_load (table, preset, error) : lat_settings_new (table);
  return settings && lat_settings_apply (settings, preset, operator_name, pairs, prefix, error)
             ? g_steal_pointer (&settings)
             : NULL;
}

LatSettings *
lat_settings_parse (const LatTable *table, const gchar *operator_name, const gchar *options,
                    GError **error)
{
  g_autoptr (GPtrArray) pairs = lat_pairs_parse (options, error);

  return pairs ? lat_settings_from_pairs (table, operator_name, pairs, "", error) : NULL;
}
