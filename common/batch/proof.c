#include "batch/proof.h"

static gboolean
merge_frames (LatProof *proof, const LatProof *earlier, const LatProgress *progress, GError **error)
{
  const gboolean same
      = earlier && earlier->frames == proof->frames
        && lat_settings_equal (earlier->options->merge, proof->options->merge, LAT_WRITE_CHANGES);

  proof->merge = same ? lat_merge_ref (earlier->merge)
                      : lat_merge_new (proof->frames, proof->options->merge,
                                       earlier ? earlier->merge : NULL, progress, error);
  if (!proof->merge || (!same && !lat_progress (progress, 1, error)))
    return FALSE;
  g_string_append (proof->notes, proof->merge->notes->str);
  proof->merged = same ? lat_picture_ref (earlier->merged) : lat_merge_render (proof->merge, error);
  return proof->merged != NULL;
}

static LatPicture *
render_through (const LatPicture *picture, const LatFilter *filter, GError **error)
{
  const LatFiltered filtered = lat_filtered (&picture->source, filter, NULL);
  LatPicture *result = lat_picture_render (&filtered.source, error);

  if (result)
    result->facts = picture->facts;
  return result;
}

static gboolean
remove_flare (LatProof *proof, const LatProof *earlier, GError **error)
{
  const LatSettings *settings = proof->options->steps[LAT_STEP_FLARE];

  if (!settings)
    proof->scene = lat_picture_ref (proof->merged);
  else if (earlier && earlier->merged == proof->merged
           && lat_settings_equal (earlier->options->steps[LAT_STEP_FLARE], settings,
                                  LAT_WRITE_CHANGES))
    {
      proof->flare = lat_filter_ref (earlier->flare);
      proof->scene = lat_picture_ref (earlier->scene);
    }
  else
    {
      proof->flare = lat_steps[LAT_STEP_FLARE]->analyse (proof->merged, settings, error);
      proof->scene = proof->flare ? render_through (proof->merged, proof->flare, error) : NULL;
    }
  if (proof->flare)
    g_string_append (proof->notes, proof->flare->notes->str);
  return proof->scene != NULL;
}

/* A step after the first studies a reduced copy of what that made, so that a slider stays quick. */
static gboolean
add_to_finish (LatProof *proof, gint step, GError **error)
{
  const LatSettings *settings
      = lat_options_step (proof->options, step, proof->merge->fused != NULL);

  if (!settings)
    return TRUE;

  g_autoptr (LatFilter) first = g_steal_pointer (&proof->finish);
  g_autoptr (LatPicture) input
      = first ? render_through (lat_picture_within (proof->scene, LAT_PROXY_SIDE), first, error)
              : lat_picture_ref (proof->scene);
  g_autoptr (LatFilter) filter = input ? lat_steps[step]->analyse (input, settings, error) : NULL;
  if (!filter)
    return FALSE;
  g_string_append (proof->notes, filter->notes->str);
  proof->finish = first ? lat_filter_chain (first, filter) : lat_filter_ref (filter);
  return TRUE;
}

LatProof *
lat_proof_new (GPtrArray *frames, const gchar *options, const LatProof *earlier,
               const LatProgress *progress, GError **error)
{
  g_autoptr (LatProof) proof = g_atomic_rc_box_new0 (LatProof);

  proof->frames = g_ptr_array_ref (frames);
  proof->notes = g_string_new (NULL);
  proof->options = lat_batch_options_parse (options, error);
  return proof->options && merge_frames (proof, earlier, progress, error)
                 && remove_flare (proof, earlier, error)
                 && add_to_finish (proof, LAT_STEP_TONE, error)
                 && add_to_finish (proof, LAT_STEP_HIGHLIGHTS, error)
             ? g_steal_pointer (&proof)
             : NULL;
}

LatProof *
lat_proof_ref (LatProof *proof)
{
  return g_atomic_rc_box_acquire (proof);
}

static void
clear_proof (gpointer data)
{
  LatProof *proof = data;

  g_clear_pointer (&proof->options, lat_batch_options_free);
  g_clear_pointer (&proof->merge, lat_merge_unref);
  g_clear_pointer (&proof->merged, lat_picture_unref);
  g_clear_pointer (&proof->scene, lat_picture_unref);
  g_clear_pointer (&proof->flare, lat_filter_unref);
  g_clear_pointer (&proof->finish, lat_filter_unref);
  g_ptr_array_unref (proof->frames);
  g_string_free (proof->notes, TRUE);
}

void
lat_proof_unref (LatProof *proof)
{
  g_atomic_rc_box_release_full (proof, clear_proof);
}
