#include "settings/settings.h"

LatSettings *
lat_settings_new (const LatTable *table)
{
  LatSettings *settings = g_new0 (LatSettings, 1);

  settings->table = table;
  settings->values = g_malloc0 (MAX (table->size, 1));
  for (const LatParam *param = table->params; param->key; param++)
    if (param->kind == LAT_KIND_TEXT)
      lat_param_parse (param, settings->values, "");
    else
      lat_param_set (param, settings->values, param->initial);
  if (table->variants)
    settings->variant = lat_settings_new (table->variants[0]);
  return settings;
}

LatSettings *
lat_settings_copy (const LatSettings *settings)
{
  LatSettings *copy = g_memdup2 (settings, sizeof *settings);

  copy->values = g_memdup2 (settings->values, MAX (settings->table->size, 1));
  for (const LatParam *param = settings->table->params; param->key; param++)
    if (param->kind == LAT_KIND_TEXT)
      G_STRUCT_MEMBER (gchar *, copy->values, param->offset)
          = lat_param_format (param, settings->values);
  if (settings->variant)
    copy->variant = lat_settings_copy (settings->variant);
  return copy;
}

void
lat_settings_free (LatSettings *settings)
{
  for (const LatParam *param = settings->table->params; param->key; param++)
    if (param->kind == LAT_KIND_TEXT)
      g_free (G_STRUCT_MEMBER (gchar *, settings->values, param->offset));
  g_clear_pointer (&settings->variant, lat_settings_free);
  g_free (settings->values);
  g_free (settings);
}

void
lat_settings_set (LatSettings *settings, const gchar *key, const gchar *value)
{
  if (!lat_param_parse (lat_table_find (settings->table, key), settings->values, value))
    g_return_if_reached ();
}

static void
append_pair (GString *text, const gchar *prefix, const gchar *key, const gchar *value,
             LatWriting writing)
{
  g_autofree gchar *whole_key = g_strconcat (prefix, key, NULL);

  lat_pairs_append (text, whole_key, value);
  if (writing & LAT_WRITE_LINES)
    g_string_append_c (text, '\n');
}

void
lat_settings_append (GString *text, const LatSettings *settings, const gchar *prefix,
                     LatWriting writing)
{
  if (settings->variant && (writing & LAT_WRITE_OPERATOR))
    append_pair (text, prefix, "operator", settings->variant->table->name, writing);
  for (const LatSettings *part = settings; part; part = part->variant)
    for (const LatParam *param = part->table->params; param->key; param++)
      {
        g_autofree gchar *value = lat_param_format (param, part->values);
        const gboolean changed = param->kind == LAT_KIND_TEXT
                                     ? *value != '\0'
                                     : lat_param_get (param, part->values) != param->initial;

        if ((changed || (writing & LAT_WRITE_DEFAULTS)) && !(param->flags & LAT_WRITES_FILE)
            && !((writing & LAT_WRITE_REUSABLE) && (param->flags & LAT_ONE_JOB)))
          append_pair (text, prefix, param->key, value, writing);
      }
}

gchar *
lat_settings_format (const LatSettings *settings, LatWriting writing)
{
  GString *text = g_string_new (NULL);

  lat_settings_append (text, settings, "", writing);
  return g_string_free (text, FALSE);
}

gboolean
lat_settings_equal (const LatSettings *a, const LatSettings *b, LatWriting writing)
{
  if (!a || !b)
    return a == b;

  g_autofree gchar *one = lat_settings_format (a, writing | LAT_WRITE_OPERATOR),
                   *other = lat_settings_format (b, writing | LAT_WRITE_OPERATOR);
  return g_str_equal (one, other);
}

void
lat_settings_keep_job (LatSettings *settings, const LatSettings *old)
{
  for (const LatParam *param = settings->table->params; param->key; param++)
    if (param->flags & LAT_ONE_JOB)
      {
        g_autofree gchar *value = lat_param_format (param, old->values);

        lat_settings_set (settings, param->key, value);
      }
}

LatSettings *
lat_settings_clear_outputs (LatSettings *settings)
{
  for (const LatParam *param = settings ? settings->table->params : NULL; param && param->key;
       param++)
    if (param->flags & LAT_WRITES_FILE)
      lat_settings_set (settings, param->key, "");
  return settings;
}

gchar *
lat_table_describe (const LatTable *table)
{
  g_autoptr (LatSettings) defaults = lat_settings_new (table);
  GString *text = g_string_new (NULL);

  g_string_append_printf (text, "%s: %s\n%s\n", table->name, _ (table->label), _ (table->blurb));
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *allowed = lat_param_allowed (param);
      g_autofree gchar *initial = lat_param_format (param, defaults->values);

      g_string_append_printf (text, "  %s=%s (%s)\n      %s\n", param->key,
                              *initial ? initial : "\"\"", allowed, _ (param->tooltip));
    }
  return g_string_free (text, FALSE);
}

LatSettings *
lat_settings_with_preset (const LatSettings *current, const LatSettings *preset)
{
  LatSettings *settings = lat_settings_copy (preset);

  lat_settings_keep_job (settings, current);
  for (const LatParam *param = settings->table->params; param->key; param++)
    if ((param->flags & (LAT_FRAMING | LAT_WHITE_BALANCE))
        && lat_param_get (param, settings->values) == param->initial)
      lat_param_set (param, settings->values, lat_param_get (param, current->values));
  return settings;
}
