/* Paris, Hasinoff and Kautz, "Local Laplacian Filters", 2011, in the fast form of Aubry et al.,
 * 2014.  */
#include "tone/operator.h"

#include "image/edge-aware.h"

#define DISPLAY_STOPS 6.64f /* the paper's 100 to 1 */

/* The fast form samples the remapping at intervals, and a corner between two samples would put
 * bands into a smooth sky.  So both of the paper's corners are rounded, over this share of
 * sigma.  */
#define ROUNDING 0.35f
#define SAMPLES_A_SIGMA 4

typedef struct
{
  gdouble alpha, beta, sigma;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, alpha, "alpha", LAT_RANGE (0.25, 1.5, 0.7),
                   .label = N_ ("S_moothness"),
                   .tooltip = N_ ("Below 1 brings texture out; above 1 smooths it")),
        LAT_PARAM (DOUBLE, Settings, beta, "beta", LAT_RANGE (0, 1, 0.3), .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("The share of the lighting's range that is kept")),
        LAT_PARAM (DOUBLE, Settings, sigma, "sigma", LAT_RANGE (0.5, 3, 1.32),
                   .label = N_ ("Ed_ge"),
                   .tooltip = N_ ("Differences of more stops than this are lighting, not texture")),
        LAT_PARAM_END };

LAT_VECTORISED static void
remap (gconstpointer data, gfloat centre G_GNUC_UNUSED, gfloat *differences, gint count)
{
  const Settings *settings = data;
  const gfloat alpha = (gfloat) settings->alpha, beta = (gfloat) settings->beta,
               sigma = (gfloat) settings->sigma;

  for (gint i = 0; i < count; i++)
    {
      const gfloat size = fabsf (differences[i]) / sigma,
                   texture
                   = size
                     * lat_pow ((size * size + lat_square (ROUNDING)) / (1 + lat_square (ROUNDING)),
                                (alpha - 1) / 2);

      differences[i]
          = copysignf (sigma
                           * lat_mix (texture, 1 + beta * (size - 1),
                                      lat_smoothstep (1 - 2 * ROUNDING, 1 + 2 * ROUNDING, size)),
                       differences[i]);
    }
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  g_autoptr (LatPlane) target = lat_local_laplacian (
      scene->stops, remap, settings, (gfloat) settings->sigma / SAMPLES_A_SIGMA,
      7 + lat_scene_extra_levels (scene), (gfloat) settings->beta);

  lat_limit_range (target, scene, 0.5, DISPLAY_STOPS);
  lat_model_finish (model, scene, target, NAN);
}

const LatOperator lat_operator_local_laplacian = {
  .table = { .name = "local-laplacian",
             .label = N_ ("Local Laplacian"),
             .blurb = N_ ("Strong clarity without halos."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
