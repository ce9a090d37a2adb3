/* Banic and Loncaric, "Flash and Storm", 2018: the mean of Flash's curve about the geometric means
 * of three windows.  The brightness is set as in flash.c.  */
#include "tone/operator.h"

#include "image/blur.h"

#define N_WINDOWS 3

typedef struct
{
  gdouble a;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, a, "a", LAT_RANGE (1, 100, 20), .flags = LAT_LOGARITHMIC,
                   .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("How many times the average becomes half of white")),
        LAT_PARAM_END };

LAT_VECTORISED static void
shade (const LatModel *model G_GNUC_UNUSED, LatMapRows maps, gfloat *restrict stops, gint count)
{
  for (gint i = 0; i < count; i++)
    {
      const gfloat value = lat_exp2 (stops[i]);
      gfloat sum = 0;

      for (gint k = 0; k < N_WINDOWS; k++)
        sum += value / (value + maps[k][i]);
      stops[i] = lat_log2 (sum / N_WINDOWS);
    }
}

static gfloat
curve (const LatModel *model G_GNUC_UNUSED, gfloat stops, gfloat shift)
{
  return lat_lift (lat_exp2 (lat_min (stops, 0)), shift);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const gfloat a = (gfloat) ((const Settings *) data)->a;

  for (gint k = 0; k < N_WINDOWS; k++)
    {
      LatPlane *means = model->maps[k]
          = lat_box_blur (scene->stops, scene->short_side >> (1 + 2 * k));

      LAT_EACH (i, means)
        means->data[i] = a * lat_exp2 (means->data[i]);
    }
  model->shade = shade;
  lat_model_anchor_curve (model, scene, curve, 0.43f, 0);
}

const LatOperator lat_operator_storm = {
  .table = { .name = "storm",
             .label = N_ ("Storm"),
             .blurb = N_ ("Flash adapted to each area: vivid, with a glow round large edges."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .by_value = TRUE,
  .colour = LAT_COLOUR_RATIO,
};
