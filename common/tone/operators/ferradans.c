/* Ferradans, Bertalmio, Provenzi and Caselles, "An Analysis of Visual Adaptation and Contrast
 * Perception for Tone Mapping", 2011: the eye's adaptation, then a variational local contrast.
 * Only the Weber-Fechner part of the first stage is used, as the rest is all but flat; channels
 * adapt only partly, so that a sunset keeps its colour; and the contrast term is not rescaled.  */
#include "tone/operator.h"

#include "image/blur.h"
#include "image/edge-aware.h"
#include "image/resize.h"

#define N_ROUNDS 15
#define N_LEVELS 16
#define FIELD_SIDE 32

typedef struct
{
  gdouble rho, strength, radius;
} Settings;

enum
{
  SEMI_SATURATION,
  BLACK = 3,
  STRETCH,
  GAIN
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, rho, "rho", LAT_RANGE (-5, 3, -2), .label = N_ ("_Darkness"),
                   .tooltip = N_ ("The level that the eye is adapted to; higher is darker")),
        LAT_PARAM (DOUBLE, Settings, strength, "strength", LAT_RANGE (0, 0.5, 0.25),
                   .label = N_ ("Co_ntrast"), .tooltip = N_ ("The weight of local contrast")),
        LAT_PARAM (DOUBLE, Settings, radius, "radius", LAT_RANGE (0.05, 0.5, 0.2),
                   .label = N_ ("Si_ze"),
                   .tooltip = N_ ("The reach of local contrast, as a share of the short side")),
        LAT_PARAM_END };

LAT_INLINE gfloat
adapted (gfloat light, gfloat semi_saturation)
{
  return lat_min (lat_log2 (1 + 15.85f * light / semi_saturation) * (1 / 10.6312f), 1);
}

LAT_VECTORISED static void
map_rgb (const LatModel *model, LatMapRows maps, LatSpan *restrict span)
{
  const gfloat *k = model->constants;

  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      {
        const gfloat code = adapted (span->rgb[c][i], k[SEMI_SATURATION + c]);
        const gfloat shown = lat_decode (lat_clamp (
            (code * (1 + maps[2 * c][i]) + maps[2 * c + 1][i] - k[BLACK]) * k[STRETCH], 0, 1));

        span->rgb[c][i] = code > 0 ? lat_min (k[GAIN] * shown, 1) : 0;
      }
}

/* Adds WEIGHT times each pixel's mean contrast with its surroundings to NEXT.  The surroundings are
 * smooth, so they are computed small, for a few levels of the pixel itself.  */
static void
add_contrast (LatPlane *next, const LatPlane *codes, gdouble sigma, gfloat weight)
{
  gint width = codes->width, height = codes->height;
  LatPlane *fields[N_LEVELS];

  lat_limit_size (&width, &height, FIELD_SIDE);

  g_autoptr (LatPlane) small = lat_resize (codes, width, height);
  for (gint level = 0; level < N_LEVELS; level++)
    {
      g_autoptr (LatPlane) contrast = lat_plane_new_like (small);

      LAT_EACH (i, small)
        contrast->data[i]
            = weight * atanf (10 * ((gfloat) level / (N_LEVELS - 1) - small->data[i])) / atanf (10);
      fields[level] = lat_gaussian_blur (contrast, sigma * width / codes->width);
    }
  for (gint y = 0; y < codes->height; y++)
    for (gint x = 0; x < codes->width; x++)
      {
        const gfloat u = ((gfloat) x + 0.5f) * (gfloat) width / (gfloat) codes->width - 0.5f,
                     v = ((gfloat) y + 0.5f) * (gfloat) height / (gfloat) codes->height - 0.5f;
        const gfloat position = lat_plane_row (codes, y)[x] * (N_LEVELS - 1);
        const gint level = MIN ((gint) position, N_LEVELS - 2);

        lat_plane_row (next, y)[x]
            += lat_mix (lat_plane_sample (fields[level], u, v),
                        lat_plane_sample (fields[level + 1], u, v), position - (gfloat) level);
      }
  for (gint level = 0; level < N_LEVELS; level++)
    lat_plane_free (fields[level]);
}

static LatPlane *
enhance (const Settings *settings, const LatScene *scene, const LatPlane *start, gfloat mean)
{
  LatPlane *codes = lat_plane_copy (start);

  for (gint round = 0; round < N_ROUNDS; round++)
    {
      g_autoptr (LatPlane) pull = lat_plane_copy (start);

      add_contrast (pull, codes, settings->radius * scene->short_side, (gfloat) settings->strength);
      LAT_EACH (i, codes)
        codes->data[i] = lat_clamp ((codes->data[i] + 0.2f * (pull->data[i] + mean)) / 1.4f, 0, 1);
    }
  return codes;
}

static gfloat
typical_stops (const LatPlane *light, const LatScene *scene)
{
  return (lat_log2 (lat_plane_mean (light, scene->counted))
          + lat_log2 (lat_plane_percentile (light, scene->counted, 50)))
         / 2;
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  g_autoptr (LatPlane) codes = lat_plane_new_like (scene->stops);
  gfloat *k = model->constants, black = 1, white = 0;

  LAT_EACH (i, codes)
    codes->data[i] = lat_exp2 (scene->stops->data[i]);

  const gfloat typical = typical_stops (codes, scene),
               level = lat_meter_read (scene->meter, "typical", typical, 0.7f);
  for (gint c = 0; c < 3; c++)
    {
      const gdouble background
          = exp2 (0.25
                  * CLAMP (lat_meter_read_nth (scene->meter, "tint", c,
                                               typical_stops (scene->rgb[c], scene) - typical),
                           -8, 8));

      k[SEMI_SATURATION + c] = lat_max (
          lat_exp2 (level)
              * (gfloat) (background
                          * pow (10, 1.9 - 0.37 * (log10 (background) + 4 - settings->rho))),
          1e-12f);
      LAT_EACH (i, codes)
        codes->data[i] = adapted (scene->rgb[c]->data[i], k[SEMI_SATURATION + c]);

      g_autoptr (LatPlane) change = enhance (
          settings, scene, codes,
          lat_meter_read_nth (scene->meter, "mean", c, lat_plane_mean (codes, scene->counted)));
      black = lat_min (black, lat_plane_percentile (change, scene->counted, 0.1));
      white = lat_max (white, lat_plane_percentile (change, scene->counted, 99.9));
      lat_plane_add (change, -1, codes);
      if (scene->exact)
        {
          model->maps[2 * c] = lat_plane_new_filled (1, 1, 0);
          model->maps[2 * c + 1] = g_steal_pointer (&change);
        }
      else
        lat_guided_fit (codes, change, 1, 0.001f, &model->maps[2 * c], &model->maps[2 * c + 1]);
    }

  const gboolean flat = lat_plane_deviation (scene->stops, scene->counted) < LAT_FLAT;
  k[BLACK] = lat_meter_read (scene->meter, "black", flat ? 0 : black, 0.2f);
  k[STRETCH] = 1
               / lat_max (lat_meter_read (scene->meter, "white", flat ? 1 : white, 0.8f) - k[BLACK],
                          LAT_FLAT);
  k[GAIN] = (gfloat) exp2 (scene->settings->exposure);
  model->map_rgb = map_rgb;
}

const LatOperator lat_operator_ferradans = {
  .table = { .name = "ferradans",
             .label = N_ ("Adaptation (Ferradans)"),
             .blurb = N_ ("Cool, clear and even, with colour casts reduced."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
  .side = 256,
  .colour = LAT_COLOUR_PER_CHANNEL,
};
