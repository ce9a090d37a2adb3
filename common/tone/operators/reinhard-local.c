/* Reinhard, Stark, Shirley and Ferwerda, "Photographic Tone Reproduction for Digital Images",
 * 2002, eq. 5 to 9: dodging and burning by the largest surround that has no edge in it.  The
 * paper's hard choice of scale leaves contours, so the choice is eased here.  */
#include "tone/operator.h"

#include "image/blur.h"

#define N_SCALES 8

typedef struct
{
  gdouble key, phi, epsilon;
} Settings;

static const LatParam params[]
    = { LAT_KEY_PARAM (Settings),
        LAT_PARAM (DOUBLE, Settings, phi, "phi", LAT_RANGE (1, 16, 8), .label = N_ ("Shar_pening"),
                   .tooltip = N_ ("Higher lets small features take a wider surround")),
        LAT_PARAM (DOUBLE, Settings, epsilon, "epsilon", LAT_RANGE (0.01, 0.5, 0.05),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("E_dge threshold"),
                   .tooltip = N_ ("The contrast that ends a surround; too high gives dark rims")),
        LAT_PARAM_END };

static gfloat
curve (const LatModel *model G_GNUC_UNUSED, gfloat stops, gfloat shift G_GNUC_UNUSED)
{
  return lat_exp2 (stops);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gfloat key = (gfloat) (settings->key * exp2 (scene->settings->exposure)),
               epsilon = (gfloat) settings->epsilon;
  g_autoptr (LatPlane) exposed = lat_plane_new_like (scene->stops),
                       growing = lat_plane_new_filled (exposed->width, exposed->height, 1);

  LAT_EACH (i, exposed)
    exposed->data[i] = key * lat_exp2 (scene->stops->data[i]);

  g_autoptr (LatPlane) centre = lat_gaussian_blur (exposed, 0.25 * scene->zoom),
                       adaptation = lat_plane_copy (centre);
  for (gint k = 0; k < N_SCALES; k++)
    {
      const gdouble scale = pow (1.6, k);
      const gfloat bias = (gfloat) (exp2 (settings->phi) * settings->key / (scale * scale));
      LatPlane *surround = lat_gaussian_blur (exposed, 0.25 * 1.6 * scale * scene->zoom);

      LAT_EACH (i, exposed)
        {
          const gfloat activity
              = fabsf (centre->data[i] - surround->data[i]) / (bias + centre->data[i]);

          growing->data[i] *= lat_clamp (1.5f - activity / epsilon, 0, 1);
          adaptation->data[i] += growing->data[i] * (centre->data[i] - adaptation->data[i]);
        }
      lat_plane_replace (&centre, surround);
    }
  LAT_EACH (i, exposed)
    exposed->data[i] = lat_log2 (exposed->data[i] / (1 + adaptation->data[i]));
  lat_model_set_target (model, scene, exposed);
  lat_model_set_curve (model, scene, curve);
}

const LatOperator lat_operator_reinhard_local = {
  .table = { .name = "reinhard-local",
             .label = N_ ("Dodge and burn"),
             .blurb = N_ ("The photographic curve, with more life in bright textures."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
