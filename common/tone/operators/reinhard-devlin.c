/* Reinhard and Devlin, "Dynamic Range Reduction Inspired by Photoreceptor Physiology", 2005.  Light
 * is taken relative to the average, or the result would depend on exposure.  With "anchor=no" the
 * paper's final stretch is done, between percentiles; otherwise the intensity is solved for.  */
#include "tone/operator.h"

#include "base/numeric.h"

typedef struct
{
  gdouble intensity, contrast, light, chromatic;
} Settings;

enum
{
  MEAN_RED,
  MEAN_GREEN,
  MEAN_BLUE,
  LIGHT,
  CHROMATIC,
  CONTRAST,
  SHIFT,
  BLACK,
  GAIN,
  HAZE,
  CUT,
  WEIGHTS
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, intensity, "intensity", LAT_RANGE (-8, 8, 0),
                   .label = N_ ("_Brightness"), .tooltip = N_ ("The paper's overall intensity")),
        LAT_PARAM (DOUBLE, Settings, contrast, "contrast", LAT_OR_AUTO (0.3, 1, 0.6),
                   .label = N_ ("Co_mpression"),
                   .tooltip
                   = N_ ("The exponent of the response; auto takes it from the scene's key")),
        LAT_PARAM (DOUBLE, Settings, light, "light-adaptation", LAT_RANGE (0, 1, 0.5),
                   .label = N_ ("_Light adaptation"),
                   .tooltip = N_ ("0 adapts to the whole scene, 1 to each pixel")),
        LAT_PARAM (DOUBLE, Settings, chromatic, "chromatic-adaptation", LAT_RANGE (0, 1, 0),
                   .label = N_ ("Colour a_daptation"),
                   .tooltip = N_ ("Higher removes more of a colour cast")),
        LAT_PARAM_END };

LAT_VECTORISED static void
map_rgb (const LatModel *model, LatMapRows maps G_GNUC_UNUSED, LatSpan *restrict span)
{
  const gfloat *k = model->constants;
  const LatLevels levels = { k[HAZE], k[GAIN], k[CUT] };
  gfloat luminance[LAT_SPAN];

  lat_span_luminance (span, k + WEIGHTS, luminance);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      {
        const gfloat light = span->rgb[c][i],
                     adaptation = lat_mix (k[MEAN_RED + c],
                                           lat_mix (luminance[i], light, k[CHROMATIC]), k[LIGHT]);
        const gfloat response
            = light / (light + lat_exp2 (k[CONTRAST] * (lat_log2 (adaptation) - k[SHIFT])));

        span->rgb[c][i] = lat_min (lat_levels_apply (&levels, response - k[BLACK]), 1);
      }
}

#define N_SAMPLE_SPANS 16

typedef struct
{
  LatModel *model;
  LatSceneRange range;
  LatSpan samples[N_SAMPLE_SPANS];
  gfloat luminance[N_SAMPLE_SPANS * LAT_SPAN];
} Trial;

/* Samples the counted pixels evenly.  With automatic exposure off, all samples are middle grey.  */
static void
take_samples (Trial *trial, const LatScene *scene)
{
  const gsize size = lat_plane_size (scene->stops);

  for (gint n = 0; n < N_SAMPLE_SPANS * LAT_SPAN; n++)
    {
      LatSpan *span = &trial->samples[n / LAT_SPAN];
      const gsize i = (gsize) (fmod (n * 0.6180339887, 1) * (gdouble) size);

      if (n % LAT_SPAN > 0 && scene->counted->data[i] == 0)
        continue;
      for (gint c = 0; c < 3; c++)
        span->rgb[c][span->count] = scene->meter->automatic ? scene->rgb[c]->data[i] : 1;
      span->count++;
    }
}

/* Fills the trial's luminances, and returns how many there are.  */
static gsize
try_shift (Trial *trial, gfloat shift)
{
  gsize count = 0;

  trial->model->constants[SHIFT] = shift;
  for (gint n = 0; n < N_SAMPLE_SPANS; n++)
    {
      LatSpan span = trial->samples[n];

      map_rgb (trial->model, NULL, &span);
      lat_span_luminance (&span, trial->model->constants + WEIGHTS, trial->luminance + count);
      count += span.count;
    }
  return count;
}

static LatLevels
levels_of (Trial *trial, gsize count)
{
  const gfloat low = lat_select (trial->luminance, count, LAT_BLACK_PERCENT),
               middle = lat_select (trial->luminance, count, 50);

  return lat_levels_for (&trial->range, low, middle,
                         lat_select (trial->luminance, count, LAT_WHITE_PERCENT));
}

static gfloat
brightness_at (gconstpointer data, gfloat shift)
{
  Trial *trial = (Trial *) data;
  const gsize count = try_shift (trial, shift);
  const LatLevels levels = levels_of (trial, count);
  gdouble sum = 0;

  for (gsize i = 0; i < count; i++)
    sum += lat_encode (lat_min (lat_levels_apply (&levels, trial->luminance[i]), 1));
  return (gfloat) (sum / (gdouble) count);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gfloat low = lat_scene_percentile (scene, scene->stops, 1, "low", -4),
               high = lat_scene_percentile (scene, scene->stops, 99, "high", 4);
  const gfloat intensity = (gfloat) (settings->intensity / G_LN2),
               key = high - low > LAT_FLAT ? lat_clamp (high / (high - low), 0, 1) : 0.5f;
  gfloat *k = model->constants;
  Trial trial = { .model = model, .range = lat_scene_range (scene) };

  for (gint c = 0; c < 3; c++)
    k[MEAN_RED + c] = lat_mix (
        1,
        lat_exp2 (lat_meter_read_nth (scene->meter, "mean", c,
                                      lat_log2 (lat_plane_mean (scene->rgb[c], scene->counted)))),
        (gfloat) settings->chromatic);
  k[LIGHT] = (gfloat) settings->light;
  k[CHROMATIC] = (gfloat) settings->chromatic;
  k[CONTRAST] = settings->contrast != LAT_AUTO ? (gfloat) settings->contrast
                                               : 0.3f + 0.7f * powf (key, 1.4f);
  k[GAIN] = 1;
  lat_space_luminance (lat_srgb (), k + WEIGHTS);
  take_samples (&trial, scene);
  model->map_rgb = map_rgb;
  if (scene->settings->anchor)
    {
      const gfloat shift
          = lat_meter_read (scene->meter, "anchor",
                            lat_solve_shift (brightness_at, &trial, LAT_USUAL_BRIGHTNESS), NAN);
      const LatLevels levels
          = lat_levels_read (scene->meter, levels_of (&trial, try_shift (&trial, shift)));

      k[SHIFT] = shift + intensity + (gfloat) scene->settings->exposure / k[CONTRAST];
      k[HAZE] = levels.haze;
      k[GAIN] = levels.gain;
      k[CUT] = levels.black;
      return;
    }

  const gsize count = try_shift (&trial, intensity);
  const gfloat black
      = lat_meter_read (scene->meter, "black", lat_select (trial.luminance, count, 0), 0),
      white = lat_meter_read (scene->meter, "white", lat_select (trial.luminance, count, 99.9), 1);
  k[BLACK] = white - black > LAT_FLAT ? black : 0;
  k[GAIN]
      = (gfloat) exp2 (scene->settings->exposure) / (white - black > LAT_FLAT ? white - black : 1);
}

const LatOperator lat_operator_reinhard_devlin = {
  .table = { .name = "reinhard-devlin",
             .label = N_ ("Photoreceptor"),
             .blurb = N_ ("Mild and even, as the eye adapts. It can remove a colour cast."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
