#include "settings/param.h"

#include "settings/text.h"

const LatChoice lat_word_auto = { "auto", N_ ("Auto") };

const LatParam *
lat_table_find (const LatTable *table, const gchar *key)
{
  for (const LatParam *param = table->params; param->key; param++)
    if (g_str_equal (param->key, key))
      return param;
  return NULL;
}

const LatTable *
lat_table_find_variant (const LatTable *table, const gchar *name, GError **error)
{
  g_autofree gchar *wanted = g_strstrip (g_strdup (name));
  g_autoptr (GString) names = g_string_new (NULL);

  for (const LatTable *const *variant = table->variants; *variant; variant++)
    {
      if (g_ascii_strcasecmp ((*variant)->name, wanted) == 0)
        return *variant;
      g_string_append_printf (names, " %s", (*variant)->name);
    }
  lat_fail (error, LAT_ERROR_OPTION, _ ("Unknown operator '%.80s'. The operators are:%s"), name,
            names->str);
  return NULL;
}

gdouble
lat_param_get (const LatParam *param, gconstpointer values)
{
  return param->kind == LAT_KIND_DOUBLE ? G_STRUCT_MEMBER (gdouble, values, param->offset)
                                        : G_STRUCT_MEMBER (gint, values, param->offset);
}

void
lat_param_set (const LatParam *param, gpointer values, gdouble number)
{
  if (param->kind == LAT_KIND_DOUBLE)
    G_STRUCT_MEMBER (gdouble, values, param->offset) = number;
  else
    G_STRUCT_MEMBER (gint, values, param->offset) = (gint) round (number);
}

gchar *
lat_param_format (const LatParam *param, gconstpointer values)
{
  if (param->kind == LAT_KIND_TEXT)
    return g_strdup (G_STRUCT_MEMBER (gchar *, values, param->offset));

  const gdouble number = lat_param_get (param, values);
  if (param->kind == LAT_KIND_BOOL)
    return g_strdup (number != 0 ? "yes" : "no");
  if (param->kind == LAT_KIND_CHOICE)
    return g_strdup (param->choices[(gint) number].key);
  if (param->word && number == LAT_AUTO)
    return g_strdup (param->word->key);

  GString *text = g_string_new (NULL);
  lat_text_append_number (text, number);
  return g_string_free (text, FALSE);
}

static gboolean
read_number (const LatParam *param, const gchar *word, gdouble *number)
{
  static const gchar *const truths[] = { "no", "yes", "false", "true", "off", "on", "0", "1" };

  /* A choice that includes "no" and "yes" accepts their synonyms too.  */
  for (gsize i = 0; (param->kind == LAT_KIND_BOOL || param->kind == LAT_KIND_CHOICE)
                    && i < G_N_ELEMENTS (truths);
       i++)
    if (g_str_equal (word, truths[i]))
      word = truths[i % 2];
  if (param->kind == LAT_KIND_BOOL)
    {
      *number = g_str_equal (word, "yes");
      return *number || g_str_equal (word, "no");
    }
  if (param->kind == LAT_KIND_CHOICE)
    {
      for (gint i = 0; param->choices[i].key; i++)
        if (g_str_equal (word, param->choices[i].key))
          {
            *number = i;
            return TRUE;
          }
      return FALSE;
    }
  if (param->word && g_str_equal (word, param->word->key))
    {
      *number = LAT_AUTO;
      return TRUE;
    }
  return lat_text_to_number (word, number) && *number >= param->min && *number <= param->max
         && (param->kind == LAT_KIND_DOUBLE || *number == floor (*number));
}

gboolean
lat_param_parse (const LatParam *param, gpointer values, const gchar *text)
{
  if (param->kind == LAT_KIND_TEXT)
    {
      gchar **slot = G_STRUCT_MEMBER_P (values, param->offset), *copy = g_strdup (text);

      g_free (*slot);
      *slot = copy;
      return TRUE;
    }

  g_autofree gchar *word = g_strstrip (g_ascii_strdown (text, -1));
  gdouble number;
  if (!read_number (param, word, &number))
    return FALSE;
  lat_param_set (param, values, number);
  return TRUE;
}

gchar *
lat_param_allowed (const LatParam *param)
{
  if (param->kind == LAT_KIND_TEXT)
    return g_strdup (_ ("text, in quotes if it has spaces"));
  if (param->kind == LAT_KIND_BOOL)
    return g_strdup ("yes, no");

  GString *text = g_string_new (NULL);
  if (param->kind == LAT_KIND_CHOICE)
    {
      for (const LatChoice *choice = param->choices; choice->key; choice++)
        g_string_append_printf (text, "%s%s", text->len ? ", " : "", choice->key);
      return g_string_free (text, FALSE);
    }

  g_autoptr (GString) min = g_string_new (NULL), max = g_string_new (NULL);
  lat_text_append_number (min, param->min);
  lat_text_append_number (max, param->max);
  if (param->word)
    g_string_append_printf (text, "%s, ", param->word->key);
  g_string_append_printf (text,
                          param->kind == LAT_KIND_INT ? _ ("a whole number from %s to %s")
                                                      : _ ("a number from %s to %s"),
                          min->str, max->str);
  return g_string_free (text, FALSE);
}

gchar *
lat_param_plain_label (const LatParam *param)
{
  const gchar *label = _ (param->label), *appended = strstr (label, "(_");

  if (appended) /* Chinese appends the mnemonic in brackets */
    return g_strndup (label, appended - label);

  g_auto (GStrv) parts = g_strsplit (label, "_", -1);
  return g_strjoinv ("", parts);
}

gboolean
lat_param_matters (const LatParam *param, const LatTable *table, gconstpointer values)
{
  if (!param->only_with)
    return TRUE;

  g_auto (GStrv) words = g_strsplit_set (param->only_with, "=,", -1);
  g_autofree gchar *current = lat_param_format (lat_table_find (table, words[0]), values);
  return g_strv_contains ((const gchar *const *) words + 1, current);
}
