/* Fattal, Lischinski and Werman, "Gradient Domain High Dynamic Range Compression", 2002.  The paper
 * also magnifies gradients below alpha, without limit; "noise-floor" bounds that, and by default
 * forbids it.  The levels span a fixed share of the picture, since each one compresses again.  */
#include "tone/operator.h"

#include "image/pyramid.h"
#include "image/spectrum.h"

#define REDUCTIONS 4

typedef struct
{
  gdouble alpha, beta, noise_floor;
} Settings;

static const LatParam params[] = {
  LAT_PARAM (DOUBLE, Settings, beta, "beta", LAT_RANGE (0.7, 1, 0.9), .label = N_ ("Co_ntrast"),
             .tooltip = N_ ("Lower shrinks strong gradients more")),
  LAT_PARAM (DOUBLE, Settings, alpha, "alpha", LAT_RANGE (0.1, 2, 1), .label = N_ ("_Threshold"),
             .tooltip = N_ ("The gradient that is left unchanged, as a share of the average one")),
  LAT_PARAM (DOUBLE, Settings, noise_floor, "noise-floor", LAT_RANGE (0.01, 1, 1),
             .flags = LAT_LOGARITHMIC, .label = N_ ("Noise _floor"),
             .tooltip
             = N_ ("Below 1, faint gradients are magnified, down to this share of the threshold")),
  LAT_PARAM_END
};

static LatPlane *
gradient_lengths (const LatPlane *level)
{
  LatPlane *lengths = lat_plane_new_like (level);

  for (gint y = 0; y < level->height; y++)
    for (gint x = 0; x < level->width; x++)
      lat_plane_row (lengths, y)[x]
          = sqrtf (lat_square (lat_plane_at (level, x + 1, y) - lat_plane_at (level, x - 1, y))
                   + lat_square (lat_plane_at (level, x, y + 1) - lat_plane_at (level, x, y - 1)))
            / 2;
  return lengths;
}

static LatPlane *
attenuation_of (const Settings *settings, const LatScene *scene)
{
  const gint extra = lat_scene_extra_levels (scene);
  /* The finer levels of a large picture share in the compression; they do not add to it.  */
  const gfloat exponent
      = (gfloat) (settings->beta - 1) * (REDUCTIONS + 1) / (gfloat) (REDUCTIONS + 1 + extra);
  g_autoptr (LatPyramid) levels
      = lat_pyramid_gaussian (lat_plane_copy (scene->stops), REDUCTIONS + extra);
  g_autoptr (LatPlane) coarser = NULL;

  for (gint k = levels->n_levels - 1; k >= 0; k--)
    {
      g_autoptr (LatPlane) lengths = gradient_lengths (levels->level[k]);
      const gfloat alpha = lat_max (
          (gfloat) settings->alpha
              * lat_meter_read_nth (scene->meter, "gradient", k, lat_plane_mean (lengths, NULL)),
          LAT_FLAT);
      LatPlane *factors = lat_plane_new_filled (lengths->width, lengths->height, coarser ? 0 : 1);

      if (coarser)
        lat_expand_onto (factors, coarser, 1);
      LAT_EACH (i, factors)
        factors->data[i] *= lat_pow (
            lat_max (lengths->data[i] / alpha, (gfloat) settings->noise_floor), exponent);
      lat_plane_replace (&coarser, factors);
    }
  return g_steal_pointer (&coarser);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  g_autoptr (LatPlane) factors = attenuation_of (data, scene),
                       spectrum = lat_laplacian_spectrum (factors->width, factors->height);
  g_autoptr (LatPlane) across = NULL, down = NULL;

  lat_gradient (scene->stops, &across, &down);
  for (gint y = 0; y < factors->height; y++)
    for (gint x = 0; x < factors->width; x++)
      {
        lat_plane_row (across, y)[x]
            *= (lat_plane_at (factors, x, y) + lat_plane_at (factors, x + 1, y)) / 2;
        lat_plane_row (down, y)[x]
            *= (lat_plane_at (factors, x, y) + lat_plane_at (factors, x, y + 1)) / 2;
      }

  g_autoptr (LatPlane) target = lat_divergence (across, down);
  lat_poisson_solve (target, spectrum);
  lat_model_finish (model, scene, target, NAN);
}

const LatOperator lat_operator_fattal = {
  .table = { .name = "fattal",
             .label = N_ ("Gradient (Fattal)"),
             .blurb = N_ ("Detail in every corner, with a painterly look."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
