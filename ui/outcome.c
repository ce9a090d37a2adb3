#include "outcome.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "tone/tone.h"

#define CHARTED_SIDE 256
#define OVERLAY_SIDE 1024
#define LAST_POINT (LAT_PLOT_POINTS - 1)

LatOutcome *
lat_outcome_new (const LatSettings *settings)
{
  LatOutcome *outcome = g_atomic_rc_box_new0 (LatOutcome);

  outcome->settings = lat_settings_copy (settings);
  return outcome;
}

LatOutcome *
lat_outcome_ref (LatOutcome *outcome)
{
  return g_atomic_rc_box_acquire (outcome);
}

static void
clear_outcome (gpointer data)
{
  LatOutcome *outcome = data;
  LatPicture *pictures[]
      = { outcome->picture, outcome->selection, outcome->proxies[0], outcome->proxies[1] };

  for (gsize i = 0; i < G_N_ELEMENTS (pictures); i++)
    g_clear_pointer (&pictures[i], lat_picture_unref);
  lat_settings_free (outcome->settings);
  g_clear_pointer (&outcome->filter, lat_filter_unref);
  g_clear_pointer (&outcome->frames, g_ptr_array_unref);
  g_clear_pointer (&outcome->earlier, lat_merge_unref);
  g_clear_pointer (&outcome->merge, lat_merge_unref);
  g_clear_error (&outcome->error);
  lat_plane_free (outcome->overlay);
}

void
lat_outcome_unref (LatOutcome *outcome)
{
  g_atomic_rc_box_release_full (outcome, clear_outcome);
}

/* The histogram, and over it what each scene tone became on average: that is a global operator's
 * curve, and the nearest thing to one that a local operator has.  */
static void
chart_tones (LatOutcome *outcome)
{
  LatPicture *small = lat_picture_within (outcome->picture, CHARTED_SIDE);
  const LatFiltered mapped = lat_filtered (&small->source, outcome->filter, NULL);
  g_autoptr (LatPicture) result = lat_picture_render (&mapped.source, NULL);
  const gfloat median = lat_log2 (lat_picture_luminance_percentile (small, 50));
  const gfloat low
      = floorf (
          lat_clamp (lat_log2 (lat_picture_luminance_percentile (small, 0.05)) - median, -16, -2)),
      high = ceilf (
          lat_clamp (lat_log2 (lat_picture_luminance_percentile (small, 100)) - median, 2, 20));
  gfloat *counts = lat_chart_add_curve (&outcome->chart, LAT_PEN_FILLED),
         *codes = lat_chart_add_curve (&outcome->chart, LAT_PEN_PLAIN), most = 1;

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
    lat_chart_add_tick (&outcome->chart, 0, ((gfloat) stops - low) / (high - low),
                        stops ? "%+d" : "%d", stops);
  for (gint half = 0; half <= 2; half++)
    lat_chart_add_tick (&outcome->chart, 1, half / 2.0, "%d", MIN (128 * half, 255));
}

static void
chart_spread (LatOutcome *outcome)
{
  const LatSpread *spread = lat_flare_get_spread (outcome->filter);
  const gint lowest = -3, n_decades = 5;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *points = lat_chart_add_curve (&outcome->chart, c);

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
        lat_chart_add_tick (&outcome->chart, 0, point / (LAT_SPREAD_POINTS - 1.0), "%d%%", percent);
        percent *= 10;
      }
  for (gint decade = 1; decade <= n_decades; decade += 2)
    lat_chart_add_tick (&outcome->chart, 1, (gdouble) decade / n_decades, "%g",
                        pow (10, lowest + decade));
}

static void
chart_fade (LatOutcome *outcome)
{
  const LatFade *fade = lat_highlights_get_fade (outcome->filter);
  gfloat *points = lat_chart_add_curve (&outcome->chart, LAT_PEN_PLAIN);

  for (gint i = 0; i <= LAST_POINT; i++)
    points[i] = 1 - lat_fade_at (fade, (gfloat) i / LAST_POINT);
  for (gint i = 0; i < 6; i++)
    lat_chart_add_tick (&outcome->chart, i / 3, i % 3 / 2.0, "%d%%", 50 * (i % 3));

  LatPlane *affected = outcome->overlay
      = lat_picture_luminance (lat_picture_within (outcome->picture, OVERLAY_SIDE));
  LAT_EACH (i, affected)
    affected->data[i]
        = sqrtf (lat_fade_at (fade, affected->data[i] / lat_max (fade->peak, LAT_TINY)));
  if (fade->amount == 0 && ((LatHighlightSettings *) outcome->settings->values)->amount == LAT_AUTO)
    outcome->notes = _ ("No light stands out in this picture, so it is left alone. Set an amount "
                        "to overrule that.");
}

void
lat_outcome_analyse_filter (LatOutcome *outcome, const LatProgress *progress G_GNUC_UNUSED)
{
  outcome->filter = outcome->tool->analyse (outcome->picture, outcome->settings, &outcome->error);
  if (!outcome->filter)
    return;
  outcome->before = lat_view_of (outcome->picture, NULL);
  outcome->after = lat_view_of (outcome->picture, outcome->filter);
  outcome->after.selection = outcome->selection ? outcome->selection->rgb[0] : NULL;
  outcome->notes = outcome->filter->notes->str;
  if (outcome->tool == &lat_tone_tool)
    chart_tones (outcome);
  else if (outcome->tool == &lat_flare_tool)
    chart_spread (outcome);
  else
    chart_fade (outcome);
}

static void
chart_response (LatOutcome *outcome)
{
  const gint range_stops = 12;

  for (gint c = 0; c < 3; c++)
    {
      gfloat *points = lat_chart_add_curve (&outcome->chart, c);

      for (gint i = 0; i <= LAST_POINT; i++)
        points[i] = 1
                    + lat_log2 (lat_response_light (&outcome->merge->response, c,
                                                    (gfloat) i / LAST_POINT))
                          / (gfloat) range_stops;
    }
  for (gint quarter = 0; quarter <= 4; quarter++)
    lat_chart_add_tick (&outcome->chart, 0, quarter / 4.0, "%d", MIN (64 * quarter, 255));
  for (gint stops = 0; stops <= range_stops; stops += 4)
    lat_chart_add_tick (&outcome->chart, 1, 1 - (gdouble) stops / range_stops, "%d", -stops);
}

void
lat_outcome_analyse_merge (LatOutcome *outcome, const LatProgress *progress)
{
  const LatMerge *merge = outcome->merge = lat_merge_new (
      outcome->frames, outcome->settings, outcome->earlier, progress, &outcome->error);

  g_clear_pointer (&outcome->earlier, lat_merge_unref);
  if (!merge)
    return;
  outcome->reference = lat_shot_view (merge, &merge->shots[merge->reference]);
  outcome->reference.source.has_alpha = FALSE;
  outcome->before.full = &outcome->reference.source;
  outcome->after.full = &merge->source;
  outcome->before.proxy = outcome->proxies[0]
      = lat_view_sample (outcome->before.full, &outcome->error);
  outcome->after.proxy = outcome->proxies[1]
      = outcome->error ? NULL : lat_view_sample (outcome->after.full, &outcome->error);
  outcome->overlay = lat_merge_ghost_map (merge);
  outcome->notes = merge->notes->str;
  chart_response (outcome);
}
