#include "batch/develop.h"

#include "gain-map/shine.h"

gboolean
lat_is_lone_hdr (const GPtrArray *files)
{
  return files->len == 1 && ((LatFile *) files->pdata[0])->header.floating
         && ((LatFile *) files->pdata[0])->header.format != LAT_FORMAT_RAW;
}

void
lat_held_free (LatHeld *held)
{
  for (gint step = 0; step < LAT_N_STEPS; step++)
    g_clear_pointer (&held->leaders[step], lat_filter_unref);
  g_free (held);
}

/* A picture on its way.  Each step overwrites it, but for the last, which is applied while the file
 * is written.  */
typedef struct
{
  LatPicture *picture;
  gboolean fused;
  const gchar *tags_from;
  LatFilter *last;
  LatPlane *gain_map; /* until the end, the scene's luminance */
} Work;

static void
clear_work (Work *work)
{
  g_clear_pointer (&work->picture, lat_picture_unref);
  g_clear_pointer (&work->last, lat_filter_unref);
  lat_plane_free (work->gain_map);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Work, clear_work)

static gboolean
take_step (const LatDeveloper *developer, gint step, const LatSettings *settings, Work *work,
           GError **error)
{
  LatHeld *held = developer->held;

  if (work->last)
    {
      const LatFiltered so_far = lat_filtered (&work->picture->source, work->last, NULL);

      lat_picture_overwrite (work->picture, &so_far.source);
      g_clear_pointer (&work->last, lat_filter_unref);
    }
  if (lat_steps[step]->for_display
      && ((LatBatchSettings *) developer->options->batch->values)->gain_map)
    {
      work->gain_map = lat_shine_luminance (&work->picture->source, error);
      if (!work->gain_map)
        return FALSE;
    }
  work->last = lat_tool_run (lat_steps[step], work->picture, settings,
                             held && held->filled ? held->leaders[step] : NULL, error);
  if (!work->last)
    return FALSE;
  g_string_append (developer->notes, work->last->notes->str);
  if (held && !held->filled)
    {
      g_clear_pointer (&held->leaders[step], lat_filter_unref);
      held->leaders[step] = lat_filter_ref (work->last);
    }
  return TRUE;
}

static gboolean
find_gain_map (const LatDeveloper *developer, const LatSource *finished, LatPlane *scene,
               GError **error)
{
  g_autoptr (LatPlane) shown = lat_shine_luminance (finished, error);
  LatHeld *held = developer->held;

  if (!shown)
    return FALSE;

  const gfloat exposure
      = held && held->filled ? held->shine_exposure : lat_shine_exposure (scene, shown);
  if (held)
    held->shine_exposure = exposure;
  lat_shine_find (scene, shown, exposure,
                  (gfloat) ((LatBatchSettings *) developer->options->batch->values)->headroom);
  return TRUE;
}

static gboolean
finish (const LatDeveloper *developer, Work *work, const gchar *output, GError **error)
{
  const LatBatchSettings *own = developer->options->batch->values;

  for (gint step = 0; step < LAT_N_STEPS; step++)
    {
      const LatSettings *settings = lat_options_step (developer->options, step, work->fused);

      if (settings && !take_step (developer, step, settings, work, error))
        return FALSE;
    }

  const LatFiltered filtered = lat_filtered (&work->picture->source, work->last, NULL);
  const LatSource *finished = work->last ? &filtered.source : &work->picture->source;
  if (work->gain_map && !find_gain_map (developer, finished, work->gain_map, error))
    return FALSE;
  if (developer->held)
    developer->held->filled = TRUE;
  return !output
         || lat_export (finished, output,
                        &(LatExport){ .format = own->format,
                                      .quality = own->quality,
                                      .tags_from = work->tags_from,
                                      .mark = developer->mark,
                                      .notes = developer->notes,
                                      .gain_map = work->gain_map },
                        developer->progress, error);
}

static gboolean
render_merge (const LatDeveloper *developer, const LatMerge *merge, Work *work, GError **error)
{
  g_string_append (developer->notes, merge->notes->str);
  work->fused = merge->fused != NULL;
  work->picture = lat_merge_save_files (merge, error) ? lat_merge_render (merge, error) : NULL;
  return work->picture != NULL;
}

/* The frames are freed before the tools begin.  */
static gboolean
merge_files (const LatDeveloper *developer, const GPtrArray *files, GPtrArray *loaded, Work *work,
             GError **error)
{
  g_autoptr (GPtrArray) frames
      = loaded ? loaded : lat_bracket_load (files, developer->host, developer->progress, error);
  g_autoptr (LatMerge) merge
      = frames ? lat_merge_new_in_series (frames, developer->options->merge,
                                          developer->held ? &developer->held->merge : NULL,
                                          developer->progress, error)
               : NULL;

  if (!merge)
    return FALSE;
  work->tags_from = ((LatFile *) files->pdata[lat_merge_tagged_shot (merge)->position])->path;
  return render_merge (developer, merge, work, error);
}

gboolean
lat_develop (const LatDeveloper *developer, const GPtrArray *files, GPtrArray *frames,
             const gchar *output, GError **error)
{
  g_auto (Work) work = { .tags_from = ((LatFile *) files->pdata[0])->path };

  if (lat_is_lone_hdr (files))
    work.picture
        = lat_file_load_picture (files->pdata[0], developer->host, &(LatStorage){ 0 }, error);
  else
    merge_files (developer, files, frames, &work, error);
  return work.picture && finish (developer, &work, output, error);
}

gboolean
lat_develop_merge (const LatDeveloper *developer, const LatMerge *merge, const gchar *output,
                   GError **error)
{
  g_auto (Work) work = { .tags_from = lat_merge_tagged_shot (merge)->frame->path };

  return render_merge (developer, merge, &work, error) && finish (developer, &work, output, error);
}
