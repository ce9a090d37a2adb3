#include "bracket/times.h"

#include "settings/text.h"

#define WIDEST_STOPS 32

typedef struct
{
  gdouble value;
  gboolean says_seconds, says_stops;
} Entry;

static GPtrArray *
split_words (const gchar *text)
{
  GPtrArray *words = g_ptr_array_new_with_free_func (g_free);

  for (const gchar *at = text; *at;)
    {
      const gchar *start = at;

      while (*at && *at != ';' && !lat_text_space (at))
        at++;

      g_autofree gchar *word = g_ascii_strdown (start, at - start - (at > start && at[-1] == ','));
      const gboolean is_unit
          = g_strv_contains ((const gchar *const[]){ "s", "sec", "ev", NULL }, word);
      if (is_unit && words->len)
        {
          g_autofree gchar *number = words->pdata[words->len - 1];

          words->pdata[words->len - 1] = g_strconcat (number, word, NULL);
        }
      else if (*word)
        g_ptr_array_add (words, g_steal_pointer (&word));
      at += *at == ';' ? 1 : lat_text_space (at);
    }
  return words;
}

/* Splits TEXT into one string for each frame.  A comma can separate entries or be a decimal mark.
 * It is a decimal mark if its word can be read as one number, and there are other words or only one
 * frame.  */
static GPtrArray *
split_entries (const gchar *text, gint n_frames)
{
  g_autoptr (GPtrArray) words = split_words (text);
  GPtrArray *entries = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < words->len; i++)
    {
      const gchar *word = words->pdata[i];
      g_auto (GStrv) parts = g_strsplit (word, ",", -1);

      if (g_strv_length (parts) == 2 && g_ascii_isdigit (parts[1][0]) && !strchr (word, '.')
          && !(strchr (parts[0], '/') && strchr (parts[1], '/'))
          && (words->len > 1 || n_frames == 1))
        g_ptr_array_add (entries, g_strdup (word));
      else
        for (gchar **part = parts; *part; part++)
          g_ptr_array_add (entries, g_strdup (*part));
    }
  return entries;
}

static gboolean
drop_suffix (gchar *text, const gchar *suffix)
{
  const gboolean found = g_str_has_suffix (text, suffix);

  if (found)
    text[strlen (text) - strlen (suffix)] = '\0';
  return found;
}

static gboolean
read_entry (const gchar *text, Entry *entry)
{
  g_autofree gchar *number = g_strdup (text);
  gdouble divisor = 1;

  entry->says_seconds
      = drop_suffix (number, "sec") || drop_suffix (number, "s") || drop_suffix (number, "\"");
  entry->says_stops = drop_suffix (number, "ev")
                      || !(g_ascii_isdigit (*number) || *number == '.' || *number == ',');

  gchar *slash = strchr (number, '/');
  if (slash)
    *slash = '\0';
  if (!lat_text_to_number (number, &entry->value)
      || (slash && !lat_text_to_number (slash + 1, &divisor)) || divisor <= 0)
    return FALSE;
  entry->value /= divisor;
  /* An unsigned fraction, or a number below 0.1, is a shutter time: nobody writes EV steps so.  */
  entry->says_seconds |= !entry->says_stops && (slash || (entry->value > 0 && entry->value < 0.1));
  return isfinite (entry->value);
}

static gboolean
fail_times (GError **error, const gchar *problem)
{
  return lat_fail (
      error, LAT_ERROR_OPTION,
      _ ("'times': %s. Write seconds as times=\"1/250 1/60 1/15\", or steps as times=\"-2 0 +2\"."),
      problem);
}

static gboolean
fail_entry (GError **error, const gchar *entry, const gchar *problem)
{
  g_autofree gchar *text = g_strdup_printf ("'%.40s' %s", entry, problem);

  return fail_times (error, text);
}

gboolean
lat_times_parse (const gchar *text, gint n_frames, LatTimes *times, GError **error)
{
  g_autoptr (GPtrArray) words = split_entries (text, n_frames);
  Entry entries[LAT_MAX_FRAMES];

  g_return_val_if_fail (n_frames <= LAT_MAX_FRAMES, FALSE);
  if ((gint) words->len != n_frames)
    {
      g_autofree gchar *problem
          = g_strdup_printf (_ ("%d entries for %d frames"), (gint) words->len, n_frames);

      return fail_times (error, problem);
    }

  times->in_seconds = TRUE;
  for (gint i = 0; i < n_frames; i++)
    {
      if (!read_entry (words->pdata[i], &entries[i]))
        return fail_entry (error, words->pdata[i], _ ("is not a number"));
      times->in_seconds &= !entries[i].says_stops;
    }
  for (gint i = 0; i < n_frames; i++)
    {
      if (!times->in_seconds && entries[i].says_seconds)
        return fail_entry (error, words->pdata[i], _ ("is a time among EV steps"));
      times->stops[i] = times->in_seconds ? log2 (entries[i].value) : entries[i].value;
      if (!(fabs (times->stops[i]) <= WIDEST_STOPS))
        return fail_entry (error, words->pdata[i], _ ("is not a possible exposure"));
    }
  return TRUE;
}

gchar *
lat_format_seconds (gdouble seconds)
{
  const gboolean as_fraction = seconds < 0.29;
  const gdouble number = as_fraction ? 1 / seconds : seconds;
  GString *text = g_string_new (as_fraction ? "1/" : "");

  lat_text_append_rounded (text, number < 100 ? "%.3g" : "%.0f", number);
  return g_string_free (text, FALSE);
}
