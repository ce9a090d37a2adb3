#include "settings/apply.h"

static gboolean
check_syntax (const LatPair *pair, const gchar *allowed, gboolean is_text, GError **error)
{
  if (!pair->value)
    return lat_fail (error, LAT_ERROR_OPTION, _ ("'%s' needs a value. Allowed: %s."), pair->key,
                     allowed);
  if (pair->open_quote)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The value of '%s' has no closing quote. Allowed: %s."), pair->key,
                     allowed);
  if (pair->stray && is_text)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("A value with spaces needs quotes: %s=\"%.200s %.200s\""), pair->key,
                     pair->value, pair->stray);
  if (pair->stray)
    return lat_fail (
        error, LAT_ERROR_OPTION,
        _ ("'%.80s' follows the value of '%s', but is no key=value pair. Allowed: %s."),
        pair->stray, pair->key, allowed);
  return TRUE;
}

static gboolean
fail_twice (const LatPair *pair, const gchar *allowed, GError **error)
{
  return lat_fail (error, LAT_ERROR_OPTION,
                   _ ("'%s' is given two different values; give one. Allowed: %s."), pair->key,
                   allowed);
}

static gboolean
fail_unknown (const LatSettings *settings, const LatPair *pair, GError **error)
{
  g_autoptr (GString) keys = g_string_new (NULL);

  for (const LatSettings *part = settings; part; part = part->variant)
    for (const LatParam *param = part->table->params; param->key; param++)
      g_string_append_printf (keys, " %s", param->key);
  return lat_fail (error, LAT_ERROR_OPTION,
                   _ ("Unknown key '%.80s' for %s. The keys are:%s preset"), pair->key,
                   (settings->variant ? settings->variant : settings)->table->name, keys->str);
}

static gboolean
apply_pair (LatSettings *settings, const LatPair *pair, const gchar *key, GHashTable *seen,
            GError **error)
{
  LatSettings *part
      = settings->variant && !lat_table_find (settings->table, key) ? settings->variant : settings;
  const LatParam *param = lat_table_find (part->table, key);

  if (!param)
    return fail_unknown (settings, pair, error);

  g_autofree gchar *allowed = lat_param_allowed (param);
  g_autofree gchar *before = lat_param_format (param, part->values);
  if (!check_syntax (pair, allowed, param->kind == LAT_KIND_TEXT, error))
    return FALSE;
  if (!lat_param_parse (param, part->values, pair->value))
    return lat_fail (error, LAT_ERROR_OPTION, _ ("'%s' cannot be '%.80s'. Allowed: %s."), pair->key,
                     pair->value, allowed);

  g_autofree gchar *after = lat_param_format (param, part->values);
  return g_hash_table_add (seen, (gpointer) key) || g_str_equal (before, after)
         || fail_twice (pair, allowed, error);
}

gboolean
lat_pairs_find_name (const GPtrArray *pairs, const gchar *prefix, const gchar *key,
                     const gchar **value, GError **error)
{
  g_autofree gchar *wanted = g_strconcat (prefix, key, NULL);
  const gchar *found = NULL;

  for (guint i = 0; i < pairs->len; i++)
    {
      const LatPair *pair = pairs->pdata[i];

      if (!g_str_equal (pair->key, wanted))
        continue;
      if (!check_syntax (pair, _ ("a name"), TRUE, error))
        return FALSE;
      if (found && g_ascii_strcasecmp (found, pair->value) != 0)
        return fail_twice (pair, _ ("a name"), error);
      *value = found = pair->value;
    }
  return TRUE;
}

static gboolean
choose_variant (LatSettings *settings, const gchar *name, const gchar *preset, GError **error)
{
  if (!name || !*name)
    return TRUE;

  const LatTable *variant = lat_table_find_variant (settings->table, name, error);
  if (!variant)
    return FALSE;
  if (variant == settings->variant->table || (preset && variant == settings->table->variants[0]))
    return TRUE;
  if (preset)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The preset '%s' is for the operator '%s', not '%s'."), preset,
                     settings->variant->table->name, variant->name);
  lat_settings_free (settings->variant);
  settings->variant = lat_settings_new (variant);
  return TRUE;
}

gboolean
lat_settings_apply (LatSettings *settings, const gchar *preset, const gchar *operator_name,
                    const GPtrArray *pairs, const gchar *prefix, GError **error)
{
  const LatTable *table = settings->table;
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  if (table->variants
      && (!lat_pairs_find_name (pairs, prefix, "operator", &operator_name, error)
          || !choose_variant (settings, operator_name, preset, error)))
    return FALSE;
  for (guint i = 0; i < pairs->len; i++)
    {
      const LatPair *pair = pairs->pdata[i];

      if (!g_str_has_prefix (pair->key, prefix))
        continue;

      const gchar *key = pair->key + strlen (prefix);
      if (g_str_equal (key, "preset") || (table->variants && g_str_equal (key, "operator")))
        continue;
      if (!apply_pair (settings, pair, key, seen, error))
        return FALSE;
    }
  return TRUE;
}
