#include "settings/last-values.h"

#include "settings/options.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "settings/user-files.h"

static gchar *
last_values_path (const LatTable *table, const gchar *operator_name)
{
  return g_strconcat (lat_user_folder (), "/last/", table->name, operator_name ? "." : "",
                      operator_name ? operator_name : "", ".preset", NULL);
}

LatSettings *
lat_last_values_read (const LatTable *table, const gchar *path)
{
  g_autofree gchar *text = lat_text_load (path, NULL);
  LatSettings *settings = text ? lat_preset_parse (table, text, path, NULL) : NULL;

  /* An older version stored its defaults along with the user's choices.  Those follow the current
   * defaults.  */
  for (const LatParam *param = table->params; settings && param->key; param++)
    {
      g_autofree gchar *held = lat_param_format (param, settings->values);

      if (g_strcmp0 (held, param->former) == 0
          && lat_text_check_version (text, LAT_PRESET_HEADING, param->former_until, path, NULL))
        lat_param_set (param, settings->values, param->initial);
    }
  return settings;
}

LatSettings *
lat_last_values_load (const LatTable *table, const gchar *operator_name)
{
  g_autofree gchar *path = last_values_path (table, operator_name);
  LatSettings *settings = lat_last_values_read (table, path);

  return settings ? settings : lat_settings_parse (table, operator_name, "", NULL);
}

gboolean
lat_last_values_save (const LatSettings *settings, GError **error)
{
  g_autofree gchar *path = last_values_path (settings->table, NULL);

  if (settings->variant)
    {
      g_autofree gchar *operators_path
          = last_values_path (settings->table, settings->variant->table->name);

      if (!lat_preset_write (settings, operators_path, error))
        return FALSE;
    }
  return lat_preset_write (settings, path, error);
}
