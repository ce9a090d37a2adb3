#include "flare/spread.h"

#include "settings/curve-file.h"
#include "settings/text.h"

#define DENSEST 1e6 /* keeps the sums of a hand-made file finite */
#define INNER_RADIUS 0.005f
#define POINTS_AN_OCTAVE 11.5f

static const LatCurveFormat format
    = { "latitude-spread", 1, "radius", TRUE, N_ ("a row needs a radius and one or three values") };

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

gboolean
lat_spread_parse (LatSpread *spread, const gchar *text, const gchar *name, GError **error)
{
  g_autoptr (LatSheet) sheet = lat_curve_file_parse (&format, text, name, error);

  if (!sheet)
    return FALSE;
  for (gint c = 0; c < 3; c++)
    for (gint point = 0; point < LAT_SPREAD_POINTS; point++)
      spread->density[c][point] = (gfloat) fmin (
          lat_sheet_lookup (sheet, lat_curve_file_column (sheet, c), lat_spread_radius (point)),
          DENSEST);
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
  return lat_curve_file_save (&format, lat_spread_radius, (const gfloat *) spread->density,
                              LAT_SPREAD_POINTS, path, error);
}
