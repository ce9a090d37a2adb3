/* Banic and Loncaric, "Puma: A High-Quality Retinex-Based Tone Mapping Operator", 2016: Flash,
 * then their Smart Light Random Memory Sprays Retinex, 2015.  The sprays see the mapped channel in
 * place of luminance.  */
#include "tone/operator.h"

#include "image/blur.h"
#include "tone/sprays.h"

#define GAMMA 2.2f
#define USUAL_R 0.55f
#define OPEN_BRIGHTNESS 0.5f

typedef struct
{
  gdouble a, r;
  gint points;
} Settings;

enum
{
  A,
  R
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, a, "a", LAT_RANGE (1, 100, 10), .flags = LAT_LOGARITHMIC,
                   .label = N_ ("K_nee"),
                   .tooltip = N_ ("How many times the average becomes half of white")),
        LAT_PARAM (DOUBLE, Settings, r, "r", LAT_RANGE (0.1, 2, 0.55), .label = N_ ("Shado_ws"),
                   .tooltip = N_ ("Higher brightens the shadows more")),
        LAT_PARAM (INT, Settings, points, "points", LAT_RANGE (1, 32, 4), .label = N_ ("_Points"),
                   .tooltip = N_ ("How many places each pixel is compared with")),
        LAT_PARAM_END };

LAT_INLINE gfloat
flash_code (gfloat stops, gfloat a)
{
  return lat_pow (1 / (1 + a * lat_exp2 (lat_min (-stops, 60))), 1 / GAMMA);
}

LAT_VECTORISED static void
shade (const LatModel *model, LatMapRows maps, gfloat *restrict stops, gint count)
{
  const gfloat a = model->constants[A], r = model->constants[R];

  for (gint i = 0; i < count; i++)
    {
      const gfloat code = flash_code (stops[i], a);

      stops[i]
          = GAMMA * lat_log2 (lat_mix (lat_min (code / maps[0][i], 1), code, lat_pow (code, r)));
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
  const Settings *settings = data;
  const gint radius = MAX ((gint) round (12 * scene->zoom), 1);
  g_autoptr (LatPlane) codes = lat_plane_new_like (scene->stops);

  model->constants[A] = (gfloat) settings->a;
  model->constants[R]
      = USUAL_R; /* while anchoring, which would otherwise cancel the user's value */
  LAT_EACH (i, codes)
    codes->data[i] = flash_code (scene->stops->data[i], model->constants[A]);

  g_autoptr (LatPlane) lightness
      = lat_memory_sprays (codes, hypot (scene->long_side, scene->short_side), settings->points),
      illumination = lat_box_blur (codes, radius);
  lat_plane_replace (&lightness, lat_box_blur (lightness, radius));
  LAT_EACH (i, codes)
    illumination->data[i]
        = lat_clamp (illumination->data[i] / lat_max (lightness->data[i], 1e-4f), 1e-4f, 1);
  model->maps[0] = lat_box_blur (illumination, radius);
  model->shade = shade;
  lat_model_anchor_curve (model, scene, curve, OPEN_BRIGHTNESS, 0);
  model->constants[R] = (gfloat) settings->r;
}

const LatOperator lat_operator_puma = {
  .table = { .name = "puma",
             .label = N_ ("Puma"),
             .blurb = N_ ("Bright and open, with shadows lifted by a Retinex."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .by_value = TRUE,
  .colour = LAT_COLOUR_RATIO,
};
