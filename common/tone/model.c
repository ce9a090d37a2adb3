/* The stages that operators are built from.  */
#include "tone/operator.h"

#include "image/edge-aware.h"

#define GUIDE_EPSILON 0.25f /* detail under half a stop keeps its contrast */
#define WHITE (LAT_MAX_CONSTANTS - 1)
#define N_BINS 513

/* The spread of the average scene that stands in when automatic exposure is off.  */
#define NOMINAL_DEVIATION 2.0f

#define WHITE_PERCENT 99.5 /* the papers' usual cut */

void
lat_model_set_target (LatModel *model, const LatScene *scene, const LatPlane *target)
{
  g_autoptr (LatPlane) gain = lat_plane_copy (target);

  lat_plane_add (gain, -1, scene->stops);
  g_clear_pointer (&model->slope, lat_plane_free);
  g_clear_pointer (&model->offset, lat_plane_free);
  if (scene->exact)
    model->offset = g_steal_pointer (&gain);
  else
    lat_guided_fit (scene->stops, gain, 1, GUIDE_EPSILON, &model->slope, &model->offset);
}

void
lat_model_set_solution (LatModel *model, const LatScene *scene, const LatPlane *solution)
{
  if (!scene->exact)
    {
      lat_guided_fit (scene->stops, solution, 1, GUIDE_EPSILON / 100, &model->maps[0],
                      &model->maps[1]);
      return;
    }
  model->maps[0] = lat_plane_new_filled (solution->width, solution->height, 0);
  model->maps[1] = lat_plane_copy (solution);
}

void
lat_model_read_maps (const LatModel *model, const LatSpan *place, gboolean wrap,
                     gfloat (*maps)[LAT_SPAN])
{
  for (gint k = 0; k < LAT_MAX_MAPS && model->maps[k]; k++)
    lat_span_sample (place, model->maps[k], wrap, maps[k]);
}

LAT_VECTORISED void
lat_model_apply_gain (const LatModel *model, const LatSpan *place, gboolean wrap, gfloat floor,
                      LatMapRows maps, gfloat *restrict stops)
{
  gfloat sampled[LAT_SPAN];

  if (model->slope)
    {
      lat_span_sample (place, model->slope, wrap, sampled);
      for (gint i = 0; i < place->count; i++)
        stops[i] += sampled[i] * lat_clamp (stops[i], floor, LAT_WIDEST_STOPS);
    }
  if (model->offset)
    {
      lat_span_sample (place, model->offset, wrap, sampled);
      for (gint i = 0; i < place->count; i++)
        stops[i] += sampled[i];
    }
  if (model->shade)
    model->shade (model, maps, stops, place->count);
}

LatPlane *
lat_model_probe (const LatModel *model, const LatScene *scene)
{
  LatPlane *stops = lat_plane_copy (scene->stops);
  LatSpan place = { .width = stops->width, .height = stops->height };
  gfloat maps[LAT_MAX_MAPS][LAT_SPAN];

  for (place.y = 0; place.y < stops->height; place.y++)
    for (place.x = 0; place.x < stops->width; place.x += LAT_SPAN)
      {
        place.count = MIN (stops->width - place.x, LAT_SPAN);
        lat_model_read_maps (model, &place, FALSE, maps);
        lat_model_apply_gain (model, &place, FALSE, scene->floor, (LatMapRows) maps,
                              lat_plane_row (stops, place.y) + place.x);
      }
  return stops;
}

static void
tabulate (LatModel *model, LatCurve curve, gfloat shift, const LatLevels *levels)
{
  for (gint i = 0; i < LAT_CURVE_SIZE; i++)
    model->curve[i]
        = lat_clamp (lat_levels_apply (levels, curve (model, lat_curve_stops (i), shift)), 0, 1);
}

void
lat_model_set_curve (LatModel *model, const LatScene *scene, LatCurve curve)
{
  tabulate (model, curve, (gfloat) scene->settings->exposure, &(LatLevels){ 0, 1, 0 });
}

gfloat
lat_solve_shift (gfloat (*brightness_at) (gconstpointer data, gfloat shift), gconstpointer data,
                 gfloat brightness)
{
  gfloat low = -16, high = 16;

  for (gint iteration = 0; iteration < 18; iteration++)
    *(brightness_at (data, (low + high) / 2) < brightness ? &low : &high) = (low + high) / 2;
  return (low + high) / 2;
}

typedef struct
{
  const LatModel *model;
  LatCurve curve;
  gdouble counts[N_BINS], sums[N_BINS];
  LatSceneRange range;
  gfloat percentiles[3]; /* the stops that are to be black, of the median, and to be white */
} Anchoring;

static void
count_stops (Anchoring *job, gfloat stops, gdouble weight)
{
  const gint bin = (gint) lat_clamp (
      lat_curve_position (stops) * (N_BINS - 1) / (LAT_CURVE_SIZE - 1), 0, N_BINS - 1);

  job->counts[bin] += weight;
  job->sums[bin] += weight * stops;
}

static LatLevels
levels_at (const Anchoring *job, gfloat shift)
{
  return lat_levels_for (&job->range, job->curve (job->model, job->percentiles[0], shift),
                         job->curve (job->model, job->percentiles[1], shift),
                         job->curve (job->model, job->percentiles[2], shift));
}

static gfloat
mean_code (gconstpointer data, gfloat shift)
{
  const Anchoring *job = data;
  const LatLevels levels = levels_at (job, shift);
  gdouble sum = 0, total = 0;

  for (gint bin = 0; bin < N_BINS; bin++)
    if (job->counts[bin] > 0)
      {
        sum += job->counts[bin]
               * lat_encode (lat_clamp (
                   lat_levels_apply (
                       &levels, job->curve (job->model,
                                            (gfloat) (job->sums[bin] / job->counts[bin]), shift)),
                   0, 1));
        total += job->counts[bin];
      }
  return total > 0 ? (gfloat) (sum / total) : 0;
}

void
lat_model_anchor_curve (LatModel *model, const LatScene *scene, LatCurve curve, gfloat brightness,
                        gfloat unanchored)
{
  static const gdouble percents[] = { LAT_BLACK_PERCENT, 50, LAT_WHITE_PERCENT };
  LatLevels levels = { 0, 1, 0 };
  gfloat shift = unanchored;

  if (scene->settings->anchor)
    {
      g_autofree Anchoring *job = g_new0 (Anchoring, 1);
      g_autoptr (LatPlane) stops = lat_model_probe (model, scene);

      job->model = model;
      job->curve = curve;
      job->range = lat_scene_range (scene);
      for (gint k = 0; k < 3; k++)
        job->percentiles[k] = scene->meter->automatic
                                  ? lat_plane_percentile (stops, scene->counted, percents[k])
                                  : 0;
      if (scene->meter->automatic)
        LAT_EACH (i, stops)
          count_stops (job, stops->data[i], scene->counted->data[i]);
      else
        for (gint k = -30; k <= 30; k++)
          count_stops (job, 0.1f * (gfloat) k * NOMINAL_DEVIATION, lat_bell (0.1f * (gfloat) k));
      shift = lat_meter_read (scene->meter, "anchor", lat_solve_shift (mean_code, job, brightness),
                              NAN);
      levels = lat_levels_read (scene->meter, levels_at (job, shift));
    }
  tabulate (model, curve, shift + (gfloat) scene->settings->exposure, &levels);
}

/* Reinhard's curve, which takes WHITE to 1.  */
static gfloat
shoulder (gfloat light, gfloat white)
{
  const gfloat held = lat_min (light, lat_max (white, 1));

  return held * (1 + held / lat_square (lat_clamp (white, 1, 1e9f))) / (1 + held);
}

gfloat
lat_lift (gfloat display, gfloat shift)
{
  return shoulder (display * lat_exp2 (shift), lat_exp2 (shift));
}

static gfloat
finishing_curve (const LatModel *model, gfloat stops, gfloat shift)
{
  return shoulder (lat_exp2 (stops + shift), lat_exp2 (model->constants[WHITE] + shift));
}

static gfloat
linear_curve (const LatModel *model, gfloat stops, gfloat shift)
{
  return lat_exp2 (stops + shift - model->constants[WHITE]);
}

void
lat_model_finish (LatModel *model, const LatScene *scene, const LatPlane *target, gfloat white)
{
  if (!scene->settings->anchor)
    {
      lat_model_set_target (model, scene, target);
      model->constants[WHITE]
          = isnan (white) ? lat_scene_percentile (scene, target, WHITE_PERCENT, "white", 2.5f)
                          : white;
      lat_model_set_curve (model, scene, linear_curve);
      return;
    }

  /* Many operators' solutions are defined only up to a constant.  Choose the one that keeps the
   * scene's mean.  */
  g_autoptr (LatPlane) centred = lat_plane_copy (target);
  lat_plane_scale (centred, 1,
                   lat_meter_read (scene->meter, "level",
                                   lat_plane_mean (scene->stops, scene->counted)
                                       - lat_plane_mean (target, scene->counted),
                                   NAN));
  lat_model_set_target (model, scene, centred);
  model->constants[WHITE] = lat_scene_percentile (scene, centred, WHITE_PERCENT, "white", 4);
  lat_model_anchor_curve (model, scene, finishing_curve, LAT_USUAL_BRIGHTNESS, 0);
}

void
lat_limit_range (LatPlane *target, const LatScene *scene, gdouble tail, gfloat stops)
{
  const gfloat range = lat_plane_percentile (target, scene->counted, 100 - tail)
                       - lat_plane_percentile (target, scene->counted, tail);

  lat_plane_scale (target, lat_meter_read (scene->meter, "fit", stops / lat_max (range, stops), 1),
                   0);
}
