/* The driver: it runs the stages in order, and hands each what it needs.  */
#include "merge/merge.h"

#include "merge/align/align.h"
#include "merge/align/warp.h"
#include "merge/conform.h"
#include "merge/exposure/evening.h"
#include "merge/exposure/survey.h"
#include "merge/fusion.h"
#include "merge/gain-maps.h"
#include "merge/ghosts/ghosts.h"
#include "merge/response/calibrate.h"
#include "merge/scale.h"
#include "merge/wrap.h"

#define ANALYSIS_SIDE 1024

/* Planes at the size of the analysis: those a shot keeps, and those that one thread works with.  */
#define PLANES_A_SHOT 9
#define WORKING_PLANES 34

#define LARGEST_TINT 0.4f /* stops: small errors must not add up along a long bracket */

/* A model error, in codes, from which the user is told that no one curve fits.  */
#define NOTABLE_ERROR (LAT_BLACK_CODE * 0.8f)

static gint
reduction_of (const LatFrame *frame)
{
  return MAX ((gint) round ((gdouble) MAX (frame->width, frame->height) / ANALYSIS_SIDE), 1);
}

/* Checks the memory for the analysis in advance, since allocating a plane aborts on failure.  */
static gboolean
check_room (const LatFrame *frame, gint n_shots, GError **error)
{
  const gdouble plane_bytes
      = sizeof (gfloat) * (gdouble) frame->width * frame->height / pow (reduction_of (frame), 2);

  return lat_check_memory (fmax (plane_bytes * (PLANES_A_SHOT * n_shots + 2 * WORKING_PLANES),
                                 lat_align_bytes (frame, n_shots)),
                           error);
}

static void
make_shots (LatMerge *merge)
{
  merge->n_shots = (gint) merge->frames->len;
  merge->shots = g_new0 (LatShot, merge->n_shots);
  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];

      shot->frame = lat_frame_ref (merge->frames->pdata[j]);
      shot->position = j;
      shot->response = &merge->response;
      shot->warp[0] = shot->warp[4] = shot->warp[8] = 1;
      if (shot->frame->remark && !strstr (merge->notes->str, shot->frame->remark))
        lat_note (merge->notes, "%s", shot->frame->remark);
      if (shot->frame->broken_profile)
        lat_note (merge->notes, _ ("The colour profile of '%s' cannot be used; sRGB was assumed."),
                  shot->frame->name);
    }
}

/* Everything that needs no alignment.  */
static gboolean
prepare (LatMerge *merge, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const gint n_shots = merge->n_shots;
  LatShot *shots = merge->shots;
  gint overlap = 0;

  if (options->reference > n_shots)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("'reference' is %d, but there are only %d frames."), options->reference,
                     n_shots);
  if (!lat_area_parse (options->area, merge->area, error)
      || !lat_unify_primaries (shots, n_shots, error))
    return FALSE;
  lat_survey (shots, n_shots);
  merge->reference = lat_choose_reference (shots, n_shots);
  for (gint j = 0; j < n_shots; j++)
    if (shots[j].position + 1 == options->reference)
      merge->reference = j;

  const gint reference = merge->reference;
  if (!lat_unify_geometry (shots, n_shots, reference, merge->notes, error)
      || !lat_assume_response (shots, n_shots, options, &merge->response, error)
      || !lat_find_exposures (shots, n_shots, reference, options->times, &merge->exposure,
                              merge->notes, error)
      || (!lat_is_framed (options)
          && !lat_wrap_frames (shots, n_shots, options->wrap, &overlap, error))
      || !check_room (shots->frame, n_shots, error))
    return FALSE;
  if (overlap == 0
      && lat_find_fringes (shots, n_shots, reference, options->fringes, &merge->fringes))
    for (gint j = 0; j < n_shots; j++)
      shots[j].fringes = &merge->fringes;
  merge->canvas = lat_canvas_of (shots, n_shots, reference,
                                 merge->frames->pdata[shots[reference].position], overlap);
  lat_calibrate_roughly (shots, n_shots, options, &merge->response);
  return TRUE;
}

static void
crop_canvas (LatMerge *merge)
{
  LatCanvas *canvas = &merge->canvas;
  gint area[4];

  if (!lat_merge_options (merge)->crop || canvas->overlap > 0)
    return;
  if (!lat_find_common_area (merge->shots, merge->n_shots, area))
    {
      lat_note (merge->notes, "%s",
                _ ("The frames overlap too little to be cropped to a common area."));
      return;
    }
  canvas->left = area[0];
  canvas->top = area[1];
  canvas->width = area[2];
  canvas->height = area[3];
}

static gboolean
can_reuse_alignment (const LatMerge *earlier, const LatMerge *merge)
{
  if (!earlier || earlier->n_shots != merge->n_shots || earlier->reference != merge->reference)
    return FALSE;

  const LatMergeSettings *was = lat_merge_options (earlier), *now = lat_merge_options (merge);
  /* The response settings change the alignment only slightly, but a preview must match the result
   * exactly.  */
  return memcmp (earlier->frames->pdata, merge->frames->pdata, merge->n_shots * sizeof (gpointer))
             == 0
         && was->align == now->align && earlier->canvas.overlap == merge->canvas.overlap
         && was->mtb_exclusion == now->mtb_exclusion && was->response == now->response
         && was->lambda == now->lambda && was->gamma == now->gamma && !*was->response_file
         && !*now->response_file && g_str_equal (was->times, now->times);
}

static gboolean
align_shots (LatMerge *merge, const LatMerge *earlier, GError **error)
{
  if (can_reuse_alignment (earlier, merge))
    {
      for (gint j = 0; j < merge->n_shots; j++)
        {
          merge->shots[j].moved = earlier->shots[j].moved;
          memcpy (merge->shots[j].warp, earlier->shots[j].warp, sizeof merge->shots[j].warp);
        }
      g_string_assign (merge->align_notes, earlier->align_notes->str);
    }
  else if (!lat_align (merge->shots, merge->n_shots, merge->reference, lat_merge_options (merge),
                       merge->canvas.overlap > 0, merge->align_notes, error))
    return FALSE;

  g_string_append (merge->notes, merge->align_notes->str);
  crop_canvas (merge);
  for (gint j = 0; j < merge->n_shots; j++)
    lat_shot_reduce (&merge->shots[j], reduction_of (merge->shots->frame));
  return TRUE;
}

/* Whether to use optical flow.  The ghost methods that may take a moving object from any frame need
 * the frames undeformed.  */
static gboolean
wants_flow (const LatMergeSettings *options)
{
  return options->align == LAT_ALIGN_FLOW || options->ghosts == LAT_GHOSTS_FLOW
         || (options->align == LAT_ALIGN_AUTO
             && (options->ghosts == LAT_GHOSTS_AUTO || options->ghosts == LAT_GHOSTS_REFERENCE));
}

/* Chooses the kept frame, and matches the others to it in position and brightness.  Colour balance
 * follows the reference frame.  */
static void
match_kept_frame (LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  LatShot *shots = merge->shots;
  gfloat tint[3], worst = 0;

  lat_measure_model_errors (shots, merge->n_shots);
  merge->kept = lat_choose_kept_frame (shots, merge->n_shots, merge->reference, options);

  memcpy (tint, shots[merge->reference].tint, sizeof tint);
  for (gint i = 0; i < 3 * merge->n_shots; i++)
    shots[i / 3].tint[i % 3]
        = lat_clamp (shots[i / 3].tint[i % 3] - tint[i % 3], -LARGEST_TINT, LARGEST_TINT);
  if (wants_flow (options))
    lat_find_flow (shots, merge->n_shots, merge->kept);
  if (options->even)
    lat_even_out (shots, merge->n_shots, merge->kept);
  lat_measure_model_errors (shots, merge->n_shots);
  for (gint j = 0; j < merge->n_shots; j++)
    worst = lat_max (worst, shots[j].model_error);
  if (worst > NOTABLE_ERROR && options->result == LAT_RESULT_RADIANCE)
    lat_note (merge->notes, "%s",
              _ ("No single camera curve explains these frames, so they were blended gradually, "
                 "each where it is well exposed."));
}

/* Straightens and crops the canvas.  Without an "area", the crop follows the aspect that the camera
 * was set to.  */
static void
frame_result (LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatFrame *tagged = lat_merge_tagged_shot (merge)->frame;
  const gboolean given = merge->area[2] > 0;

  lat_canvas_straighten (&merge->canvas, merge->shots, merge->n_shots, tagged, options,
                         &merge->framing, merge->notes);
  for (gint side = 0; !given && side < 4; side++)
    {
      const gdouble cut
          = options->crop && merge->canvas.overlap == 0 ? tagged->camera_crop[side] : 0;

      merge->area[side] = side < 2 ? cut : 1 - cut;
    }
  lat_canvas_crop (&merge->canvas, merge->area);
}

static void
read_result (const LatSource *source, LatSpan *span)
{
  const LatMerge *merge = (const LatMerge *) source;

  lat_read_across_join (merge->fused ? &merge->fused->source : lat_tiled_source (merge->assembled),
                        source->width, span);
}

static gboolean
make_result (LatMerge *merge, LatNoiseSpectrum spectrum, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatCanvas *canvas = &merge->canvas, wide = lat_canvas_widened (canvas);

  merge->source
      = (LatSource){ canvas->width, canvas->height, canvas->has_alpha, canvas->space, read_result };
  if (options->result == LAT_RESULT_FUSION)
    {
      merge->fused = lat_fuse (merge->shots, merge->n_shots, &wide, options, error);
      return merge->fused != NULL;
    }
  merge->assembly
      = (LatAssembly){ lat_blend_new (merge->shots, merge->n_shots, merge->kept, options), wide,
                       spectrum, merge->n_shots > 1 ? (gfloat) options->denoise : 0, merge->gain };
  merge->assembled = lat_assemble (&merge->assembly);
  return TRUE;
}

static gboolean
analyse (LatMerge *merge, const LatMerge *earlier, LatSeries *series, const LatProgress *progress,
         GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatCanvas *canvas = &merge->canvas;

  lat_read_gain_maps (merge->frames, options->gain_map, merge->notes);
  make_shots (merge);
  if (!prepare (merge, error) || !lat_progress (progress, 0.1, error)
      || !align_shots (merge, earlier, error) || !lat_progress (progress, 0.6, error)
      || !lat_calibrate (merge->shots, merge->n_shots, merge->reference, options, &merge->response,
                         merge->notes, error)
      || !lat_merge_find_scale (merge, error))
    return FALSE;
  if (series)
    lat_merge_join_series (merge, series);

  const LatNoiseSpectrum spectrum
      = lat_fit_noise (merge->shots, merge->n_shots,
                       (gint[]){ canvas->left, canvas->top, canvas->width, canvas->height });
  match_kept_frame (merge);
  if (!lat_progress (progress, 0.8, error))
    return FALSE;
  lat_find_ghosts (merge->shots, merge->n_shots, merge->kept, options, merge->notes);

  const LatPlane *masked = merge->shots[merge->reference].ghost_mask;
  if (merge->kept != merge->reference && lat_plane_mean (masked, NULL) < 1)
    lat_note (merge->notes, _ ("What moves was taken from '%s', which shows it best."),
              merge->shots[merge->kept].frame->name);
  if (!lat_follow_strokes (merge->shots, merge->n_shots, options->strokes, canvas->overlap, error))
    return FALSE;
  frame_result (merge);
  return make_result (merge, spectrum, error);
}

static LatMerge *
new_merge (GPtrArray *frames, const LatSettings *settings, const LatMerge *earlier,
           LatSeries *series, const LatProgress *progress, GError **error)
{
  if (!lat_check_frame_count ((gint) frames->len, error))
    return NULL;

  g_autoptr (LatMerge) merge = g_atomic_rc_box_new0 (LatMerge);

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

LatMerge *
lat_merge_ref (LatMerge *merge)
{
  return g_atomic_rc_box_acquire (merge);
}

static void
clear_merge (gpointer data)
{
  LatMerge *merge = data;

  g_clear_pointer (&merge->assembly.blend, lat_blend_free);
  lat_shots_free (merge->shots, merge->n_shots);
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
