/* Banic and Loncaric, "Flash and Storm: Fast and Highly Practical Tone Mapping Based on
 * Naka-Rushton Equation", 2018.  Their last stage, which scales the result to a set mean, is done
 * with a shoulder here, so that it clips nothing.  */
#include "tone/operator.h"

typedef struct
{
  gdouble a;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, a, "a", LAT_RANGE (1, 100, 10), .flags = LAT_LOGARITHMIC,
                   .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("How many times the average becomes half of white")),
        LAT_PARAM_END };

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  return lat_lift (1 / (1 + model->constants[0] * lat_exp2 (-stops)), shift);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  model->constants[0] = (gfloat) ((const Settings *) data)->a;
  lat_model_anchor_curve (model, scene, curve, 0.43f, 0);
}

const LatOperator lat_operator_flash = {
  .table = { .name = "flash",
             .label = N_ ("Flash"),
             .blurb = N_ ("A quick curve that keeps bright colours saturated."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .by_value = TRUE,
  .colour = LAT_COLOUR_RATIO,
};
