/* Troy Sobotka's AgX, in Benjamin Wrensch's polynomial fit.  Its result is display-encoded with a
 * gamma of 2.2, which is undone.  */
#include "tone/operator.h"

#define LOWEST_STOPS (-12.47393f)
#define RANGE_STOPS 16.5f

typedef struct
{
  gdouble key;
} Settings;

static const LatParam params[] = { LAT_KEY_PARAM (Settings), LAT_PARAM_END };

LAT_VECTORISED static void
map_rgb (const LatModel *model, LatMapRows maps G_GNUC_UNUSED, LatSpan *span)
{
  static const gfloat inset[9] = { 0.842479f, 0.078434f, 0.079224f, 0.042328f, 0.878469f,
                                   0.079166f, 0.042376f, 0.078434f, 0.879143f };
  static const gfloat outset[9] = { 1.196879f,  -0.098021f, -0.099030f, -0.052897f, 1.151903f,
                                    -0.098961f, -0.052972f, -0.098043f, 1.151074f };
  const gfloat shift = model->constants[0];

  lat_span_transform (span, inset);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      {
        const gfloat x
            = lat_clamp ((lat_log2 (span->rgb[c][i]) + shift - LOWEST_STOPS) / RANGE_STOPS, 0, 1);

        span->rgb[c][i]
            = (((((15.5f * x - 40.14f) * x + 31.96f) * x - 6.868f) * x + 0.4298f) * x + 0.1191f) * x
              - 0.00232f;
      }
  lat_span_transform (span, outset);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] = span->rgb[c][i] > 1e-9f ? lat_pow (lat_min (span->rgb[c][i], 1), 2.2f) : 0;
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  model->constants[0]
      = (gfloat) (log2 (((const Settings *) data)->key) + scene->settings->exposure);
  model->map_rgb = map_rgb;
}

const LatOperator lat_operator_agx = {
  .table
  = { .name = "agx",
      .label = N_ ("AgX"),
      .blurb = N_ ("For neon, fire and stage light: intense colours fade smoothly to white."),
      .params = params,
      .size = sizeof (Settings) },
  .analyse = analyse,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
