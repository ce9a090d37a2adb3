/* Hejl and Burgess-Dawson's fit of a film curve, from Hable, "Uncharted 2: HDR Lighting", 2010.
 * It has a gamma of 2.2 built in, which is undone.  The deepest shadows go black by design.  */
#include "tone/operator.h"

typedef struct
{
  gdouble key;
} Settings;

static const LatParam params[] = { LAT_KEY_PARAM (Settings), LAT_PARAM_END };

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat x = lat_clamp (model->constants[0] * lat_exp2 (stops + shift) - 0.004f, 0, 1e4f);

  return powf (x * (6.2f * x + 0.5f) / (x * (6.2f * x + 1.7f) + 0.06f), 2.2f);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  model->constants[0] = (gfloat) ((const Settings *) data)->key;
  lat_model_set_curve (model, scene, curve);
}

const LatOperator lat_operator_hejl = {
  .table = { .name = "hejl",
             .label = N_ ("Filmic (Hejl)"),
             .blurb = N_ ("Punchy, like slide film, with deep blacks."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
