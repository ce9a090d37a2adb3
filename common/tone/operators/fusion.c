/* Mertens, Kautz and Van Reeth, "Exposure Fusion", 2007, on a bracket of grey pictures that is
 * made from the scene, weighted by their exposedness alone.  */
#include "tone/operator.h"

#include "image/pyramid.h"

#define DARKEST_CODE 0.02f

typedef struct
{
  gint exposures;
  gdouble width;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (INT, Settings, exposures, "exposures", LAT_RANGE (2, 12, 6),
                   .label = N_ ("_Frames"), .tooltip = N_ ("How many exposures are blended")),
        LAT_PARAM (DOUBLE, Settings, width, "width", LAT_RANGE (0.1, 0.5, 0.2),
                   .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("How far from mid-grey a tone still counts as well exposed")),
        LAT_PARAM_END };

static gfloat
curve (const LatModel *model G_GNUC_UNUSED, gfloat stops, gfloat shift)
{
  return lat_exp2 (stops + shift);
}

LAT_VECTORISED static void
expose (const LatPlane *stops, gfloat exposure, gfloat width, LatPlane *codes, LatPlane *weights)
{
  LAT_EACH (i, stops)
    {
      codes->data[i] = lat_encode (lat_exp2 (lat_min (stops->data[i] + exposure, 0)));
      weights->data[i] = lat_bell ((codes->data[i] - 0.5f) / width);
    }
}

static LatPlane *
fuse (const Settings *settings, const LatScene *scene, gfloat first, gfloat step)
{
  const LatPlane *stops = scene->stops;
  const gint reductions = 7 + lat_scene_extra_levels (scene);
  g_autoptr (LatPlane) total = lat_plane_new_filled (stops->width, stops->height, 0),
                       codes = lat_plane_new_like (stops), weights = lat_plane_new_like (stops);
  LatPyramid *sum = lat_pyramid_zero (stops->width, stops->height, reductions);

  for (gint k = 0; k < settings->exposures; k++)
    {
      expose (stops, first + step * (gfloat) k, (gfloat) settings->width, codes, weights);
      lat_plane_add (total, 1, weights);
    }
  for (gint k = 0; k < settings->exposures; k++)
    {
      expose (stops, first + step * (gfloat) k, (gfloat) settings->width, codes, weights);
      LAT_EACH (i, stops)
        weights->data[i] /= total->data[i];

      g_autoptr (LatPyramid) bands = lat_pyramid_laplacian (lat_plane_copy (codes), reductions),
                             shares = lat_pyramid_gaussian (lat_plane_copy (weights), reductions);
      lat_pyramid_blend (sum, bands, shares);
    }
  return lat_pyramid_collapse (sum);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gfloat low = lat_scene_percentile (scene, scene->stops, 1, "low", -4),
               high = lat_scene_percentile (scene, scene->stops, 99, "high", 4),
               grey = log2f (LAT_MIDDLE_GREY);
  /* A scene of little range is not pushed up to white.  */
  const gfloat first = lat_min (-high, grey - (low + high) / 2),
               last = lat_max (first, grey - low - 1);
  g_autoptr (LatPlane) target
      = fuse (settings, scene, first, (last - first) / (gfloat) (settings->exposures - 1));
  const gfloat black
      = lat_min (lat_scene_percentile (scene, target, 0.1, "black", 0), DARKEST_CODE),
      white = lat_max (lat_scene_percentile (scene, target, 99.9, "white", 1), 1);

  LAT_EACH (i, target)
    target->data[i] = lat_log2 (lat_decode (
        lat_mix (DARKEST_CODE, 1, lat_max (target->data[i] - black, 0) / (white - black))));
  lat_model_set_target (model, scene, target);
  lat_model_set_curve (model, scene, curve);
}

const LatOperator lat_operator_fusion = {
  .table = { .name = "fusion",
             .label = N_ ("Exposure fusion"),
             .blurb = N_ ("Like frames blended by hand: bright, familiar and safe."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
