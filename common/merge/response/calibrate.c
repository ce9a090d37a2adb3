/* The response and the exact exposures, from what the frames say about each other.  */
#include "merge/response/matches.h"

#include "base/numeric.h"

/* A smaller disagreement with the tags is within what the pixels can measure.  */
#define SIGNIFICANT_STOPS 0.025

#define REVEALING_SPAN 0.35f /* of codes: fewer do not show a curve's shape */
#define LEAST_EXPONENT 0.6   /* by which a guess at the contrast may rescale the steps */
#define MOST_EXPONENT 1.2

static gboolean
reveals_response (const GArray *matches, const gdouble *steps)
{
  gfloat low = 1, high = 0;

  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);

      if (steps[match->step] > LAT_LEAST_STEP)
        {
          low = lat_min (low, match->dark);
          high = lat_max (high, match->bright);
        }
    }
  return lat_trace ("response.span", high - low) > REVEALING_SPAN;
}

/* The weighted median of what the matches of STEP say under CURVE, or NaN if they are too few.  */
static gdouble
measure_step (const GArray *matches, gint step, const gdouble *curve)
{
  g_autoptr (GArray) votes = g_array_new (FALSE, FALSE, sizeof (gfloat));
  gfloat table[LAT_KNOTS];
  gdouble total = 0, due = 0;
  gint n_matches = 0;

  for (gint k = 0; k < LAT_KNOTS; k++)
    table[k] = (gfloat) curve[k];
  for (guint i = 0; i < matches->len; i++)
    if (g_array_index (matches, LatMatch, i).step == step)
      {
        total += g_array_index (matches, LatMatch, i).weight;
        n_matches++;
      }
  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);

      if (match->step != step)
        continue;

      const gfloat stops
          = lat_log2 (lat_lookup (table, LAT_KNOTS, match->bright * (LAT_KNOTS - 1)))
            - lat_log2 (lat_lookup (table, LAT_KNOTS, match->dark * (LAT_KNOTS - 1)));
      due += 1000 * match->weight / total;
      while (votes->len < due)
        g_array_append_val (votes, stops);
    }
  return n_matches >= 10 ? lat_select ((gfloat *) votes->data, votes->len, 50) : NAN;
}

/* Marked times are rounded and shutters inexact.  Pixels cannot tell a steeper curve from wider
 * steps, so the known steps, or failing those all, keep their sum.  */
static void
refine_steps (const LatMerge *merge, const GArray *matches, const gdouble *curve,
              const gdouble *first, gdouble *steps)
{
  gdouble measured[LAT_MAX_FRAMES], spans[2] = { 0 }, measured_spans[2] = { 0 };

  for (gint j = 1; j < merge->n_shots; j++)
    {
      measured[j] = lat_trace ("response.step", measure_step (matches, j, curve));
      for (gint known = 0; !isnan (measured[j]) && known <= merge->shots[j].step_is_known; known++)
        {
          spans[known] += first[j];
          measured_spans[known] += measured[j];
        }
    }

  const gint held = spans[1] > 0.5;
  const gdouble scale
      = measured_spans[held] > LAT_LEAST_STEP ? spans[held] / measured_spans[held] : 1;
  /* Pixels that deny a known step are of something that moved.  */
  const gboolean credible = !held || measured_spans[held] > LAT_LEAST_STEP;
  lat_trace ("response.scale", scale);
  for (gint j = 1; credible && j < merge->n_shots; j++)
    steps[j] = fabs (scale * measured[j] - first[j]) > SIGNIFICANT_STOPS ? scale * measured[j]
                                                                         : first[j];
}

static void
get_steps (const LatMerge *merge, gdouble *steps)
{
  steps[0] = 0;
  for (gint j = 1; j < merge->n_shots; j++)
    steps[j] = merge->shots[j].stops - merge->shots[j - 1].stops;
}

static gboolean
is_from_sensor (const LatMerge *merge)
{
  for (gint j = 0; j < merge->n_shots; j++)
    if (merge->shots[j].frame->origin != LAT_FROM_SENSOR)
      return FALSE;
  return TRUE;
}

/* With no step known, a steeper curve and wider steps fit equally well.  Cameras add contrast to
 * the shadows and take it from the highlights; between these two codes they are close to sRGB.  */
static void
settle_contrast (const LatMerge *merge, const GArray *matches, gdouble *steps, gdouble *curve)
{
  const gint from = 107, to = 199;
  gboolean reached = FALSE;

  for (gint j = 1; j < merge->n_shots; j++)
    if (merge->shots[j].step_is_known && steps[j] > LAT_LEAST_STEP)
      return;
  for (guint i = 0; i < matches->len; i++)
    reached |= g_array_index (matches, LatMatch, i).bright * 255 > (gfloat) to;
  if (!reached || !(curve[to] > curve[from]))
    return;

  const gdouble exponent
      = fmin (fmax (logf (lat_decode ((gfloat) to / 255) / lat_decode ((gfloat) from / 255))
                        / log (curve[to] / curve[from]),
                    LEAST_EXPONENT),
              MOST_EXPONENT);
  for (gint j = 1; j < merge->n_shots; j++)
    steps[j] *= exponent;
  for (gint k = 0; k < LAT_KNOTS; k++)
    curve[k] = pow (curve[k], exponent);
}

static gboolean
is_stated (const LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);

  return options->response >= LAT_RESPONSE_SRGB || *options->response_file;
}

gboolean
lat_assume_response (LatMerge *merge, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  gdouble curve[LAT_KNOTS];

  if (*options->response_file
      && !lat_response_load (&merge->response, options->response_file, error))
    return FALSE;
  if (*options->response_file && !is_from_sensor (merge))
    return TRUE;
  if (options->response > LAT_RESPONSE_SRGB && !is_from_sensor (merge))
    lat_curve_gamma (curve, options->response == LAT_RESPONSE_GAMMA ? options->gamma : 1,
                     merge->shots[merge->reference].frame->origin == LAT_FROM_LINEAR);
  else
    lat_curve_srgb (curve);
  lat_response_set (&merge->response, curve, NULL);
  return TRUE;
}

/* Fits CURVE, or leaves it at sRGB, and refines STEPS in turn with it.  */
static void
fit_together (const LatMerge *merge, const GArray *matches, gboolean refine, gdouble *steps,
              gdouble *curve)
{
  gdouble first[LAT_MAX_FRAMES];
  gboolean any_known = FALSE;

  for (gint j = 1; j < merge->n_shots; j++)
    any_known |= merge->shots[j].step_is_known;
  get_steps (merge, first);
  get_steps (merge, steps);
  for (gint left = refine ? 4 : 0; left >= 0; left--)
    {
      if (is_stated (merge) && !any_known)
        for (gint k = 0; k < LAT_KNOTS; k++)
          curve[k] = merge->response.knots[1][k];
      else if (is_from_sensor (merge) || !reveals_response (matches, steps)
               || !lat_recover_robustly (matches, steps, lat_merge_options (merge)->lambda, curve))
        lat_curve_srgb (curve);
      if (left > 0)
        refine_steps (merge, matches, curve, first, steps);
    }
  if (refine && !is_stated (merge))
    settle_contrast (merge, matches, steps, curve);
}

void
lat_calibrate_roughly (LatMerge *merge)
{
  g_autoptr (GArray) matches = lat_match_ranks (merge);
  gdouble steps[LAT_MAX_FRAMES], curve[LAT_KNOTS];

  if (is_stated (merge) && lat_merge_options (merge)->response != LAT_RESPONSE_SRGB)
    return;
  fit_together (merge, matches, FALSE, steps, curve);
  lat_response_set (&merge->response, curve, merge->black);
}

static gboolean
recover_by_name (const LatMerge *merge, const LatSamples *samples, gdouble *curve)
{
  const LatMergeSettings *options = lat_merge_options (merge);

  if (options->response == LAT_RESPONSE_DEBEVEC)
    return lat_recover_debevec (samples, options->samples, options->lambda, curve);
  if (options->response == LAT_RESPONSE_MITSUNAGA)
    return lat_recover_mitsunaga (samples, options->degree,
                                  options->refine_ratios && !*options->times, curve);
  return lat_recover_robertson (samples, options->robertson_rounds, curve);
}

gboolean
lat_calibrate (LatMerge *merge, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatResponseMethod method = is_from_sensor (merge) ? LAT_RESPONSE_SRGB : options->response;
  gdouble steps[LAT_MAX_FRAMES], curve[LAT_KNOTS];

  get_steps (merge, steps);

  const LatSamples samples = lat_take_samples (merge, steps);
  g_autofree gfloat *sampled_codes = samples.codes;
  g_autoptr (GArray) matches = lat_match_samples (&samples);

  fit_together (merge, matches, !*options->times && method != LAT_RESPONSE_MITSUNAGA, steps, curve);
  if (method != LAT_RESPONSE_AUTO && method < LAT_RESPONSE_SRGB
      && !(reveals_response (matches, steps) && recover_by_name (merge, &samples, curve)))
    {
      lat_curve_srgb (curve);
      lat_note (merge->notes, "%s",
                _ ("The frames share too few tones to recover a response; sRGB was used."));
    }
  lat_set_steps (merge, steps);
  if (is_stated (merge) || is_from_sensor (merge))
    return lat_assume_response (merge, error);
  lat_response_set (&merge->response, curve, merge->black);
  return TRUE;
}
