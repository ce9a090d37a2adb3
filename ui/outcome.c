#include "outcome.h"

#include "gain-map/gains.h"
#include "tone/tone.h"

#define SHINE_SIDE 1024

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
      = { outcome->picture, outcome->second, outcome->proxies[0], outcome->proxies[1] };

  for (gsize i = 0; i < G_N_ELEMENTS (pictures); i++)
    g_clear_pointer (&pictures[i], lat_picture_unref);
  lat_settings_free (outcome->settings);
  g_clear_pointer (&outcome->filter, lat_filter_unref);
  g_clear_pointer (&outcome->frames, g_ptr_array_unref);
  g_clear_pointer (&outcome->earlier, lat_outcome_unref);
  g_clear_pointer (&outcome->merge, lat_merge_unref);
  g_clear_error (&outcome->error);
  g_clear_pointer (&outcome->development, lat_development_unref);
  g_free (outcome->options);
}

void
lat_outcome_unref (LatOutcome *outcome)
{
  g_atomic_rc_box_release_full (outcome, clear_outcome);
}

void
lat_outcome_analyse_filter (LatOutcome *outcome, const LatProgress *progress G_GNUC_UNUSED)
{
  outcome->filter = outcome->tool->analyse (outcome->picture, outcome->settings, &outcome->error);
  if (!outcome->filter)
    return;
  outcome->before = (LatAspect){ lat_view_of (outcome->picture, NULL), TRUE };
  outcome->after
      = (LatAspect){ lat_view_of (outcome->picture, outcome->filter), !outcome->tool->for_display };
  outcome->after.view.selection = outcome->second ? outcome->second->rgb[0] : NULL;
  outcome->alternative = outcome->after;
  outcome->alternative.view.removed = TRUE;
  outcome->notes = outcome->filter->notes->str;
}

/* A merge is compared with its best single frame.  */
static gboolean
show_reference (LatOutcome *outcome, const LatOutcome *earlier)
{
  const LatMerge *merge = outcome->merge;

  outcome->reference = lat_shot_view (&merge->canvas, &merge->shots[merge->reference]);
  outcome->reference.source.has_alpha = FALSE;
  outcome->proxies[0] = earlier && earlier->merge == merge
                            ? lat_picture_ref (earlier->proxies[0])
                            : lat_view_sample (&outcome->reference.source, &outcome->error);
  outcome->before
      = (LatAspect){ { .full = &outcome->reference.source, .proxy = outcome->proxies[0] }, TRUE };
  return outcome->proxies[0] != NULL;
}

static LatPlane *
find_ghosts (const LatOutcome *outcome)
{
  return lat_ghost_map (&outcome->merge->canvas, outcome->merge->shots, outcome->merge->n_shots);
}

void
lat_outcome_analyse_merge (LatOutcome *outcome, const LatProgress *progress)
{
  g_autoptr (LatOutcome) earlier = g_steal_pointer (&outcome->earlier);
  g_autoptr (LatSettings) tone = lat_settings_new (&lat_tone_tool.table);
  const LatMerge *merge = outcome->merge
      = lat_merge_new (outcome->frames, outcome->settings, earlier ? earlier->merge : NULL,
                       progress, &outcome->error);

  if (!merge || !show_reference (outcome, NULL))
    return;

  LatPicture *proxy = outcome->proxies[1] = lat_view_sample (&merge->source, &outcome->error);
  if (!proxy)
    return;
  proxy->facts = lat_merge_facts (merge);
  outcome->filter = merge->fused ? NULL : lat_tone_analyse (proxy, tone, NULL);
  outcome->after = (LatAspect){ { .full = &merge->source, .proxy = proxy }, TRUE };
  outcome->alternative
      = (LatAspect){ { .full = &merge->source, .proxy = proxy, .filter = outcome->filter }, FALSE };
  outcome->find_overlay = find_ghosts;
  outcome->notes = merge->notes->str;
}

static LatPlane *
find_shine (const LatOutcome *outcome)
{
  const LatPicture *scene = lat_picture_within (outcome->picture, SHINE_SIDE);
  g_autoptr (LatPicture) finished
      = lat_view_fit (&outcome->after.view, scene->source.width, scene->source.height, NULL);

  g_autoptr (LatPicture) gains = finished ? lat_gains_new (&scene->source, &finished->source,
                                                           outcome->overlay_stops, NULL, NULL)
                                          : NULL;
  return gains ? lat_picture_luminance (gains) : NULL;
}

void
lat_outcome_analyse_all (LatOutcome *outcome, const LatProgress *progress)
{
  g_autoptr (LatOutcome) earlier = g_steal_pointer (&outcome->earlier);
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (outcome->options, &outcome->error);
  const LatDevelopment *development = outcome->development
      = options ? lat_develop (
            g_ptr_array_ref (outcome->frames), options,
            &(LatRun){ .earlier = earlier ? earlier->development : NULL, .progress = progress },
            &outcome->error)
                : NULL;

  if (!development)
    return;
  outcome->merge = lat_merge_ref (development->merge);
  outcome->picture = lat_picture_ref (development->scene);
  show_reference (outcome, earlier);
  outcome->after = (LatAspect){ lat_view_of (development->scene, development->finish), FALSE };
  outcome->find_overlay = find_shine;
  outcome->overlay_stops
      = (gfloat) ((const LatBatchSettings *) development->options->batch->values)->headroom;
  outcome->notes = development->notes->str;
}

void
lat_outcome_analyse_shine (LatOutcome *outcome, const LatProgress *progress G_GNUC_UNUSED)
{
  outcome->before = (LatAspect){ lat_view_of (outcome->picture, NULL), TRUE };
  outcome->after = (LatAspect){ lat_view_of (outcome->second, NULL), FALSE };
  outcome->find_overlay = find_shine;
  outcome->overlay_stops
      = (gfloat) ((const LatGainMapSettings *) outcome->settings->values)->headroom;
  outcome->notes = "";
}
