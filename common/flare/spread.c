#include "flare/spread.h"

#include "base/files.h"
#include "settings/sheet.h"
#include "settings/text.h"

#define FORMAT "latitude-spread"
#define VERSION 1
#define INNER_RADIUS 0.005f
#define POINTS_AN_OCTAVE 11.5f

gfloat
lat_spread_radius (gint point)
{
  return INNER_RADIUS * (exp2f ((gfloat) point / POINTS_AN_OCTAVE) - 1);
}

LatPlane *
lat_spread_kernel (const gfloat *density, gint width, gint height)
{
  const gfloat pixel = 1 / (gfloat) MAX (width, height);
  LatPlane *quadrant = lat_plane_new (width, height);

  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      {
        const gfloat radius = pixel * sqrtf ((gfloat) (x * x + y * y));

        lat_plane_row (quadrant, y)[x]
            = pixel * pixel
              * lat_lookup (density, LAT_SPREAD_POINTS,
                            POINTS_AN_OCTAVE * lat_log2 (1 + radius / INNER_RADIUS));
      }
  return quadrant;
}

static gboolean
check_sheet (const LatSheet *sheet, const gchar *name, GError **error)
{
  if ((sheet->n_columns != 2 && sheet->n_columns != 4) || sheet->odd_heading)
    return lat_sheet_fail (sheet, 0, name, _ ("a row needs a radius and one or three values"),
                           error);
  for (gint row = 0; row < sheet->n_rows; row++)
    {
      if (row > 0 && lat_sheet_cell (sheet, row, 0) <= lat_sheet_cell (sheet, row - 1, 0))
        return lat_sheet_fail (sheet, row, name, _ ("the first column must rise"), error);
      for (gint column = 0; column < sheet->n_columns; column++)
        if (lat_sheet_cell (sheet, row, column) < 0)
          return lat_sheet_fail (sheet, row, name, _ ("a value is negative"), error);
    }
  return TRUE;
}

gboolean
lat_spread_parse (LatSpread *spread, const gchar *text, const gchar *name, GError **error)
{
  if (!lat_text_check_version (text, FORMAT, VERSION, name, error))
    return FALSE;

  g_autoptr (LatSheet) sheet = lat_sheet_parse (text, name, error);
  if (!sheet || !check_sheet (sheet, name, error))
    return FALSE;
  for (gint c = 0; c < 3; c++)
    for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
      spread->density[c][point] = (gfloat) fmin (
          lat_sheet_lookup (sheet, MIN (c + 1, sheet->n_columns - 1), lat_spread_radius (point)),
          1e6);
  return TRUE;
}

gboolean
lat_spread_load (LatSpread *spread, const gchar *path, GError **error)
{
  g_autofree gchar *text = lat_text_load (path, error);

  return text && lat_spread_parse (spread, text, path, error);
}

gboolean
lat_spread_save (const LatSpread *spread, const gchar *path, GError **error)
{
  g_autoptr (GString) text
      = g_string_new ("# " FORMAT " " G_STRINGIFY (VERSION) "\nradius\tred\tgreen\tblue\n");

  for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
    lat_sheet_append_row (text, lat_spread_radius (point),
                          (gfloat[]){ spread->density[0][point], spread->density[1][point],
                                      spread->density[2][point] },
                          3);
  return lat_file_save_text (path, text->str, error);
}
