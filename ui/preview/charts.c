#include "preview/charts.h"

#include "flare/flare.h"
#include "highlights/highlights.h"

#define CHARTED_SIDE 256
#define OVERLAY_SIDE 1024
#define CLIPPED_SHARE 0.002f /* of the picture, for a warning */
#define LAST_POINT (LAT_PLOT_POINTS - 1)

/* Plots the histogram, and over it the mean output for each input tone.  For a global operator that
 * is its curve.  */
void
lat_chart_tones (LatAnalysis *analysis)
{
  LatPicture *small = lat_picture_within (analysis->picture, CHARTED_SIDE);
  const LatFiltered mapped = lat_filtered (&small->source, analysis->filter, NULL);
  g_autoptr (LatPicture) result = lat_picture_render (&mapped.source, NULL);
  const gfloat median = lat_log2 (lat_picture_luminance_percentile (small, 50));
  const gfloat low
      = floorf (
          lat_clamp (lat_log2 (lat_picture_luminance_percentile (small, 0.05)) - median, -16, -2)),
      high = ceilf (
          lat_clamp (lat_log2 (lat_picture_luminance_percentile (small, 100)) - median, 2, 20));
  gfloat *counts = lat_chart_add_curve (&analysis->chart, LAT_PEN_FILLED),
         *codes = lat_chart_add_curve (&analysis->chart, LAT_PEN_PLAIN), most = 1;

  if (!result)
    return;

  g_autoptr (LatPlane) before = lat_picture_luminance (small),
                       after = lat_picture_luminance (result);
  LAT_EACH (i, before)
    {
      const gint bin
          = (gint) ((lat_log2 (before->data[i]) - median - low) / (high - low) * LAST_POINT + 0.5f);

      if (bin >= 0 && bin <= LAST_POINT && (!small->alpha || small->alpha->data[i] > 0))
        {
          most = lat_max (most, ++counts[bin]);
          codes[bin] += lat_encode (after->data[i]);
        }
    }
  for (gint bin = 0; bin <= LAST_POINT; bin++)
    {
      codes[bin] = counts[bin] > 0 ? codes[bin] / counts[bin] : NAN;
      counts[bin] = sqrtf (counts[bin] / most);
    }

  const gint spacing = (gint) ((high - low) / LAT_PLOT_TICKS) + 1;
  for (gint stops = (gint) low / spacing * spacing; stops <= (gint) high; stops += spacing)
    lat_chart_add_tick (&analysis->chart, 0, ((gfloat) stops - low) / (high - low),
                        stops ? "%+d" : "%d", stops);
  for (gint half = 0; half <= 2; half++)
    lat_chart_add_tick (&analysis->chart, 1, half / 2.0, "%d", MIN (128 * half, 255));
}

void
lat_chart_histogram (LatAnalysis *analysis)
{
  const LatView *view = &analysis->after.view;
  const LatPicture *small = lat_picture_within (view->proxy, CHARTED_SIDE);
  const LatFiltered mapped = lat_filtered (&small->source, view->filter, NULL);
  g_autoptr (LatPicture) result
      = lat_picture_render (view->filter ? &mapped.source : mapped.input, NULL);
  gfloat most = 1, clipped[2] = { 0 };

  if (!result)
    return;
  for (gint c = 0; c < 3; c++)
    lat_chart_add_curve (&analysis->chart, c);
  LAT_EACH (i, result->rgb[0])
    {
      gfloat brightest = 0;

      for (gint c = 0; c < 3; c++)
        {
          const gfloat code = lat_clamp (lat_encode (result->rgb[c]->data[i]), 0, 1);
          const gint bin = (gint) (code * LAST_POINT + 0.5f);
          const gfloat count = ++analysis->chart.curves[c][bin];

          /* The end bins are ignored for the scale, since clipped pixels would dwarf the rest.  */
          most = bin > 0 && bin < LAST_POINT ? lat_max (most, count) : most;
          brightest = lat_max (brightest, code);
        }
      clipped[0] += (gfloat) (255 * brightest < LAT_BLACK_WARNING);
      clipped[1] += (gfloat) (255 * brightest > LAT_WHITE_WARNING);
    }
  for (gint c = 0; c < 3; c++)
    for (gint bin = 0; bin <= LAST_POINT; bin++)
      analysis->chart.curves[c][bin] = 0.95f * sqrtf (analysis->chart.curves[c][bin] / most);
  for (gint end = 0; end < 2; end++)
    analysis->chart.clipped[end]
        = clipped[end] > CLIPPED_SHARE * (gfloat) lat_plane_size (result->rgb[0]);
}

void
lat_chart_spread (LatAnalysis *analysis)
{
  const LatSpread *spread = lat_flare_get_spread (analysis->filter);
  const gint lowest = -3, n_decades = 5;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *points = lat_chart_add_curve (&analysis->chart, c);

      for (gint i = 0; i <= LAST_POINT; i++)
        points[i] = (log10f (lat_lookup (spread->density[c], LAT_SPREAD_POINTS,
                                         (gfloat) i * (LAT_SPREAD_POINTS - 1) / LAST_POINT)
                             + LAT_TINY)
                     - (gfloat) lowest)
                    / (gfloat) n_decades;
    }
  for (gint point = 1, percent = 1; point < LAT_SPREAD_POINTS; point++)
    if (100 * lat_spread_radius (point) >= (gfloat) percent)
      {
        lat_chart_add_tick (&analysis->chart, 0, point / (LAT_SPREAD_POINTS - 1.0), "%d%%",
                            percent);
        percent *= 10;
      }
  for (gint decade = 1; decade <= n_decades; decade += 2)
    lat_chart_add_tick (&analysis->chart, 1, (gdouble) decade / n_decades, "%g",
                        pow (10, lowest + decade));
}

static LatPlane *
find_affected (const LatAnalysis *analysis)
{
  const LatFade *fade = lat_highlights_get_fade (analysis->filter);
  LatPlane *affected = lat_picture_luminance (lat_picture_within (analysis->picture, OVERLAY_SIDE));

  LAT_EACH (i, affected)
    affected->data[i]
        = sqrtf (lat_fade_at (fade, affected->data[i] / lat_max (fade->peak, LAT_TINY)));
  return affected;
}

void
lat_chart_fade (LatAnalysis *analysis)
{
  const LatFade *fade = lat_highlights_get_fade (analysis->filter);
  gfloat *points = lat_chart_add_curve (&analysis->chart, LAT_PEN_PLAIN);

  for (gint i = 0; i <= LAST_POINT; i++)
    points[i] = 1 - lat_fade_at (fade, (gfloat) i / LAST_POINT);
  for (gint i = 0; i < 6; i++)
    lat_chart_add_tick (&analysis->chart, i / 3, i % 3 / 2.0, "%d%%", 50 * (i % 3));
  analysis->find_overlay[LAT_OVERLAY_AREA] = find_affected;
  if (fade->amount == 0
      && ((LatHighlightSettings *) analysis->settings->values)->amount == LAT_AUTO)
    analysis->notes = _ ("No light stands out in this picture, so it is left alone. Set an amount "
                         "to overrule that.");
}

void
lat_chart_response (LatAnalysis *analysis)
{
  const gint range_stops = 12;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *points = lat_chart_add_curve (&analysis->chart, c);

      for (gint i = 0; i <= LAST_POINT; i++)
        points[i] = 1
                    + lat_log2 (lat_response_light (&analysis->merge->response, c,
                                                    (gfloat) i / LAST_POINT))
                          / (gfloat) range_stops;
    }
  for (gint quarter = 0; quarter <= 4; quarter++)
    lat_chart_add_tick (&analysis->chart, 0, quarter / 4.0, "%d", MIN (64 * quarter, 255));
  for (gint stops = 0; stops <= range_stops; stops += 4)
    lat_chart_add_tick (&analysis->chart, 1, 1 - (gdouble) stops / range_stops, "%d", -stops);
}
