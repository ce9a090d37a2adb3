#include "flare/marks.h"

#include "base/maths.h"
#include "settings/text.h"

#define REACH 0.015f /* of the long side: a click need not be exact */
#define MOST_MARKS 64

static gboolean
parse_mark (const gchar *text, LatMark *mark)
{
  g_auto (GStrv) words = g_regex_split_simple ("\\s+", text, G_REGEX_RAW, 0);
  gdouble x, y;

  if (g_strv_length (words) != 3 || !lat_text_to_number (words[1], &x)
      || !lat_text_to_number (words[2], &y))
    return FALSE;
  *mark = (LatMark){ .kind = g_str_equal (words[0], "add") ? LAT_MARK_ADD : LAT_MARK_SPARE,
                     .x = (gfloat) x,
                     .y = (gfloat) y };
  return (mark->kind == LAT_MARK_ADD || g_str_equal (words[0], "spare")) && MIN (x, y) >= 0
         && MAX (x, y) <= 1;
}

GArray *
lat_marks_parse (const gchar *text, GError **error)
{
  g_autoptr (GArray) marks = g_array_new (FALSE, FALSE, sizeof (LatMark));
  g_auto (GStrv) parts = g_strsplit (text, ";", -1);

  for (gchar **part = parts; *part; part++)
    {
      LatMark mark;

      if (!*g_strstrip (*part))
        continue;
      if (!parse_mark (*part, &mark) || marks->len == MOST_MARKS)
        {
          lat_fail (error, LAT_ERROR_OPTION,
                    _ ("'marks' cannot have '%.80s'. Each of at most %d marks is 'add' or 'spare', "
                       "and an x and a y from 0 to 1."),
                    *part, MOST_MARKS);
          return NULL;
        }
      g_array_append_val (marks, mark);
    }
  return g_steal_pointer (&marks);
}

static gboolean
touches (const LatMark *found, gfloat x, gfloat y, gfloat aspect)
{
  return hypotf ((x - found->x) * lat_min (aspect, 1), (y - found->y) / lat_max (aspect, 1))
         < found->radius + REACH;
}

gboolean
lat_marks_touch (const GArray *marks, LatMarkKind kind, const LatMark *found, gfloat aspect)
{
  for (guint k = 0; k < marks->len; k++)
    {
      const LatMark *mark = &g_array_index (marks, LatMark, k);

      if (mark->kind == kind && touches (found, mark->x, mark->y, aspect))
        return TRUE;
    }
  return FALSE;
}

static void
append_mark (GString *text, LatMarkKind kind, gfloat x, gfloat y)
{
  g_string_append_printf (text, "%s%s ", text->len ? "; " : "",
                          kind == LAT_MARK_ADD ? "add" : "spare");
  lat_text_append_rounded (text, "%.4f", lat_clamp (x, 0, 1));
  lat_text_append_rounded (g_string_append_c (text, ' '), "%.4f", lat_clamp (y, 0, 1));
}

gchar *
lat_marks_click (const gchar *text, const GArray *found, gfloat x, gfloat y, gfloat aspect)
{
  g_autoptr (GArray) marks = lat_marks_parse (text, NULL);
  GString *changed = g_string_new (NULL);
  const LatMark *hit = NULL;
  gboolean taken_back = FALSE;

  for (guint k = 0; k < found->len && !hit; k++)
    if (touches (&g_array_index (found, LatMark, k), x, y, aspect))
      hit = &g_array_index (found, LatMark, k);
  for (guint k = 0; marks && k < marks->len; k++)
    {
      const LatMark *mark = &g_array_index (marks, LatMark, k);

      if (hit && touches (hit, mark->x, mark->y, aspect))
        taken_back = TRUE;
      else
        append_mark (changed, mark->kind, mark->x, mark->y);
    }
  if (!taken_back)
    append_mark (changed, hit ? LAT_MARK_SPARE : LAT_MARK_ADD, hit ? hit->x : x, hit ? hit->y : y);
  return g_string_free (changed, FALSE);
}
