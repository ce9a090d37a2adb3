/* Reinhard, Stark, Shirley and Ferwerda, "Photographic Tone Reproduction for Digital Images",
 * 2002, eq. 2 and 4, with the estimates of Reinhard, "Parameter Estimation for Photographic Tone
 * Reproduction", 2002.  Percentiles stand in for the least and greatest luminance.  */
#include "tone/operator.h"

typedef struct
{
  gdouble key, white;
} Settings;

enum
{
  KEY,
  WHITE
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, key, "key", LAT_OR_AUTO (0.01, 1, 0.18),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("_Key"),
                   .tooltip = N_ ("Where the average falls: low for night, high for snow")),
        LAT_PARAM (DOUBLE, Settings, white, "white", LAT_OR_AUTO (1, 10000, 8),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("_White"),
                   .tooltip = N_ ("The exposed luminance that becomes white")),
        LAT_PARAM_END };

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat white = model->constants[WHITE],
               exposed = lat_min (model->constants[KEY] * lat_exp2 (stops + shift), white);

  return exposed * (1 + exposed / (white * white)) / (1 + exposed);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gfloat low = lat_scene_percentile (scene, scene->stops, 1, "low", -4),
               high = lat_scene_percentile (scene, scene->stops, 99, "high", 4);
  const gfloat lean = high - low > LAT_FLAT ? lat_clamp ((-low - high) / (high - low), -1, 1) : 0;

  model->constants[KEY]
      = settings->key != LAT_AUTO ? (gfloat) settings->key : LAT_MIDDLE_GREY * powf (4, lean);
  model->constants[WHITE] = settings->white != LAT_AUTO
                                ? (gfloat) settings->white
                                : lat_clamp (1.5f * lat_exp2 (high - low - 5), 1, 1e9f);
  lat_model_set_curve (model, scene, curve);
}

const LatOperator lat_operator_reinhard = {
  .table = { .name = "reinhard",
             .label = N_ ("Photographic"),
             .blurb = N_ ("One gentle curve for the whole picture. No halos, and soft highlights."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
