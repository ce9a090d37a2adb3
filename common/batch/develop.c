#include "batch/develop.h"

#include "tone/tone.h"

gboolean
lat_is_lone_hdr (const GPtrArray *files)
{
  return files->len == 1 && ((LatFile *) files->pdata[0])->header.floating
         && ((LatFile *) files->pdata[0])->header.format != LAT_FORMAT_RAW;
}

static gboolean
is_held (const LatDeveloper *developer)
{
  return developer->held && developer->held->filled;
}

static LatPicture *
merge_frames (const LatDeveloper *developer, const GPtrArray *files, GPtrArray *loaded,
              const gchar **tags_from, GError **error)
{
  g_autoptr (LatSettings) settings = lat_settings_copy (developer->options->merge);
  LatMergeSettings *values = settings->values;

  values->wrap |= ((const LatToneSettings *) developer->options->tone->values)->wrap;

  g_autoptr (GPtrArray) frames
      = loaded ? loaded : lat_bracket_load (files, developer->host, developer->progress, error);
  g_autoptr (LatMerge) merge
      = frames ? lat_merge_new_in_series (frames, settings,
                                          developer->held ? &developer->held->merge : NULL,
                                          developer->progress, error)
               : NULL;

  if (!merge
      || (*values->save_response
          && !lat_response_save (&merge->response, values->save_response, error)))
    return NULL;
  g_string_append (developer->notes, merge->notes->str);
  *tags_from = ((LatFile *) files->pdata[lat_merge_tagged_shot (merge)->position])->path;
  return lat_merge_render (merge, error);
}

static gboolean
remove_flare (const LatDeveloper *developer, LatPicture *picture, GError **error)
{
  const LatSettings *settings = developer->options->flare;
  const gchar *save_to = ((const LatFlareSettings *) settings->values)->save_spread;
  g_autoptr (LatFilter) filter
      = is_held (developer) ? lat_flare_analyse (picture, settings, &developer->held->spread)
                            : lat_flare_tool.analyse (picture, settings, error);

  if (!filter || (*save_to && !lat_spread_save (lat_flare_get_spread (filter), save_to, error)))
    return FALSE;
  g_string_append (developer->notes, filter->notes->str);
  if (developer->held && !is_held (developer))
    developer->held->spread = *lat_flare_get_spread (filter);

  const LatFiltered cleaned = lat_filtered (&picture->source, filter, NULL);
  lat_picture_overwrite (picture, &cleaned.source);
  return TRUE;
}

static LatFilter *
map_tones (const LatDeveloper *developer, LatPicture *picture, GError **error)
{
  g_autoptr (LatSettings) settings = lat_settings_copy (developer->options->tone);

  if (is_held (developer) && developer->held->pin)
    lat_settings_set (settings, "pin", developer->held->pin);

  LatFilter *filter = lat_tone_analyse (picture, settings, error);
  if (filter)
    g_string_append (developer->notes, filter->notes->str);
  if (filter && developer->held && !developer->held->pin)
    developer->held->pin = g_strdup (lat_tone_get_pin (filter));
  return filter;
}

static LatFilter *
desaturate (const LatDeveloper *developer, LatPicture *picture)
{
  const LatHighlightSettings *values = developer->options->highlights->values;
  const LatFade fade = is_held (developer) ? developer->held->fade : lat_fade_for (picture, values);

  if (developer->held)
    developer->held->fade = fade;
  return lat_highlights_filter_new (&fade, values->toward);
}

gboolean
lat_develop (const LatDeveloper *developer, const GPtrArray *files, GPtrArray *frames,
             const gchar *output, GError **error)
{
  const LatBatchOptions *options = developer->options;
  const LatBatchSettings *own = options->batch->values;
  LatExport how = { .format = own->format,
                    .quality = own->quality,
                    .tags_from = ((LatFile *) files->pdata[0])->path,
                    .mark = developer->mark,
                    .notes = developer->notes };
  const gboolean lone
      = lat_is_lone_hdr (files),
      fused = !lone && ((LatMergeSettings *) options->merge->values)->result == LAT_RESULT_FUSION;
  g_autoptr (LatPicture) picture
      = lone ? lat_file_load_picture (files->pdata[0], developer->host, &(LatStorage){ 0 }, error)
             : merge_frames (developer, files, frames, &how.tags_from, error);
  g_autoptr (LatFilter) last = NULL; /* applied while the file is written */

  if (!picture || (options->flare && !remove_flare (developer, picture, error)))
    return FALSE;
  if (own->format != LAT_FORMAT_EXR && !fused)
    {
      last = map_tones (developer, picture, error);
      if (!last)
        return FALSE;
    }

  LatFiltered finished = lat_filtered (&picture->source, last, NULL);
  if (own->format != LAT_FORMAT_EXR && options->highlights)
    {
      if (last)
        lat_picture_overwrite (picture, &finished.source);
      g_clear_pointer (&last, lat_filter_unref);
      finished.filter = last = desaturate (developer, picture);
    }
  if (developer->held)
    developer->held->filled = TRUE;
  return !output
         || lat_export (last ? &finished.source : &picture->source, output, &how,
                        developer->progress, error);
}
