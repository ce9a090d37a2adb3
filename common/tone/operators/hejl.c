/* Hejl and Burgess-Dawson's fit of a film curve, from Hable, "Uncharted 2: HDR Lighting", 2010.
 * It has a gamma of 2.2 built in, which is undone.  The deepest shadows go black by design.  */
#include "tone/operator.h"

typedef struct
{
  gdouble key, black, a, b, c, d;
} Settings;

#define CONSTANT(field, least, most, usual, label_)                                                \
  LAT_PARAM (                                                                                      \
      DOUBLE, Settings, field, #field, LAT_RANGE (least, most, usual), .flags = LAT_ADVANCED,      \
      .label = (label_),                                                                           \
      .tooltip                                                                                     \
      = N_ ("A constant of x (a x + b) / (x (a x + c) + d), where x is the light less the black"))

static const LatParam params[] = { LAT_KEY_PARAM (Settings),
                                   CONSTANT (black, 0, 0.05, 0.004, N_ ("Black")),
                                   CONSTANT (a, 1, 20, 6.2, N_ ("Shoulder (a)")),
                                   CONSTANT (b, 0, 2, 0.5, N_ ("Lift (b)")),
                                   CONSTANT (c, 0.5, 5, 1.7, N_ ("Middle (c)")),
                                   CONSTANT (d, 0.005, 0.5, 0.06, N_ ("Toe (d)")),
                                   LAT_PARAM_END };

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const Settings *k = model->state;
  const gdouble x = CLAMP (k->key * lat_exp2 (stops + shift) - k->black, 0, 1e4);

  return (gfloat) pow (x * (k->a * x + k->b) / (x * (k->a * x + k->c) + k->d), 2.2);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  model->state = data;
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
