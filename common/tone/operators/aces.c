/* Stephen Hill's fit of the ACES reference rendering and sRGB output transforms.  */
#include "tone/operator.h"

typedef struct
{
  gdouble key;
} Settings;

static const LatParam params[] = { LAT_KEY_PARAM (Settings), LAT_PARAM_END };

LAT_VECTORISED static void
map_rgb (const LatModel *model, LatMapRows maps G_GNUC_UNUSED, LatSpan *span)
{
  static const gfloat in[9] = { 0.59719f, 0.35458f, 0.04823f, 0.07600f, 0.90834f,
                                0.01566f, 0.02840f, 0.13383f, 0.83777f };
  static const gfloat out[9] = { 1.60475f,  -0.53108f, -0.07367f, -0.10208f, 1.10813f,
                                 -0.00605f, -0.00327f, -0.07276f, 1.07602f };
  const gfloat gain = model->constants[0];

  lat_span_transform (span, in);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      {
        const gfloat v = lat_min (span->rgb[c][i] * gain, 1e4f);

        span->rgb[c][i] = (v * (v + 0.0245786f) - 0.000090537f)
                          / (v * (0.983729f * v + 0.4329510f) + 0.238081f);
      }
  lat_span_transform (span, out);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] = lat_clamp (span->rgb[c][i], 0, 1);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  model->constants[0]
      = (gfloat) (((const Settings *) data)->key * exp2 (scene->settings->exposure) / 0.6);
  model->map_rgb = map_rgb;
}

const LatOperator lat_operator_aces = {
  .table = { .name = "aces",
             .label = N_ ("ACES"),
             .blurb = N_ ("The cinema look: strong contrast and rich colour."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
