/* Durand and Dorsey, "Fast Bilateral Filtering for the Display of High-Dynamic-Range Images", 2002:
 * compress the lighting and keep the detail.  The paper's base contrast of 5 looks flat once
 * encoded for display, so the default is higher; and the base is never stretched.  */
#include "tone/operator.h"

#include "image/edge-aware.h"

typedef struct
{
  gdouble contrast, detail, sigma_space, sigma_range;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, contrast, "contrast", LAT_RANGE (2, 200, 30),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("The ratio left between the brightest and darkest lighting")),
        LAT_PARAM (DOUBLE, Settings, detail, "detail", LAT_RANGE (0, 2, 1), .label = N_ ("_Detail"),
                   .tooltip = N_ ("How much texture is brought out")),
        LAT_PARAM (DOUBLE, Settings, sigma_space, "sigma-space", LAT_RANGE (0.5, 10, 2),
                   .label = N_ ("Si_ze"),
                   .tooltip = N_ ("The filter's reach, in per cent of the long side")),
        LAT_PARAM (DOUBLE, Settings, sigma_range, "sigma-range", LAT_RANGE (0.3, 4, 1.33),
                   .label = N_ ("Ed_ge"),
                   .tooltip = N_ ("Differences of more stops than this are lighting, not texture")),
        LAT_PARAM_END };

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  g_autoptr (LatPlane) target
      = lat_bilateral (scene->stops, scene->stops, settings->sigma_space / 100 * scene->long_side,
                       (gfloat) settings->sigma_range);
  const gfloat low = lat_scene_percentile (scene, target, 0.5, "low", -4),
               high = lat_scene_percentile (scene, target, 99.5, "high", 4);
  const gfloat compression
      = lat_min ((gfloat) log2 (settings->contrast) / lat_max (high - low, LAT_FLAT), 1);

  lat_plane_scale (target, compression - (gfloat) settings->detail, 0);
  lat_plane_add (target, (gfloat) settings->detail, scene->stops);
  lat_model_finish (model, scene, target, compression * high);
}

const LatOperator lat_operator_durand = {
  .table = { .name = "durand",
             .label = N_ ("Bilateral (Durand)"),
             .blurb = N_ ("Evens out the lighting and keeps all texture. Good for interiors."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
