/* Banic and Loncaric, "Puma: A High-Quality Retinex-Based Tone Mapping Operator", 2016: Flash,
 * then their Smart Light Random Memory Sprays Retinex, 2015.  The sprays are drawn afresh for each
 * pixel, without the paper's memory, and see the mapped channel in place of luminance.  */
#include "tone/operator.h"

#include "base/parallel.h"
#include "image/blur.h"

#define GAMMA 2.2f
#define N_OFFSETS 4096
#define MOST_TRIES 100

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
                   .label = N_ ("Co_ntrast"),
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

typedef struct
{
  const LatPlane *codes;
  LatPlane *lightness;
  gint n_points;
  gint offsets[N_OFFSETS][2];
} Sprays;

static void
spray_row (gpointer data, gint y)
{
  const Sprays *job = data;
  const LatPlane *codes = job->codes;
  g_autoptr (GRand) random = g_rand_new_with_seed (y);

  for (gint x = 0; x < codes->width; x++)
    {
      gfloat brightest = lat_plane_row (codes, y)[x];

      for (gint n = 0, tries = 0, next = (gint) (g_rand_int (random) % N_OFFSETS);
           n < job->n_points && tries < MOST_TRIES * job->n_points; tries++)
        {
          const gint *offset = job->offsets[(next + tries) % N_OFFSETS], u = x + offset[0],
                     v = y + offset[1];

          if (u >= 0 && v >= 0 && u < codes->width && v < codes->height)
            {
              brightest = lat_max (brightest, lat_plane_row (codes, v)[u]);
              n++;
            }
        }
      lat_plane_row (job->lightness, y)[x]
          = lat_plane_row (codes, y)[x] / lat_max (brightest, 1e-4f);
    }
}

static LatPlane *
spray (const LatPlane *codes, const LatScene *scene, gint n_points)
{
  g_autofree Sprays *job = g_new (Sprays, 1);
  g_autoptr (GRand) random = g_rand_new_with_seed (2016);

  job->codes = codes;
  job->lightness = lat_plane_new_like (codes);
  job->n_points = n_points;
  for (gint k = 0; k < N_OFFSETS; k++)
    {
      const gdouble angle = g_rand_double_range (random, 0, 2 * G_PI),
                    radius = g_rand_double (random) * hypot (scene->long_side, scene->short_side);

      job->offsets[k][0] = (gint) round (radius * cos (angle));
      job->offsets[k][1] = (gint) round (radius * sin (angle));
    }
  lat_parallel_for (codes->height, (gsize) 8 * codes->width, spray_row, job);
  return job->lightness;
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
  model->constants[R] = (gfloat) settings->r;
  LAT_EACH (i, codes)
    codes->data[i] = flash_code (scene->stops->data[i], model->constants[A]);

  g_autoptr (LatPlane) lightness = spray (codes, scene, settings->points),
                       illumination = lat_box_blur (codes, radius);
  lat_plane_replace (&lightness, lat_box_blur (lightness, radius));
  LAT_EACH (i, codes)
    illumination->data[i]
        = lat_clamp (illumination->data[i] / lat_max (lightness->data[i], 1e-4f), 1e-4f, 1);
  model->maps[0] = lat_box_blur (illumination, radius);
  model->shade = shade;
  lat_model_set_curve (model, scene, curve);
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
