/* Shan, Jia and Brown, "Globally Optimized Linear Windowed Tone Mapping", 2010.  The paper shows
 * its solution as display codes; by default it is lifted clear of black, where its broad errors
 * would show as dark corners, and decoded with a gamma of 2.2.  */
#include "tone/windows.h"

#include "image/blur.h"

#define MEAN_LIGHT 200
#define KAPPA 0.05f

typedef struct
{
  gdouble beta1, beta2, beta3, epsilon, power;
  enum
  {
    FINISHED,
    PAPER
  } form;
} Settings;

enum
{
  POWER,
  FLOOR,
  EXPOSURE
};

static const LatChoice forms[]
    = { { "finished", N_ ("Finished") }, { "paper", N_ ("As published") }, { NULL, NULL } };

static const LatParam params[] = {
  LAT_PARAM (DOUBLE, Settings, beta1, "beta1", LAT_RANGE (0.4, 0.9, 0.6),
             .label = N_ ("Co_mpression"), .tooltip = N_ ("How far the lighting is evened out")),
  LAT_PARAM (
      DOUBLE, Settings, beta2, "beta2", LAT_RANGE (0, 0.4, 0.2), .label = N_ ("Even _detail"),
      .tooltip = N_ ("Higher holds strong texture back, so that faint texture shows beside it")),
  LAT_PARAM (DOUBLE, Settings, beta3, "beta3", LAT_RANGE (0, 0.3, 0.1), .label = N_ ("Shado_ws"),
             .tooltip = N_ ("Higher brightens the shadows more")),
  LAT_PARAM (DOUBLE, Settings, epsilon, "epsilon", LAT_RANGE (0.01, 1, 0.1),
             .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .label = N_ ("Guidance"),
             .tooltip = N_ ("How closely each window must take its wanted slope")),
  LAT_PARAM (
      CHOICE, Settings, form, "form", .choices = forms, .flags = LAT_ADVANCED, .label = N_ ("Form"),
      .tooltip = N_ ("The paper's own way from the solution to colours, or the shared finish")),
  LAT_PARAM (DOUBLE, Settings, power, "s", LAT_RANGE (0, 1, 0.5), .flags = LAT_ADVANCED,
             .only_with = "form=paper", .label = N_ ("Colour power"),
             .tooltip = N_ ("Schlick's exponent: higher is more saturated")),
  LAT_PARAM_END
};

/* Schlick, 1994: each display code is (channel / Q)^s times the solution.  */
LAT_VECTORISED static void
map_as_published (const LatModel *model, LatMapRows maps, LatSpan *restrict span)
{
  const gfloat *k = model->constants;

  for (gint i = 0; i < span->count; i++)
    {
      const gfloat value
          = lat_max (lat_max3 (span->rgb[0][i], span->rgb[1][i], span->rgb[2][i]), LAT_TINY);
      const gfloat solution = lat_clamp (
          maps[0][i] * lat_clamp (lat_log2 (value), k[FLOOR], LAT_WIDEST_STOPS) + maps[1][i], 0, 1);

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i]
            = k[EXPOSURE] * lat_decode (lat_pow (span->rgb[c][i] / value, k[POWER]) * solution);
    }
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  g_autoptr (LatPlane) light = lat_plane_new_like (scene->stops),
                       guidance = lat_plane_new_like (light);

  LAT_EACH (i, light)
    light->data[i] = lat_exp2 (scene->stops->data[i]);
  lat_plane_scale (light,
                   MEAN_LIGHT
                       * lat_exp2 (-lat_clamp (
                           lat_meter_read (scene->meter, "mean",
                                           lat_log2 (lat_plane_mean (light, scene->counted)), 1.4f),
                           -20, 20)),
                   0.001f);

  g_autoptr (LatPlane) squares = lat_plane_product (light, light), mean = lat_box_blur (light, 1);
  lat_plane_replace (&squares, lat_box_blur (squares, 1));
  LAT_EACH (i, light)
    {
      const gfloat deviation = sqrtf (lat_max (squares->data[i] - lat_square (mean->data[i]),
                                               lat_square (0.01f * mean->data[i])));

      guidance->data[i] = 1
                          / (lat_pow (mean->data[i], (gfloat) settings->beta1)
                                 * lat_pow (deviation, (gfloat) settings->beta2)
                                 * lat_pow (light->data[i], (gfloat) settings->beta3)
                             + KAPPA);
    }

  g_autoptr (LatPlane) target = lat_solve_windows (light, guidance, (gfloat) settings->epsilon);
  lat_stretch_solution (target, scene);
  if (settings->form == PAPER)
    {
      lat_model_set_solution (model, scene, target);
      model->constants[POWER] = (gfloat) settings->power;
      model->constants[FLOOR] = scene->floor;
      model->constants[EXPOSURE] = exp2f ((gfloat) scene->settings->exposure);
      model->map_rgb = map_as_published;
      model->has_colour = TRUE;
      return;
    }
  LAT_EACH (i, target)
    target->data[i] = 2.2f * lat_log2 (0.15f + 0.85f * lat_clamp (target->data[i], 0, 1));
  lat_model_finish (model, scene, target, 0);
}

const LatOperator lat_operator_shan = {
  .table = { .name = "shan",
             .label = N_ ("Linear windows (Shan)"),
             .blurb = N_ ("Strong compression that keeps fine structure clean."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .by_value = TRUE,
};
