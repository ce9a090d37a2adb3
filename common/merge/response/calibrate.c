/* Fits the full camera model first, and then tests each part of it by fitting without that part.  A
 * part is kept only as far as it lowers the residual.  */
#include "merge/response/calibrate.h"

#include "merge/response/camera.h"
#include "merge/response/recover.h"

/* A part is kept in full if it removes this share of the residual, and dropped if it removes half
 * of that.  The black level needs less, since it affects few samples.  The tint needs more, since a
 * false one spoils the whole picture.  */
#define NEEDED_GAIN 0.1f
#define BLACK_NEEDED_GAIN 0.05f
#define TINT_NEEDED_GAIN 0.3f

#define WIDE_GAP_FROM 3 /* stops */
#define WIDE_GAP_TO 7

#define SHADOW_RANK 4        /* the rank of the darkest frame at which a raised black shows */
#define HIGHEST_BLACK 0.2f   /* a higher floor is haze */
#define REVEALING_SPAN 0.35f /* a narrower range of codes cannot show a curve's shape */

static gboolean
is_from_sensor (const LatShot *shots, gint n_shots)
{
  for (gint j = 0; j < n_shots; j++)
    if (shots[j].frame->origin != LAT_FROM_SENSOR)
      return FALSE;
  return TRUE;
}

static gboolean
is_gamma (const LatMergeSettings *options)
{
  return options->response == LAT_RESPONSE_GAMMA || options->response == LAT_RESPONSE_LINEAR;
}

gboolean
lat_response_is_stated (const LatMergeSettings *options)
{
  return options->response == LAT_RESPONSE_SRGB || is_gamma (options) || *options->response_file;
}

gboolean
lat_assume_response (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                     LatResponse *response, GError **error)
{
  const gboolean linear = is_from_sensor (shots, n_shots);
  gdouble curve[LAT_KNOTS];

  if (*options->response_file && !lat_response_load (response, options->response_file, error))
    return FALSE;
  if (*options->response_file && !linear)
    return TRUE;
  if (is_gamma (options) && !linear)
    lat_curve_gamma (curve, options->response == LAT_RESPONSE_GAMMA ? options->gamma : 1,
                     shots[n_shots / 2].frame->origin == LAT_FROM_LINEAR);
  else
    lat_curve_srgb (curve);
  lat_response_set (response, curve, NULL);
  return TRUE;
}

static LatCameraProblem *
problem_new (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
             const GArray *matches)
{
  LatCameraProblem *problem = g_new0 (LatCameraProblem, 1);

  problem->matches = matches;
  problem->n_frames = n_shots;
  problem->smoothness = options->lambda;
  lat_get_steps (shots, n_shots, problem->prior.steps);
  lat_curve_srgb (problem->prior.curve);
  for (gint j = 1; j < n_shots; j++)
    problem->known[j] = shots[j].step_is_known;
  return problem;
}

/* How much of the model RICH to keep in place of SIMPLE, from 0 to 1.  It rises smoothly with the
 * gain in fit, so that similar brackets get similar models.  */
static gdouble
share_kept (const gchar *part, const GArray *matches, const LatCamera *simple,
            const LatCamera *rich, gint pair, gfloat wanted)
{
  const gdouble left = lat_camera_residual (matches, rich, pair)
                       / (lat_camera_residual (matches, simple, pair) + LAT_TINY);

  return lat_smoothstep (wanted / 2, wanted, (gfloat) lat_trace (part, left > 0 ? 1 - left : 0));
}

/* Tests one PART of CAMERA.  SIMPLE lacks that part, and its PARTS are refitted.  CAMERA is then
 * moved towards SIMPLE, the further the less the part improves the fit.  */
static void
test_part (const gchar *part, const LatCameraProblem *problem, LatCameraParts parts,
           LatCamera *simple, LatCamera *camera, gfloat wanted)
{
  lat_camera_fit (problem, parts, simple);

  const gdouble share = share_kept (part, problem->matches, simple, camera, 0, wanted);
  for (gint k = 1; k < LAT_KNOTS; k++)
    camera->curve[k] = simple->curve[k] * pow (camera->curve[k] / simple->curve[k], share);
  for (gint c = 0; c < 3; c++)
    camera->black[c] = lat_mix (simple->black[c], camera->black[c], (gfloat) share);
  for (gint j = 1; j < problem->n_frames; j++)
    {
      camera->steps[j] = simple->steps[j] + share * (camera->steps[j] - simple->steps[j]);
      for (gint c = 0; c < 3; c++)
        camera->tints[j][c]
            = simple->tints[j][c] + share * (camera->tints[j][c] - simple->tints[j][c]);
    }
}

/* Tries a raised black level.  Film scans and faded picture styles have one: their shadows stay at
 * one code above 0, however short the exposure.  */
static void
try_black (const LatShot *darkest, const LatCameraProblem *problem, LatCameraParts parts,
           LatCamera *camera)
{
  LatCamera simple = *camera;

  for (gint c = 0; c < 3; c++)
    {
      const gfloat floor = darkest[0].ranked[c][SHADOW_RANK],
                   next = darkest[1].ranked[c][SHADOW_RANK];

      camera->black[c] = lat_min (floor, HIGHEST_BLACK)
                         * (1 - lat_smoothstep (1.1f, 1.4f, next / (floor + LAT_TINY)));
    }
  /* A raised black is nearly grey.  A strong colour there belongs to the scene.  */
  for (gint c = 0; c < 3; c += 2)
    camera->black[c]
        = lat_clamp (camera->black[c], camera->black[1] * 0.9f, camera->black[1] * 1.1f);
  lat_camera_fit (problem, parts, camera);
  test_part ("earned.black", problem, parts, &simple, camera, BLACK_NEEDED_GAIN);
}

/* Refits the tints to the nearly grey matches only, since in strong colours the camera's own
 * processing looks like a tint.  Each pair is tested separately, since one frame may have been shot
 * through a filter.  */
static void
test_tints (const LatCameraProblem *problem, LatCameraParts parts, LatCamera *camera)
{
  g_autoptr (GArray) greys = g_array_new (FALSE, FALSE, sizeof (LatMatch));
  g_autofree LatCameraProblem *of_greys = g_new (LatCameraProblem, 1);

  for (guint i = 0; i < problem->matches->len; i++)
    if (g_array_index (problem->matches, LatMatch, i).greyish)
      g_array_append_val (greys, g_array_index (problem->matches, LatMatch, i));
  memset (camera->tints, 0, sizeof camera->tints);
  *of_greys
      = (LatCameraProblem){ .matches = greys, .n_frames = problem->n_frames, .prior = *camera };

  LatCamera simple = *camera, rich = *camera;
  lat_camera_fit (of_greys, LAT_FIT_UNKNOWN_STEPS, &simple);
  lat_camera_fit (of_greys, LAT_FIT_UNKNOWN_STEPS | LAT_FIT_TINTS, &rich);
  for (gint j = 1; j < problem->n_frames; j++)
    {
      const gdouble share = share_kept ("earned.tint", greys, &simple, &rich, j, TINT_NEEDED_GAIN);

      for (gint c = 0; c < 3; c++)
        camera->tints[j][c] = share * rich.tints[j][c];
    }
  lat_camera_fit (problem, parts, camera);
}

/* Fits the PARTS, and a black level too if DARKEST is given.  Keeps only the parts that improve the
 * fit.  */
static LatCamera
choose_camera (const LatCameraProblem *problem, LatCameraParts parts, const LatShot *darkest)
{
  LatCamera camera = problem->prior, simple;

  if (darkest && problem->n_frames > 1)
    try_black (darkest, problem, parts, &camera);
  else
    lat_camera_fit (problem, parts, &camera);
  if (parts & LAT_FIT_TINTS)
    test_tints (problem, parts &= ~LAT_FIT_TINTS, &camera);
  if (parts & LAT_FIT_KNOWN_STEPS)
    {
      simple = camera;
      for (gint j = 1; j < problem->n_frames; j++)
        simple.steps[j] = problem->known[j] ? problem->prior.steps[j] : simple.steps[j];
      test_part ("earned.steps", problem, parts &= ~LAT_FIT_KNOWN_STEPS, &simple, &camera,
                 NEEDED_GAIN);
    }
  if (parts & LAT_FIT_CURVE)
    {
      simple = camera;
      memcpy (simple.curve, problem->prior.curve, sizeof simple.curve);
      test_part ("earned.curve", problem, parts & ~LAT_FIT_CURVE, &simple, &camera, NEEDED_GAIN);
    }
  lat_trace ("camera.residual", lat_camera_residual (problem->matches, &camera, 0));
  return camera;
}

/* Across a wide gap, frames show only the two ends of the curve, and the prior decides the rest.
 * So the prior moves from sRGB to a typical camera's curve.  That is the median of the curves of 62
 * real brackets, with a toe of 1.5 stops and a shoulder of 0.65.  */
static void
expect_typical_camera (LatCameraProblem *problem)
{
  gfloat widest = 0;

  for (gint j = 1; j < problem->n_frames; j++)
    widest = lat_max (widest, (gfloat) problem->prior.steps[j]);
  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gdouble code = k / (LAT_KNOTS - 1.0),
                    stops = 1.5f * exp (-pow (code / 0.225, 1.6)) + 0.65 * pow (code, 7);

      problem->prior.curve[k] *= exp2 (lat_smoothstep (WIDE_GAP_FROM, WIDE_GAP_TO, widest) * stops);
    }
}

static gboolean
is_recovered_by_us (const LatShot *shots, gint n_shots, const LatMergeSettings *options)
{
  return options->response == LAT_RESPONSE_AUTO && !*options->response_file
         && !is_from_sensor (shots, n_shots);
}

void
lat_calibrate_roughly (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                       LatResponse *response)
{
  if (is_from_sensor (shots, n_shots) || is_gamma (options) || *options->response_file)
    return;

  g_autoptr (GArray) matches = lat_match_ranks (shots, n_shots);
  g_autofree LatCameraProblem *problem = problem_new (shots, n_shots, options, matches);

  /* The steps stay as they are, so they fix the curve's contrast.  */
  for (gint j = 1; j < n_shots; j++)
    problem->known[j] = TRUE;

  const LatCamera camera = choose_camera (problem, LAT_FIT_CURVE, shots);
  lat_response_set (response, camera.curve, camera.black);
}

static gboolean
reveals_response (const GArray *matches, const gdouble *steps)
{
  gfloat low = 1, high = 0;

  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);

      if (steps[match->pair] > LAT_LEAST_STEP)
        {
          low = lat_min (low, match->dark);
          high = lat_max (high, match->bright);
        }
    }
  return high - low > REVEALING_SPAN;
}

static gboolean
recover_by_name (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                 LatCamera *camera)
{
  g_auto (LatSamples) samples = lat_take_samples (shots, n_shots, LAT_BLACK_CODE, camera->steps);

  if (options->response == LAT_RESPONSE_DEBEVEC)
    return lat_recover_debevec (&samples, options->samples, options->lambda, camera->curve);
  if (options->response == LAT_RESPONSE_MITSUNAGA)
    return lat_recover_mitsunaga (&samples, options->degree,
                                  options->refine_ratios && !*options->times, camera->curve);
  return lat_recover_robertson (&samples, options->robertson_rounds, camera->curve);
}

/* Gives each channel its own curve, with the steps that all channels have agreed on.  */
static void
recover_each_channel (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                      LatCamera *camera, LatResponse *response)
{
  g_autofree LatResponse *own = g_new (LatResponse, 1);

  for (gint c = 0; c < 3; c++)
    {
      g_auto (LatSamples) samples
          = lat_take_samples (shots, n_shots, LAT_BLACK_CODE, camera->steps);
      gdouble curve[LAT_KNOTS];

      lat_samples_keep_channel (&samples, c);
      if (!(options->response == LAT_RESPONSE_DEBEVEC
                ? lat_recover_debevec (&samples, options->samples, options->lambda, curve)
                : lat_recover_mitsunaga (&samples, options->degree, FALSE, curve)))
        continue;
      lat_response_set (own, curve, camera->black);
      lat_response_take_channel (response, own, c);
    }
}

gboolean
lat_calibrate (LatShot *shots, gint n_shots, gint reference, const LatMergeSettings *options,
               LatResponse *response, GString *notes, GError **error)
{
  const gboolean linear = is_from_sensor (shots, n_shots),
                 stated = linear || lat_response_is_stated (options),
                 ours = is_recovered_by_us (shots, n_shots, options);
  g_auto (LatSamples) samples = lat_take_samples (shots, n_shots, -1, NULL);
  g_autoptr (GArray) matches = lat_match_samples (&samples);
  g_autofree LatCameraProblem *problem = problem_new (shots, n_shots, options, matches);
  LatCameraParts parts = LAT_FIT_TINTS;
  gboolean any_known = FALSE;

  if (!lat_assume_response (shots, n_shots, options, response, error))
    return FALSE;
  lat_complete_matches (matches, shots, n_shots);
  for (gint j = 1; j < n_shots; j++)
    any_known |= problem->known[j];
  if (!*options->times && (stated || options->response != LAT_RESPONSE_MITSUNAGA))
    parts |= LAT_FIT_UNKNOWN_STEPS | LAT_FIT_KNOWN_STEPS;

  /* A stated curve determines the steps only if no step is known.  Otherwise a curve is fitted as
   * well, so that errors in the stated one are not blamed on the tags.  */
  if (linear || (stated && !any_known))
    for (gint k = 0; k < LAT_KNOTS; k++)
      problem->prior.curve[k] = response->knots[1][k];
  else
    parts |= LAT_FIT_CURVE;
  if (ours)
    expect_typical_camera (problem);

  LatCamera camera = choose_camera (problem, parts, ours ? shots : NULL);
  const gboolean by_name = !stated && !ours && reveals_response (matches, camera.steps)
                           && recover_by_name (shots, n_shots, options, &camera);

  if (!stated && !ours && !by_name)
    {
      lat_curve_srgb (camera.curve);
      lat_note (notes, "%s",
                _ ("The frames share too few tones to recover a response; sRGB was used."));
    }
  if (!stated)
    lat_response_set (response, camera.curve, camera.black);
  if (by_name && options->per_channel && options->response != LAT_RESPONSE_ROBERTSON)
    recover_each_channel (shots, n_shots, options, &camera, response);
  lat_set_steps (shots, n_shots, reference, camera.steps);
  lat_trace ("camera.black", 255 * camera.black[1]);
  for (gint j = 1; j < n_shots; j++)
    lat_trace ("camera.step", camera.steps[j]);
  for (gint j = 1; j < n_shots && options->even; j++)
    for (gint c = 0; c < 3; c++)
      shots[j].tint[c] = shots[j - 1].tint[c] - (gfloat) camera.tints[j][c];
  return TRUE;
}
