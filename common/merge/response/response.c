#include "merge/response/response.h"

#include "settings/curve-file.h"
#include "settings/text.h"

#define SLOPE_REACH 0.008f /* two 8-bit codes either way, so that one odd knot does not count */

static const LatCurveFormat format
    = { "latitude-response", 1, "code", FALSE, N_ ("a row needs a code and one or three values") };

/* The darkest six codes of an 8-bit Adobe RGB file all lie below the first knot.  A straight line
 * there would exaggerate their noise and colour, so a concave curve goes on as a power law.  */
static void
extend_toe (gfloat *table, const gfloat *knots, gint per_knot)
{
  if (knots[0] > 0 || knots[2] >= 2 * knots[1])
    return;

  /* Limit the power to that of Adobe RGB's own curve, so that black stays black.  */
  const gdouble power = fmax (log2 ((gdouble) knots[2] / knots[1]), 1 / 2.2);
  for (gint i = 1; i < per_knot; i++)
    table[i] = (gfloat) (knots[1] * pow ((gdouble) i / per_knot, power));
}

/* Catmull-Rom between knots, so that 16-bit codes meet no corners.  */
static void
fill_tables (LatResponse *response)
{
  const gint per_knot = (LAT_CODE_TABLE - 1) / (LAT_KNOTS - 1);

  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < LAT_CODE_TABLE; i++)
      {
        const gint k = MIN (i / per_knot, LAT_KNOTS - 2);
        const gfloat *knot = response->knots[c] + k,
                     t = (gfloat) (i - k * per_knot) / (gfloat) per_knot, rise = knot[1] - knot[0];
        const gfloat entering = lat_min (k > 0 ? (knot[1] - knot[-1]) / 2 : rise, 3 * rise),
                     leaving
                     = lat_min (k < LAT_KNOTS - 2 ? (knot[2] - knot[0]) / 2 : rise, 3 * rise);

        response->table[c][i] = lat_mix (knot[0], knot[1], t)
                                + t * (1 - t) * lat_mix (entering - rise, rise - leaving, t);
      }
  for (gint c = 0; c < 3; c++)
    extend_toe (response->table[c], response->knots[c], per_knot);
  response->black = 0;
  for (gint k = 1; k < LAT_KNOTS / 2 && response->knots[1][k] <= 0; k++)
    response->black = (gfloat) k / (LAT_KNOTS - 1);
  response->alike = TRUE;
  for (gint i = 0; i < 2 * LAT_KNOTS; i++)
    response->alike &= response->knots[i % 2 ? 0 : 2][i / 2] == response->knots[1][i / 2];
}

void
lat_response_set (LatResponse *response, const gdouble *curve, const gfloat *black)
{
  gdouble rising[LAT_KNOTS] = { 0 };
  gfloat scaled[LAT_KNOTS];

  for (gint k = 1; k < LAT_KNOTS; k++)
    rising[k] = fmax (fmin (curve[k], 1e30), rising[k - 1] * 1.0001 + 1e-12);
  for (gint k = 0; k < LAT_KNOTS; k++)
    scaled[k] = (gfloat) (rising[k] / rising[LAT_KNOTS - 1]);
  for (gint c = 0; c < 3; c++)
    {
      const gfloat start = black ? black[c] : 0;

      for (gint k = 0; k < LAT_KNOTS; k++)
        response->knots[c][k]
            = lat_lookup (scaled, LAT_KNOTS, ((gfloat) k - start * (LAT_KNOTS - 1)) / (1 - start));
      response->knots[c][LAT_KNOTS - 1] = 1;
    }
  fill_tables (response);
}

void
lat_curve_gamma (gdouble *curve, gdouble gamma, gboolean decoded)
{
  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gfloat code = (gfloat) k / (LAT_KNOTS - 1);

      curve[k] = pow (decoded ? lat_decode (code) : code, gamma);
    }
}

void
lat_response_take_channel (LatResponse *response, const LatResponse *other, gint channel)
{
  memcpy (response->knots[channel], other->knots[channel], sizeof response->knots[channel]);
  fill_tables (response);
}

void
lat_curve_srgb (gdouble *curve)
{
  lat_curve_gamma (curve, 1, TRUE);
}

gfloat
lat_response_slope (const LatResponse *response, gfloat code)
{
  const gfloat from = lat_max (code - SLOPE_REACH, 0), to = lat_min (code + SLOPE_REACH, 1);

  return (lat_response_light (response, 1, to) - lat_response_light (response, 1, from))
         / (to - from);
}

static gboolean
check_rising (const LatSheet *sheet, const gchar *name, GError **error)
{
  const gint last = sheet->n_rows - 1;

  for (gint row = 1; row <= last; row++)
    for (gint c = 0; c < 3; c++)
      {
        const gint column = lat_curve_file_column (sheet, c);
        const gdouble value = lat_sheet_cell (sheet, row, column);

        if (value < lat_sheet_cell (sheet, row - 1, column))
          return lat_sheet_fail (sheet, row, name, _ ("the curve falls"), error);
        if (row == last && value <= lat_sheet_cell (sheet, 0, column))
          return lat_sheet_fail (sheet, row, name, _ ("the curve never rises"), error);
      }
  return TRUE;
}

static gdouble
sheet_value (const LatSheet *sheet, gint channel, gint knot)
{
  const gint last = sheet->n_rows - 1, column = lat_curve_file_column (sheet, channel);

  if (lat_curve_file_has_key (sheet))
    return lat_sheet_lookup (sheet, column,
                             knot * lat_sheet_cell (sheet, last, 0) / (LAT_KNOTS - 1));

  const gdouble position = (gdouble) knot * last / (LAT_KNOTS - 1);
  const gint row = MIN ((gint) position, last - 1);
  return (row + 1 - position) * lat_sheet_cell (sheet, row, column)
         + (position - row) * lat_sheet_cell (sheet, row + 1, column);
}

gboolean
lat_response_parse (LatResponse *response, const gchar *text, const gchar *name, GError **error)
{
  g_autoptr (LatSheet) sheet = lat_curve_file_parse (&format, text, name, error);

  if (!sheet || !check_rising (sheet, name, error))
    return FALSE;
  for (gint c = 0; c < 3; c++)
    for (gint k = 0; k < LAT_KNOTS; k++)
      response->knots[c][k] = (gfloat) (sheet_value (sheet, c, k)
                                        / lat_sheet_cell (sheet, sheet->n_rows - 1,
                                                          lat_curve_file_column (sheet, c)));
  fill_tables (response);
  return TRUE;
}

gboolean
lat_response_load (LatResponse *response, const gchar *path, GError **error)
{
  g_autofree gchar *text = lat_text_load (path, error);

  return text && lat_response_parse (response, text, path, error);
}

static gfloat
code_of (gint knot)
{
  return (gfloat) knot;
}

gboolean
lat_response_save (const LatResponse *response, const gchar *path, GError **error)
{
  return lat_curve_file_save (&format, code_of, (const gfloat *) response->knots, LAT_KNOTS, path,
                              error);
}
