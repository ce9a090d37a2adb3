#include "develop/chain.h"

void
lat_series_look_free (LatSeriesLook *look)
{
  for (gint stage = 0; stage < LAT_N_TOOLS; stage++)
    g_clear_pointer (&look->leaders[stage], lat_filter_unref);
  g_free (look);
}

/* Copies the names in PROVENANCE, since the development may outlive the frames that own them.  */
static void
keep_provenance (LatDevelopment *self, LatProvenance provenance)
{
  self->provenance = provenance;
  self->provenance.tags_from = g_strdup (provenance.tags_from);
  self->provenance.sidecars_of = g_strdupv (provenance.sidecars_of);
}

/* An HDR file needs no merge, unless it is to be framed.  */
static gboolean
is_merged_already (const GPtrArray *frames, const LatSettings *settings)
{
  const LatFrame *frame = frames->len == 1 ? frames->pdata[0] : NULL;

  return frame && frame->origin == LAT_FROM_SENSOR && !frame->is_raw
         && !lat_is_framed (settings->values);
}

static gboolean
merge_frames (LatDevelopment *self, const LatRun *run, GError **error)
{
  const LatDevelopment *earlier = run->earlier;
  const LatSettings *settings = self->options->merge;

  if (earlier && earlier->frames == self->frames
      && lat_settings_equal (earlier->options->merge, settings, LAT_WRITE_CHANGES))
    {
      self->merge = earlier->merge ? lat_merge_ref (earlier->merge) : NULL;
      self->merged = lat_picture_ref (earlier->merged);
    }
  else if (is_merged_already (self->frames, settings))
    {
      const LatFrameView view = lat_frame_view (self->frames->pdata[0]);

      self->merged = lat_picture_render (&view.source, error);
    }
  else
    {
      self->merge = run->series
                        ? lat_merge_new_in_series (self->frames, settings, &run->series->merge,
                                                   run->progress, error)
                        : lat_merge_new (self->frames, settings, earlier ? earlier->merge : NULL,
                                         run->progress, error);
      if (self->merge && lat_progress (run->progress, 1, error)
          && (!run->writes_files || lat_merge_save_files (self->merge, error)))
        self->merged = run->final ? lat_merge_render_destructively (self->merge, error)
                                  : lat_merge_render (self->merge, error);
    }
  if (!self->merged)
    return FALSE;

  const LatProvenance provenance
      = self->merge ? lat_merge_provenance (self->merge)
                    : (LatProvenance){ .tags_from = ((LatFrame *) self->frames->pdata[0])->path };
  keep_provenance (self, provenance);
  g_free (provenance.sidecars_of);
  self->fused = self->merge && self->merge->fused;
  g_string_append (self->notes, self->merge ? self->merge->notes->str : "");
  if (run->final)
    {
      g_clear_pointer (&self->merge, lat_merge_unref);
      g_clear_pointer (&self->frames, g_ptr_array_unref);
    }
  return TRUE;
}

/* Analyses INPUT with the tool STAGE, and stores the filter that results.  */
static gboolean
analyse (LatDevelopment *self, gint stage, LatPicture *input, const LatRun *run, GError **error)
{
  const LatTool *tool = lat_tools[stage];
  const LatSettings *settings = self->options->tools[stage];
  LatFilter **leader = run->series ? &run->series->leaders[stage] : NULL;
  LatFilter *filter = self->filters[stage] = leader && *leader
                                                 ? tool->follow (input, settings, *leader, error)
                                                 : tool->analyse (input, settings, error);

  if (filter && leader && !*leader)
    *leader = lat_filter_ref (filter);
  return filter
         && (!run->writes_files || !tool->save_files || tool->save_files (filter, settings, error));
}

/* A new picture; or with IN_PLACE, a new reference to PICTURE itself, overwritten.  */
static LatPicture *
render_through (LatPicture *picture, const LatFilter *filter, gboolean in_place, GError **error)
{
  const LatFiltered filtered = lat_filtered (&picture->source, filter, NULL);
  LatPicture *result
      = in_place ? lat_picture_ref (picture) : lat_picture_render (&filtered.source, error);

  if (in_place)
    lat_picture_overwrite (picture, &filtered.source);
  if (result)
    result->facts = picture->facts;
  return result;
}

static gboolean
remove_flare (LatDevelopment *self, const LatRun *run, GError **error)
{
  const LatDevelopment *earlier = run->earlier;
  const LatSettings *settings = self->options->tools[LAT_TOOL_FLARE];

  if (!settings)
    self->scene = lat_picture_ref (self->merged);
  else if (earlier && earlier->merged == self->merged
           && lat_settings_equal (earlier->options->tools[LAT_TOOL_FLARE], settings,
                                  LAT_WRITE_CHANGES))
    {
      self->filters[LAT_TOOL_FLARE] = lat_filter_ref (earlier->filters[LAT_TOOL_FLARE]);
      self->scene = lat_picture_ref (earlier->scene);
    }
  else if (analyse (self, LAT_TOOL_FLARE, self->merged, run, error))
    self->scene = render_through (self->merged, self->filters[LAT_TOOL_FLARE], run->final, error);
  return self->scene != NULL;
}

/* Appends Tone Map or Highlight Desaturation to the finishing filter, which is applied only when
 * the picture is read.  The second of them analyses a reduced copy of the first's output, so that a
 * slider stays quick.  */
static gboolean
add_to_finish (LatDevelopment *self, gint stage, const LatRun *run, GError **error)
{
  if (!lat_options_for_tool (self->options, stage, self->fused))
    return TRUE;

  g_autoptr (LatFilter) first = g_steal_pointer (&self->finish);
  g_autoptr (LatPicture) input
      = first
            ? render_through (lat_picture_within (self->scene, LAT_PROXY_SIDE), first, FALSE, error)
            : lat_picture_ref (self->scene);

  if (!input || !analyse (self, stage, input, run, error))
    return FALSE;
  self->finish = first ? lat_filter_chain (first, self->filters[stage])
                       : lat_filter_ref (self->filters[stage]);
  return TRUE;
}

static LatDevelopment *
development_new (LatBatchOptions *options)
{
  LatDevelopment *self = g_atomic_rc_box_new0 (LatDevelopment);

  self->options = lat_batch_options_ref (options);
  self->notes = g_string_new (NULL);
  return self;
}

static gboolean
finish (LatDevelopment *self, const LatRun *run, GError **error)
{
  if (!add_to_finish (self, LAT_TOOL_TONE, run, error)
      || !add_to_finish (self, LAT_TOOL_HIGHLIGHTS, run, error))
    return FALSE;
  for (gint stage = 0; stage < LAT_N_TOOLS; stage++)
    g_string_append (self->notes, self->filters[stage] ? self->filters[stage]->notes->str : "");
  return TRUE;
}

LatDevelopment *
lat_develop (GPtrArray *frames, LatBatchOptions *options, const LatRun *run, GError **error)
{
  g_autoptr (LatDevelopment) self = development_new (options);

  self->frames = frames;
  return merge_frames (self, run, error) && remove_flare (self, run, error)
                 && finish (self, run, error)
             ? g_steal_pointer (&self)
             : NULL;
}

LatDevelopment *
lat_develop_scene (LatPicture *scene, LatBatchOptions *options, const LatRun *run, GError **error)
{
  g_autoptr (LatDevelopment) self = development_new (options);

  self->fused = ((const LatMergeSettings *) options->merge->values)->result == LAT_RESULT_FUSION;
  self->scene = lat_picture_ref (scene);
  return finish (self, run, error) ? g_steal_pointer (&self) : NULL;
}

LatDevelopment *
lat_development_ref (LatDevelopment *development)
{
  return g_atomic_rc_box_acquire (development);
}

static void
clear_development (gpointer data)
{
  LatDevelopment *self = data;

  lat_batch_options_unref (self->options);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  g_clear_pointer (&self->merge, lat_merge_unref);
  g_free ((gchar *) self->provenance.tags_from);
  g_strfreev (self->provenance.sidecars_of);
  g_clear_pointer (&self->merged, lat_picture_unref);
  g_clear_pointer (&self->scene, lat_picture_unref);
  for (gint stage = 0; stage < LAT_N_TOOLS; stage++)
    g_clear_pointer (&self->filters[stage], lat_filter_unref);
  g_clear_pointer (&self->finish, lat_filter_unref);
  g_string_free (self->notes, TRUE);
}

void
lat_development_unref (LatDevelopment *development)
{
  g_atomic_rc_box_release_full (development, clear_development);
}
