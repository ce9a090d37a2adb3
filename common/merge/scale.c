#include "merge/scale.h"

#include "merge/response/calibrate.h"

/* A reflected-light meter puts middle grey at 12.5 N^2 / (t ISO) cd/m2 (ISO 2720).  */
#define GREY_CANDELA_SECONDS (12.5 * 64 / 100)
#define ABSOLUTE_CANDELAS 100.0

#define SAME_STEP_STOPS 0.2 /* closer steps in a series are taken to be equal */

gboolean
lat_merge_find_scale (LatMerge *merge, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const LatFrame *reference = merge->shots[merge->reference].frame;
  const gboolean stated = lat_response_is_stated (options) && !*options->response_file;

  /* A recovered curve is scaled so that middle grey stays where the camera put it.  */
  merge->gain = reference->unit
                * (stated ? 1
                          : LAT_MIDDLE_GREY
                                / lat_max (lat_response_light (&merge->response, 1,
                                                               lat_encode (LAT_MIDDLE_GREY)),
                                           1e-3f));

  const gdouble candelas = GREY_CANDELA_SECONDS / LAT_MIDDLE_GREY * exp2 (-merge->exposure.stops);
  /* A missing ISO can be assumed to be 100, but a missing aperture cannot be guessed.  */
  const gboolean metered = merge->exposure.is_time && !isnan (candelas) && !*options->times
                           && lat_merge_tagged_shot (merge)->frame->tags.aperture > 0;
  if (options->result == LAT_RESULT_FUSION)
    return TRUE;
  merge->candelas = metered ? candelas : 0;
  if (options->scale != LAT_SCALE_ABSOLUTE)
    return TRUE;
  if (isnan (merge->exposure.stops))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("'scale=absolute' needs exposure tags, or the option 'times'."));
  merge->gain *= (gfloat) (merge->exposure.is_time ? candelas / ABSOLUTE_CANDELAS
                                                   : exp2 (-merge->exposure.stops));
  merge->candelas = metered ? ABSOLUTE_CANDELAS : 0;
  return TRUE;
}

static void
lead_series (const LatMerge *merge, LatSeries *series)
{
  *series = (LatSeries){
    merge->response,       merge->n_shots,
    merge->reference,      { 0 },
    merge->exposure.stops, merge->gain / merge->shots[merge->reference].frame->unit,
    merge->candelas
  };
  for (gint j = 0; j < merge->n_shots; j++)
    series->stops[j] = merge->shots[j].stops;
}

/* Gives MERGE the response and the scale of SERIES.  Without tags, brackets of equal length are
 * assumed to have equal exposures.  */
static void
follow_series (LatMerge *merge, const LatSeries *series)
{
  const gboolean same_length = merge->n_shots == series->n_shots;
  gdouble apart = merge->exposure.stops - series->reference_stops;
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

void
lat_merge_join_series (LatMerge *merge, LatSeries *series)
{
  if (series->n_shots > 0)
    follow_series (merge, series);
  else
    lead_series (merge, series);
}
