#include "settings/sheet.h"

#include "settings/text.h"

#define MAX_ROWS 65536
#define MAX_CELLS_A_LINE 256

/* Whether commas separate LINE's cells.  If something else does, they are decimal marks.  */
static gboolean
commas_separate (const gchar *line)
{
  gboolean spaced = FALSE;

  if (strchr (line, ';'))
    return FALSE;
  for (const gchar *at = line; *at;)
    {
      const gsize space = lat_text_space (at);

      spaced |= space && at > line && at[space] && at[-1] != ',' && at[space] != ',';
      at += MAX (space, 1);
    }
  return !spaced;
}

static void
end_cell (GPtrArray *cells, GString *cell)
{
  if (cell->len)
    g_ptr_array_add (cells, g_strdup (cell->str));
  g_string_truncate (cell, 0);
}

static GPtrArray *
split_cells (const gchar *line)
{
  GPtrArray *cells = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) cell = g_string_new (NULL);
  const gboolean commas = commas_separate (line);
  gboolean quoted = FALSE;

  for (const gchar *at = line; *at && cells->len < MAX_CELLS_A_LINE;)
    {
      const gsize space = lat_text_space (at);

      if (*at == '"')
        quoted = !quoted;
      else if (space || (!quoted && (*at == ';' || (*at == ',' && commas))))
        end_cell (cells, cell);
      else
        g_string_append_c (cell, *at);
      at += MAX (space, 1);
    }
  end_cell (cells, cell);
  return cells;
}

static gboolean
looks_numeric (const gchar *cell)
{
  const gchar *word = cell + (*cell == '-' || *cell == '+');
  gdouble number;

  return lat_text_to_number (cell, &number) || !g_ascii_strcasecmp (word, "nan")
         || !g_ascii_strcasecmp (word, "inf");
}

/* A first row with one bad cell must be an error, not a heading to skip.  */
static gboolean
is_heading (const GPtrArray *cells)
{
  guint n_numeric = 0;

  for (guint i = 0; i < cells->len; i++)
    n_numeric += looks_numeric (cells->pdata[i]);
  return 2 * n_numeric + looks_numeric (cells->pdata[0]) <= cells->len;
}

/* Columns are read by position, so a header that gives them in another order is flagged.  */
static void
read_heading (LatSheet *sheet, const GPtrArray *cells)
{
  static const gchar *const names[] = { "code", "radius", "red", "green", "blue", NULL };
  static const gchar *const usual[]
      = { "", "code", "radius", "redgreenblue", "coderedgreenblue", "radiusredgreenblue", NULL };
  g_autoptr (GString) named = g_string_new (NULL);
  guint n_named = 0;

  for (guint i = 0; i < cells->len; i++)
    {
      g_autofree gchar *word = g_ascii_strdown (cells->pdata[i], -1);

      if (g_strv_contains (names, word))
        {
          g_string_append (named, word);
          n_named++;
        }
    }
  sheet->odd_heading = n_named == cells->len && !g_strv_contains (usual, named->str);
  sheet->n_named = n_named == cells->len ? (gint) n_named : 0;
}

/* The length of LINE before any comment.  A spreadsheet's "#VALUE!" or "#N/A" is not a comment.  */
static gsize
content_length (const gchar *line)
{
  const gsize length
      = strcspn (line, "#\n"),
      word = line[length] == '#' ? strspn (line + length + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0") : 0;
  const gboolean is_error = word >= 3
                            && (line[length + 1 + word] == '!' || line[length + 1 + word] == '?'
                                || strncmp (line + length, "#N/A", 4) == 0);

  return is_error ? strcspn (line, "\n") : length;
}

static gboolean
add_row (LatSheet *sheet, const GPtrArray *cells, gint line, const gchar *name, GError **error)
{
  const gint row = sheet->n_rows++;

  g_array_append_val (sheet->lines, line);
  if (row == MAX_ROWS)
    return lat_sheet_fail (sheet, row, name, _ ("there are more than 65536 rows"), error);
  for (guint i = 0; i < cells->len; i++)
    {
      gdouble number;

      if (!lat_text_to_number (cells->pdata[i], &number) || fabs (number) > 1e30)
        {
          g_autofree gchar *cause
              = g_strdup_printf (_ ("'%.40s' is not a usable number"), (gchar *) cells->pdata[i]);

          return lat_sheet_fail (sheet, row, name, cause, error);
        }
      g_array_append_val (sheet->cells, number);
    }
  if (row == 0)
    sheet->n_columns = (gint) cells->len;
  if ((gint) cells->len != sheet->n_columns)
    return lat_sheet_fail (sheet, row, name, _ ("it has more or fewer numbers than the rows above"),
                           error);
  return TRUE;
}

LatSheet *
lat_sheet_parse (const gchar *text, const gchar *name, GError **error)
{
  g_autoptr (LatSheet) sheet = g_new0 (LatSheet, 1);
  gint number = 0;

  sheet->cells = g_array_new (FALSE, FALSE, sizeof (gdouble));
  sheet->lines = g_array_new (FALSE, FALSE, sizeof (gint));
  for (const gchar *at = text; *at; at += *at == '\n')
    {
      g_autofree gchar *line = g_strndup (at, content_length (at));
      g_autoptr (GPtrArray) cells = split_cells (line);

      number++;
      at += strcspn (at, "\n");
      if (cells->len == 0)
        continue;
      if (sheet->n_rows == 0 && is_heading (cells))
        read_heading (sheet, cells);
      else if (!add_row (sheet, cells, number, name, error))
        return NULL;
    }
  if (sheet->n_rows < 2)
    {
      lat_fail_read (error, name, _ ("it has fewer than two rows of numbers"));
      return NULL;
    }
  sheet->odd_heading |= sheet->n_named > 1 && sheet->n_named != sheet->n_columns;
  return g_steal_pointer (&sheet);
}

void
lat_sheet_free (LatSheet *sheet)
{
  g_array_unref (sheet->cells);
  g_array_unref (sheet->lines);
  g_free (sheet);
}

gdouble
lat_sheet_cell (const LatSheet *sheet, gint row, gint column)
{
  return g_array_index (sheet->cells, gdouble, row * sheet->n_columns + column);
}

gdouble
lat_sheet_lookup (const LatSheet *sheet, gint column, gdouble key)
{
  gint below = 0, above = sheet->n_rows - 1;

  while (above - below > 1)
    {
      const gint middle = (below + above) / 2;

      *(lat_sheet_cell (sheet, middle, 0) <= key ? &below : &above) = middle;
    }

  const gdouble from = lat_sheet_cell (sheet, below, 0), to = lat_sheet_cell (sheet, above, 0);
  const gdouble share = CLAMP ((key - from) / (to - from), 0, 1);
  return (1 - share) * lat_sheet_cell (sheet, below, column)
         + share * lat_sheet_cell (sheet, above, column);
}

gboolean
lat_sheet_fail (const LatSheet *sheet, gint row, const gchar *name, const gchar *cause,
                GError **error)
{
  return lat_fail (error, LAT_ERROR_INPUT, _ ("Cannot read '%s', line %d: %s"), name,
                   g_array_index (sheet->lines, gint, row), cause);
}
