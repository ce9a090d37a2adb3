/* Hable, "Uncharted 2: HDR Lighting", 2010, with the constants of his later "Filmic Tonemapping
 * Operators".  */
#include "tone/operator.h"

typedef struct
{
  gdouble key, bias, white;
} Settings;

enum
{
  GAIN,
  WHITE
};

static const LatParam params[]
    = { LAT_KEY_PARAM (Settings),
        LAT_PARAM (DOUBLE, Settings, bias, "bias", LAT_RANGE (0.5, 8, 2), .flags = LAT_LOGARITHMIC,
                   .label = N_ ("_Bias"), .tooltip = N_ ("A factor on the light before the curve")),
        LAT_PARAM (DOUBLE, Settings, white, "white", LAT_RANGE (1, 50, 11.2),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("_White"),
                   .tooltip = N_ ("The exposed luminance that becomes white")),
        LAT_PARAM_END };

static gdouble
film (gdouble x)
{
  const gdouble shoulder = 0.15, linear = 0.50, angle = 0.10, toe = 0.20, toe_top = 0.02,
                toe_bottom = 0.30;

  return (x * (shoulder * x + angle * linear) + toe * toe_top)
             / (x * (shoulder * x + linear) + toe * toe_bottom)
         - toe_top / toe_bottom;
}

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  return (gfloat) (film (model->constants[GAIN] * lat_exp2 (stops + shift))
                   / film (model->constants[WHITE]));
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;

  model->constants[GAIN] = (gfloat) (settings->key * settings->bias);
  model->constants[WHITE] = (gfloat) settings->white;
  lat_model_set_curve (model, scene, curve);
}

const LatOperator lat_operator_hable = {
  .table = { .name = "hable",
             .label = N_ ("Filmic (Hable)"),
             .blurb = N_ ("Soft and muted, like negative film."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
