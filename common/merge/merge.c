#include "merge/stages.h"

#define ANALYSIS_SIDE 1024

/* A reflected-light meter puts middle grey at 12.5 N^2 / (t ISO) cd/m2 (ISO 2720).  */
#define GREY_CANDELA_SECONDS (12.5 * 64 / 100)
#define ABSOLUTE_CANDELAS 100.0

/* Planes at the size of the analysis: those a shot keeps, and those that one thread works with.  */
#define PLANES_A_SHOT 9
#define WORKING_PLANES 34

#define SAME_STEP_STOPS 0.2 /* steps of a series that differ less were set alike */
#define DEEPEST_BLACK 0.25f /* of an 8-bit file's: even RAW files hold only noise below */

/* Planes abort when they cannot be had, so the room for them is asked for first.  */
static gboolean
check_room (LatMerge *merge, GError **error)
{
  const LatFrame *frame = merge->shots[0].frame;

  merge->reduction
      = MAX ((gint) round ((gdouble) MAX (frame->width, frame->height) / ANALYSIS_SIDE), 1);

  const gdouble plane_bytes
      = sizeof (gfloat) * (gdouble) frame->width * frame->height / pow (merge->reduction, 2);
  const gdouble analysing = plane_bytes * (PLANES_A_SHOT * merge->n_shots + 2 * WORKING_PLANES);
  return lat_check_memory (fmax (analysing, lat_align_bytes (merge)), error);
}

static gboolean
can_lend_alignment (const LatMerge *earlier, const LatMerge *merge)
{
  if (!earlier || earlier->n_shots != merge->n_shots || earlier->reference != merge->reference)
    return FALSE;

  const LatMergeSettings *was = lat_merge_options (earlier), *now = lat_merge_options (merge);
  /* These would change the alignment by a hair, and a preview must match the result exactly.  */
  return memcmp (earlier->frames->pdata, merge->frames->pdata, merge->n_shots * sizeof (gpointer))
             == 0
         && was->align == now->align && was->wrap == now->wrap && was->fringes == now->fringes
         && was->mtb_exclusion == now->mtb_exclusion && was->response == now->response
         && was->lambda == now->lambda && was->gamma == now->gamma && !*was->response_file
         && !*now->response_file && g_str_equal (was->times, now->times);
}

static gboolean
align_shots (LatMerge *merge, const LatMerge *earlier, GError **error)
{
  if (can_lend_alignment (earlier, merge))
    {
      for (gint j = 0; j < merge->n_shots; j++)
        {
          merge->shots[j].moved = earlier->shots[j].moved;
          memcpy (merge->shots[j].warp, earlier->shots[j].warp, sizeof merge->shots[j].warp);
        }
      g_string_assign (merge->align_notes, earlier->align_notes->str);
    }
  else if (!lat_align (merge, error))
    return FALSE;

  g_string_append (merge->notes, merge->align_notes->str);
  lat_find_crop (merge);
  for (gint j = 0; j < merge->n_shots; j++)
    lat_shot_reduce (merge, &merge->shots[j]);
  return TRUE;
}

static gboolean
find_scale (LatMerge *merge, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatFrame *reference = merge->shots[merge->reference].frame;
  const gboolean stated = options->response >= LAT_RESPONSE_SRGB && !*options->response_file;

  /* A recovered curve is scaled so that middle grey stays where the camera put it.  */
  merge->gain = reference->unit
                * (stated ? 1
                          : LAT_MIDDLE_GREY
                                / lat_max (lat_response_light (&merge->response, 1,
                                                               lat_encode (LAT_MIDDLE_GREY)),
                                           1e-3f));

  const gdouble candelas = GREY_CANDELA_SECONDS / LAT_MIDDLE_GREY * exp2 (-merge->reference_stops);
  /* A camera that hides its ISO is near 100, but the aperture could be anything.  */
  const gboolean metered = merge->calibrated && !isnan (candelas) && !*options->times
                           && lat_merge_tagged_shot (merge)->frame->tags.aperture > 0;
  if (options->result == LAT_RESULT_FUSION)
    return TRUE;
  merge->candelas = metered ? candelas : 0;
  if (options->scale != LAT_SCALE_ABSOLUTE)
    return TRUE;
  if (isnan (merge->reference_stops))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("'scale=absolute' needs exposure tags, or the option 'times'."));
  merge->gain *= (gfloat) (merge->calibrated ? candelas / ABSOLUTE_CANDELAS
                                             : exp2 (-merge->reference_stops));
  merge->candelas = metered ? ABSOLUTE_CANDELAS : 0;
  return TRUE;
}

static void
lead_series (const LatMerge *merge, LatSeries *series)
{
  *series = (LatSeries){
    merge->response,        merge->n_shots,
    merge->reference,       { 0 },
    merge->reference_stops, merge->gain / merge->shots[merge->reference].frame->unit,
    merge->candelas
  };
  for (gint j = 0; j < merge->n_shots; j++)
    series->stops[j] = merge->shots[j].stops;
}

/* Without tags, brackets of one length are taken to have had the same exposures.  */
static void
follow_series (LatMerge *merge, const LatSeries *series)
{
  const gboolean same_length = merge->n_shots == series->n_shots;
  gdouble apart = merge->reference_stops - series->reference_stops;
  gboolean same_steps = same_length;

  for (gint j = 0; same_steps && j < merge->n_shots; j++)
    same_steps
        = isnan (apart)
          || fabs (merge->shots[j].stops - series->stops[j] + series->stops[merge->reference])
                 < SAME_STEP_STOPS;
  for (gint j = 0; same_steps && j < merge->n_shots; j++)
    merge->shots[j].stops = series->stops[j] - series->stops[merge->reference];
  if (isnan (apart))
    apart = same_length ? series->stops[merge->reference] : 0;
  merge->response = series->response;
  merge->gain = series->gain * merge->shots[merge->reference].frame->unit * (gfloat) exp2 (-apart);
  merge->candelas = series->candelas;
}

/* The methods that may take a moving thing from any frame need it there unbent.  */
static gboolean
wants_flow (const LatMergeSettings *options)
{
  return options->align == LAT_ALIGN_FLOW || options->ghosts == LAT_GHOSTS_FLOW
         || (options->align == LAT_ALIGN_AUTO && options->ghosts <= LAT_GHOSTS_REFERENCE);
}

static gboolean
analyse (LatMerge *merge, const LatMerge *earlier, LatSeries *series, const LatProgress *progress,
         GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);

  lat_read_gain_maps (merge);
  if (!lat_survey (merge, error) || !lat_assume_response (merge, error)
      || !lat_find_exposures (merge, error) || !lat_defringe (merge, error)
      || !lat_wrap_frames (merge, error) || !check_room (merge, error))
    return FALSE;
  lat_calibrate_roughly (merge);
  if (!lat_progress (progress, 0.1, error) || !align_shots (merge, earlier, error)
      || !lat_progress (progress, 0.6, error) || !lat_calibrate (merge, error)
      || !find_scale (merge, error))
    return FALSE;
  if (series && series->n_shots > 0)
    follow_series (merge, series);
  else if (series)
    lead_series (merge, series);
  lat_fit_noise (merge);
  lat_choose_moment (merge);
  if (wants_flow (options))
    lat_find_flow (merge);
  if (!lat_progress (progress, 0.8, error))
    return FALSE;
  if (options->even)
    lat_even_out (merge);
  lat_find_ghosts (merge);
  lat_find_fill (merge);
  if (!lat_follow_strokes (merge, error))
    return FALSE;
  lat_find_weights (merge);
  lat_assemble (merge);
  return options->result != LAT_RESULT_FUSION || lat_fuse (merge, error);
}

void
lat_each_side (const LatMerge *merge, LatTask task, gpointer data)
{
  /* A task that runs alone can spread its own loops over the threads.  */
  if (merge->moment > 0 && merge->moment + 1 < merge->n_shots)
    lat_parallel_for (2, LAT_HEAVY, task, data);
  else if (merge->n_shots > 1)
    task (data, merge->moment == 0);
}

static LatMerge *
new_merge (GPtrArray *frames, const LatSettings *settings, const LatMerge *earlier,
           LatSeries *series, const LatProgress *progress, GError **error)
{
  if (!lat_check_frame_count ((gint) frames->len, error))
    return NULL;

  g_autoptr (LatMerge) merge = g_atomic_rc_box_new0 (LatMerge);
  merge->source.read = lat_read_result;
  merge->settings = lat_settings_copy (settings);
  merge->frames = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
  for (guint i = 0; i < frames->len; i++)
    g_ptr_array_add (merge->frames, lat_frame_ref (frames->pdata[i]));
  merge->notes = g_string_new (NULL);
  merge->align_notes = g_string_new (NULL);
  return analyse (merge, earlier, series, progress, error) ? g_steal_pointer (&merge) : NULL;
}

LatMerge *
lat_merge_new (GPtrArray *frames, const LatSettings *settings, const LatMerge *earlier,
               const LatProgress *progress, GError **error)
{
  return new_merge (frames, settings, earlier, NULL, progress, error);
}

LatMerge *
lat_merge_new_in_series (GPtrArray *frames, const LatSettings *settings, LatSeries *series,
                         const LatProgress *progress, GError **error)
{
  return new_merge (frames, settings, NULL, series, progress, error);
}

/* That even the longest frame shows as black, or 0.  */
static gfloat
blackest_light (const LatMerge *merge)
{
  const LatShot *longest = &merge->shots[merge->n_shots - 1];
  /* Deeper files hold their shadows further down.  */
  const gfloat code = LAT_BLACK_CODE * lat_max (255 * longest->frame->step, DEEPEST_BLACK);

  if (merge->fused || longest->frame->depth == LAT_F32)
    return 0;
  return merge->gain * lat_shot_gain (longest)
         * lat_response_light (&merge->response, 1, merge->black[1] + code);
}

/* Of the camera's curve in the mid-tones, beside sRGB's; or 0 if the frames have none.  */
static gfloat
camera_contrast (const LatMerge *merge)
{
  const gfloat from = 0.2f, to = 0.7f, black = merge->black[1];

  if (merge->shots[0].frame->origin == LAT_FROM_SENSOR
      || lat_merge_options (merge)->response > LAT_RESPONSE_SRGB)
    return 0;
  return log2f (lat_decode (to) / lat_decode (from))
         / lat_max (lat_log2 (lat_response_light (&merge->response, 1, lat_max (to, black + 0.3f)))
                        - lat_log2 (lat_response_light (&merge->response, 1,
                                                        lat_max (from, black + 0.08f))),
                    1);
}

LatFacts
lat_merge_facts (const LatMerge *merge)
{
  return (LatFacts){ merge->candelas, blackest_light (merge), camera_contrast (merge),
                     merge->overlap > 0 };
}

LatPicture *
lat_merge_render (const LatMerge *merge, GError **error)
{
  LatPicture *picture = lat_picture_render (&merge->source, error);

  if (picture)
    picture->facts = lat_merge_facts (merge);
  return picture;
}

gboolean
lat_merge_save_files (const LatMerge *merge, GError **error)
{
  const gchar *path = lat_merge_options (merge)->save_response;

  return !*path || lat_response_save (&merge->response, path, error);
}

const LatShot *
lat_merge_tagged_shot (const LatMerge *merge)
{
  for (gint k = 0; k < 2 * merge->n_shots; k++)
    {
      const gint j = merge->reference + (k % 2 ? -(k + 1) / 2 : k / 2);

      if (j >= 0 && j < merge->n_shots && merge->shots[j].frame->tags.seconds > 0)
        return &merge->shots[j];
    }
  return &merge->shots[merge->reference];
}

LatMerge *
lat_merge_ref (LatMerge *merge)
{
  return g_atomic_rc_box_acquire (merge);
}

static void
clear_merge (gpointer data)
{
  LatMerge *merge = data;

  for (gint j = 0; j < merge->n_shots; j++)
    {
      const LatShot *shot = &merge->shots[j];
      LatPlane *const planes[]
          = { shot->flow[0],  shot->flow[1],  shot->codes[0], shot->codes[1], shot->codes[2],
              shot->peak,     shot->cover,    shot->trust,    shot->needed,   shot->painted,
              shot->gains[0], shot->gains[1], shot->gains[2] };

      for (gsize k = 0; k < G_N_ELEMENTS (planes); k++)
        lat_plane_free (planes[k]);
      lat_frame_unref (shot->frame);
    }
  g_free (merge->shots);
  for (gint c = 0; c < 3; c++)
    lat_plane_free (merge->fill[c]);
  g_clear_pointer (&merge->assembled, lat_tiled_free);
  g_clear_pointer (&merge->fused, lat_picture_unref);
  g_ptr_array_unref (merge->frames);
  lat_settings_free (merge->settings);
  g_string_free (merge->notes, TRUE);
  g_string_free (merge->align_notes, TRUE);
}

void
lat_merge_unref (LatMerge *merge)
{
  g_atomic_rc_box_release_full (merge, clear_merge);
}
