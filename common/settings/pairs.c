#include "settings/pairs.h"

#include "base/limits.h"
#include "settings/text.h"

/* Word processors and languages disagree on which curly quote opens, so any quote of a family may
 * open or close.  */
static const gchar *const quote_families[][4]
    = { { "\"" }, { "'" }, { "“", "”", "„" }, { "‘", "’", "‚" } };

static gsize
quote_length (const gchar *const *family, const gchar *at)
{
  for (; *family; family++)
    if (strncmp (at, *family, strlen (*family)) == 0)
      return strlen (*family);
  return 0;
}

static const gchar *
skip_space (const gchar *at)
{
  return at + lat_text_space (at);
}

static const gchar *
word_end (const gchar *at, gchar stop)
{
  while (*at && *at != stop && !lat_text_space (at))
    at++;
  return at;
}

static gboolean
starts_pair (const gchar *at)
{
  return *skip_space (word_end (at, '=')) == '=';
}

/* A quote closes the value only before a space or the end; doubled, it stands for itself.  */
static const gchar *
read_quoted (LatPair *pair, const gchar *at, const gchar *const *family)
{
  GString *value = g_string_new (NULL);

  pair->open_quote = TRUE;
  while (*at && pair->open_quote)
    {
      const gsize length = quote_length (family, at);
      const gsize consumed = MAX (length, 1);

      if (length && (!at[length] || lat_text_space (at + length)))
        pair->open_quote = FALSE;
      else
        {
          g_string_append_len (value, at, (gssize) consumed);
          if (length)
            at += quote_length (family, at + length);
        }
      at += consumed;
    }
  pair->value = g_string_free (value, FALSE);
  return at;
}

static const gchar *
read_value (LatPair *pair, const gchar *after_sign)
{
  const gchar *at = skip_space (after_sign);

  for (gsize i = 0; i < G_N_ELEMENTS (quote_families); i++)
    {
      const gsize length = quote_length (quote_families[i], at);

      if (length)
        return read_quoted (pair, at + length, quote_families[i]);
    }
  if (!*at || (at > after_sign && starts_pair (at)))
    return at;

  const gchar *end = word_end (at, '\0'), *last = end;
  pair->value = g_strndup (at, end - at);
  while (*skip_space (last) && !starts_pair (skip_space (last)))
    last = word_end (skip_space (last), '\0');
  if (last > end)
    pair->stray = g_strndup (skip_space (end), last - skip_space (end));
  return last;
}

static void
free_pair (gpointer data)
{
  LatPair *pair = data;

  g_free (pair->key);
  g_free (pair->value);
  g_free (pair->stray);
  g_free (pair);
}

GPtrArray *
lat_pairs_parse (const gchar *text, GError **error)
{
  const gsize length = text ? strlen (text) : 0;

  if (length > LAT_MAX_OPTIONS_BYTES)
    {
      lat_fail (error, LAT_ERROR_OPTION,
                _ ("The options have %.0f bytes; at most 64 KiB are allowed."), (gdouble) length);
      return NULL;
    }

  GPtrArray *pairs = g_ptr_array_new_with_free_func (free_pair);
  for (const gchar *at = skip_space (length ? text : ""); *at; at = skip_space (at))
    {
      LatPair *pair = g_new0 (LatPair, 1);
      const gchar *end = word_end (at, '=');

      pair->key = g_ascii_strdown (at, end - at);
      g_ptr_array_add (pairs, pair);
      at = skip_space (end);
      if (*at == '=')
        at = read_value (pair, at + 1);
    }
  return pairs;
}

void
lat_pairs_append (GString *text, const gchar *key, const gchar *value)
{
  gboolean bare = *value != '\0';

  for (const gchar *at = value; *at; at++)
    bare &= g_ascii_isalnum (*at) || strchr ("+-./_", *at);
  g_string_append_printf (text, "%s%s=%s", text->len && text->str[text->len - 1] != '\n' ? " " : "",
                          key, bare ? "" : "\"");
  for (const gchar *at = value; *at; at++)
    g_string_append_len (text, *at == '"' ? "\"\"" : at, *at == '"' ? 2 : 1);
  if (!bare)
    g_string_append_c (text, '"');
}
