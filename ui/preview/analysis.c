#include "preview/analysis.h"

#include "gain-map/gains.h"
#include "tone/tone.h"

#define GAINS_SIDE 1024

LatAnalysis *
lat_analysis_new (const LatSettings *settings)
{
  LatAnalysis *analysis = g_atomic_rc_box_new0 (LatAnalysis);

  analysis->settings = lat_settings_copy (settings);
  return analysis;
}

LatAnalysis *
lat_analysis_ref (LatAnalysis *analysis)
{
  return g_atomic_rc_box_acquire (analysis);
}

static void
clear_analysis (gpointer data)
{
  LatAnalysis *analysis = data;
  LatPicture *pictures[] = { analysis->picture, analysis->second, analysis->proxies[0],
                             analysis->proxies[1], analysis->proxies[2] };

  for (gsize i = 0; i < G_N_ELEMENTS (pictures); i++)
    g_clear_pointer (&pictures[i], lat_picture_unref);
  lat_settings_free (analysis->settings);
  g_clear_pointer (&analysis->filter, lat_filter_unref);
  g_clear_pointer (&analysis->frames, g_ptr_array_unref);
  g_clear_pointer (&analysis->earlier, lat_analysis_unref);
  g_clear_pointer (&analysis->merge, lat_merge_unref);
  g_clear_error (&analysis->error);
  g_clear_pointer (&analysis->development, lat_development_unref);
  g_free (analysis->options);
}

void
lat_analysis_unref (LatAnalysis *analysis)
{
  g_atomic_rc_box_release_full (analysis, clear_analysis);
}

void
lat_analyse_filter (LatAnalysis *analysis, const LatProgress *progress G_GNUC_UNUSED)
{
  analysis->filter
      = analysis->tool->analyse (analysis->picture, analysis->settings, &analysis->error);
  if (!analysis->filter)
    return;
  analysis->before = (LatRendition){ lat_view_of (analysis->picture, NULL), TRUE };
  analysis->after = (LatRendition){ lat_view_of (analysis->picture, analysis->filter),
                                    !analysis->tool->for_display };
  analysis->after.view.selection = analysis->second ? analysis->second->rgb[0] : NULL;
  analysis->alternative = analysis->after;
  analysis->alternative.view.removed = TRUE;
  analysis->notes = analysis->filter->notes->str;
  analysis->flare = analysis->tool == lat_tools[LAT_TOOL_FLARE] ? analysis->filter : NULL;
}

/* A merge is compared with its best single frame.  */
static gboolean
show_reference (LatAnalysis *analysis, const LatAnalysis *earlier)
{
  const LatMerge *merge = analysis->merge;

  analysis->reference = lat_shot_view (&merge->canvas, &merge->shots[merge->reference]);
  analysis->reference.source.has_alpha = FALSE;
  analysis->proxies[0] = earlier && earlier->merge == merge
                             ? lat_picture_ref (earlier->proxies[0])
                             : lat_view_sample (&analysis->reference.source, &analysis->error);
  analysis->before
      = (LatRendition){ { .full = &analysis->reference.source, .proxy = analysis->proxies[0] },
                        TRUE };
  return analysis->proxies[0] != NULL;
}

/* Puts the frame that the user has picked, aligned but at its own exposure, in the place of
 * RENDITION's merge.  */
static void
show_frame (LatAnalysis *analysis, LatRendition *rendition)
{
  const LatMerge *merge = analysis->merge;

  for (const LatShot *shot = merge->shots;
       shot < merge->shots + merge->n_shots && !analysis->proxies[2]; shot++)
    if (shot->position + 1 == analysis->shown_frame)
      {
        analysis->frame = lat_shot_view (&merge->canvas, shot);
        analysis->frame.source.has_alpha = FALSE;
        analysis->proxies[2] = lat_view_sample (&analysis->frame.source, NULL);
      }
  if (analysis->proxies[2])
    *rendition = (LatRendition){ { .full = &analysis->frame.source, .proxy = analysis->proxies[2] },
                                 FALSE };
}

static LatPlane *
find_ghosts (const LatAnalysis *analysis)
{
  return lat_ghost_map (&analysis->merge->canvas, analysis->merge->shots, analysis->merge->n_shots);
}

void
lat_analyse_merge (LatAnalysis *analysis, const LatProgress *progress)
{
  g_autoptr (LatAnalysis) earlier = g_steal_pointer (&analysis->earlier);
  g_autoptr (LatSettings) tone = lat_settings_new (&lat_tone_tool.table);
  const gboolean same
      = earlier && earlier->frames == analysis->frames
        && lat_settings_equal (earlier->settings, analysis->settings, LAT_WRITE_CHANGES);
  const LatMerge *merge = analysis->merge
      = same ? lat_merge_ref (earlier->merge)
             : lat_merge_new (analysis->frames, analysis->settings, earlier ? earlier->merge : NULL,
                              progress, &analysis->error);

  if (!merge || !show_reference (analysis, earlier))
    return;

  LatPicture *proxy = analysis->proxies[1]
      = same ? lat_picture_ref (earlier->proxies[1])
             : lat_view_sample (&merge->source, &analysis->error);

  if (!proxy)
    return;
  if (!same)
    proxy->facts = lat_merge_facts (merge);
  analysis->filter = merge->fused ? NULL : lat_tone_analyse (proxy, tone, NULL);
  analysis->after = (LatRendition){ { .full = &merge->source, .proxy = proxy }, TRUE };
  analysis->alternative
      = (LatRendition){ { .full = &merge->source, .proxy = proxy, .filter = analysis->filter },
                        FALSE };
  show_frame (analysis, &analysis->after);
  show_frame (analysis, &analysis->alternative);
  analysis->find_overlay[LAT_OVERLAY_AREA] = find_ghosts;
  analysis->notes = merge->notes->str;
}

static LatPlane *
find_gains (const LatAnalysis *analysis)
{
  const LatPicture *scene = lat_picture_within (analysis->picture, GAINS_SIDE);
  g_autoptr (LatPicture) finished
      = lat_view_fit (&analysis->after.view, scene->source.width, scene->source.height, NULL);

  g_autoptr (LatPicture) gains
      = finished ? lat_gains_new (&scene->source, &finished->source, analysis->headroom, NULL, NULL)
                 : NULL;
  return gains ? lat_picture_luminance (gains) : NULL;
}

void
lat_analyse_all (LatAnalysis *analysis, const LatProgress *progress)
{
  g_autoptr (LatAnalysis) earlier = g_steal_pointer (&analysis->earlier);
  g_autoptr (LatBatchOptions) options
      = lat_batch_options_parse (analysis->options, &analysis->error);
  const LatDevelopment *development = analysis->development
      = options ? lat_develop (
            g_ptr_array_ref (analysis->frames), options,
            &(LatRun){ .earlier = earlier ? earlier->development : NULL, .progress = progress },
            &analysis->error)
                : NULL;

  if (!development)
    return;
  analysis->picture = lat_picture_ref (development->scene);
  analysis->flare = development->filters[LAT_TOOL_FLARE];
  analysis->before = (LatRendition){ lat_view_of (development->merged, NULL), TRUE };
  analysis->alternative = analysis->after
      = (LatRendition){ lat_view_of (development->scene, development->finish), FALSE };
  if (analysis->flare)
    {
      analysis->alternative
          = (LatRendition){ lat_view_of (development->merged, analysis->flare), TRUE };
      analysis->alternative.view.removed = TRUE;
    }
  if (development->merge)
    {
      analysis->merge = lat_merge_ref (development->merge);
      analysis->find_overlay[LAT_OVERLAY_AREA] = find_ghosts;
      show_reference (analysis, earlier);
      show_frame (analysis, &analysis->after);
    }
  analysis->find_overlay[LAT_OVERLAY_GAINS] = find_gains;
  analysis->headroom
      = (gfloat) ((const LatBatchSettings *) development->options->batch->values)->headroom;
  analysis->notes = development->notes->str;
}

void
lat_analyse_gains (LatAnalysis *analysis, const LatProgress *progress G_GNUC_UNUSED)
{
  analysis->before = (LatRendition){ lat_view_of (analysis->picture, NULL), TRUE };
  analysis->after = (LatRendition){ lat_view_of (analysis->second, NULL), FALSE };
  analysis->find_overlay[LAT_OVERLAY_GAINS] = find_gains;
  analysis->headroom = (gfloat) ((const LatGainMapSettings *) analysis->settings->values)->headroom;
  analysis->notes = "";
}
