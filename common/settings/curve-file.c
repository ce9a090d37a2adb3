#include "settings/curve-file.h"

#include "base/files.h"
#include "settings/text.h"

gboolean
lat_curve_file_has_key (const LatSheet *sheet)
{
  return sheet->n_columns % 2 == 0;
}

gint
lat_curve_file_column (const LatSheet *sheet, gint channel)
{
  return sheet->n_columns - (sheet->n_columns > 2 ? 3 - channel : 1);
}

static gboolean
check (const LatCurveFormat *format, const LatSheet *sheet, const gchar *name, GError **error)
{
  const gboolean has_key = lat_curve_file_has_key (sheet);

  if (sheet->n_columns > 4 || sheet->odd_heading || (format->needs_key && !has_key))
    return lat_sheet_fail (sheet, 0, name, _ (format->bad_shape), error);
  for (gint row = 0; row < sheet->n_rows; row++)
    {
      for (gint column = 0; column < sheet->n_columns; column++)
        if (lat_sheet_cell (sheet, row, column) < 0)
          return lat_sheet_fail (sheet, row, name, _ ("a value is negative"), error);
      if (has_key && row > 0
          && lat_sheet_cell (sheet, row, 0) <= lat_sheet_cell (sheet, row - 1, 0))
        return lat_sheet_fail (sheet, row, name, _ ("the first column must rise"), error);
    }
  return TRUE;
}

LatSheet *
lat_curve_file_parse (const LatCurveFormat *format, const gchar *text, const gchar *name,
                      GError **error)
{
  g_autoptr (LatSheet) sheet
      = lat_text_check_version (text, format->name, format->version, name, error)
            ? lat_sheet_parse (text, name, error)
            : NULL;

  return sheet && check (format, sheet, name, error) ? g_steal_pointer (&sheet) : NULL;
}

gboolean
lat_curve_file_save (const LatCurveFormat *format, gfloat (*key_of) (gint row),
                     const gfloat *values, gint count, const gchar *path, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, "# %s %d\n%s\tred\tgreen\tblue\n", format->name, format->version,
                   format->key);
  for (gint row = 0; row < count; row++)
    {
      lat_text_append_rounded (text, "%.9g", key_of (row));
      for (gint c = 0; c < 3; c++)
        lat_text_append_rounded (g_string_append_c (text, '\t'), "%.9g", values[c * count + row]);
      g_string_append_c (text, '\n');
    }
  return lat_file_save_text (path, text->str, error);
}
