/* Hable, "Uncharted 2: HDR Lighting", 2010, and his later "Filmic Tonemapping Operators".  */
#include "tone/operator.h"

typedef struct
{
  gdouble key, bias, white;
  gint set;
  gdouble letters[6]; /* A to F, or LAT_AUTO for the set's */
} Settings;

enum
{
  GAIN,
  WHITE,
  LETTERS
};

static const LatChoice sets[] = { { "later", N_ ("The later set") },
                                  { "first", N_ ("The first published") },
                                  { NULL, NULL } };
static const gdouble published[][6]
    = { { 0.15, 0.50, 0.10, 0.20, 0.02, 0.30 }, { 0.22, 0.30, 0.10, 0.20, 0.01, 0.30 } };

#define LETTER(index, key, least, most, usual, label_)                                             \
  LAT_PARAM (DOUBLE, Settings, letters[index], key, LAT_OR_AUTO (least, most, usual),              \
             .flags = LAT_ADVANCED, .label = (label_),                                             \
             .tooltip = N_ ("A constant of the curve; auto takes the set's"))

static const LatParam params[]
    = { LAT_KEY_PARAM (Settings),
        LAT_PARAM (DOUBLE, Settings, bias, "bias", LAT_RANGE (0.5, 8, 2), .flags = LAT_LOGARITHMIC,
                   .label = N_ ("_Bias"), .tooltip = N_ ("A factor on the light before the curve")),
        LAT_PARAM (DOUBLE, Settings, white, "white", LAT_RANGE (1, 50, 11.2),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("_White"),
                   .tooltip = N_ ("The exposed luminance that becomes white")),
        LAT_PARAM (CHOICE, Settings, set, "constants", .choices = sets, .label = N_ ("Constants"),
                   .tooltip = N_ ("The first set is brighter, with more contrast")),
        LETTER (0, "a", 0.01, 1, 0.15, N_ ("Shoulder (A)")),
        LETTER (1, "b", 0.05, 1, 0.5, N_ ("Linear strength (B)")),
        LETTER (2, "c", 0.01, 1, 0.1, N_ ("Linear angle (C)")),
        LETTER (3, "d", 0.01, 1, 0.2, N_ ("Toe strength (D)")),
        LETTER (4, "e", 0, 0.1, 0.02, N_ ("Toe numerator (E)")),
        LETTER (5, "f", 0.15, 1, 0.3, N_ ("Toe denominator (F)")),
        LAT_PARAM_END };

static gdouble
film (const LatModel *model, gdouble x)
{
  const gfloat *k = model->constants + LETTERS;
  const gdouble shoulder = k[0], linear = k[1], angle = k[2], toe = k[3], toe_top = k[4],
                toe_bottom = k[5];

  return (x * (shoulder * x + angle * linear) + toe * toe_top)
             / (x * (shoulder * x + linear) + toe * toe_bottom)
         - toe_top / toe_bottom;
}

static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  return (gfloat) (film (model, model->constants[GAIN] * lat_exp2 (stops + shift))
                   / fmax (film (model, model->constants[WHITE]), 1e-4));
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;

  model->constants[GAIN] = (gfloat) (settings->key * settings->bias);
  model->constants[WHITE] = (gfloat) settings->white;
  for (gint k = 0; k < 6; k++)
    model->constants[LETTERS + k]
        = (gfloat) (settings->letters[k] != LAT_AUTO ? settings->letters[k]
                                                     : published[settings->set][k]);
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
