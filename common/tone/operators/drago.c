/* Drago, Myszkowski, Annen and Chiba, "Adaptive Logarithmic Mapping for Displaying High Contrast
 * Scenes", 2003, eq. 4.  A percentile stands in for the maximum, and the paper's own gamma curve
 * is left to the display stage.  */
#include "tone/operator.h"

typedef struct
{
  gdouble bias, display_maximum;
} Settings;

enum
{
  GAIN,
  PEAK,
  EXPONENT
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, bias, "bias", LAT_RANGE (0.5, 1, 0.85), .label = N_ ("_Bias"),
                   .tooltip
                   = N_ ("Lower holds the highlights back, and gives the mid-tones more contrast")),
        LAT_PARAM (DOUBLE, Settings, display_maximum, "display-maximum", LAT_RANGE (30, 200, 100),
                   .label = N_ ("_White"),
                   .tooltip = N_ ("What the scene's peak becomes, in per cent of white")),
        LAT_PARAM_END };

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat peak = model->constants[PEAK],
               light = lat_min (model->constants[GAIN] * lat_exp2 (stops + shift), peak);

  return log1pf (light)
         / (log10f (1 + peak) * logf (2 + 8 * powf (light / peak, model->constants[EXPONENT])));
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;

  model->constants[GAIN] = (gfloat) pow (1 + settings->bias - 0.85, 5);
  /* Without a least peak, a flat picture would be white.  */
  model->constants[PEAK]
      = lat_clamp (model->constants[GAIN]
                       * lat_exp2 (lat_scene_percentile (scene, scene->stops, 99.9, "peak", 6)),
                   8, 1e12f);
  model->constants[EXPONENT] = (gfloat) (log (settings->bias) / log (0.5));
  lat_model_anchor_curve (model, scene, curve, LAT_USUAL_BRIGHTNESS, 0);
  for (gint i = 0; i < LAT_CURVE_SIZE; i++)
    model->curve[i] = lat_min (model->curve[i] * (gfloat) settings->display_maximum / 100, 1);
}

const LatOperator lat_operator_drago = {
  .table = { .name = "drago",
             .label = N_ ("Logarithmic (Drago)"),
             .blurb = N_ ("Shows a very wide range calmly, at low contrast."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
