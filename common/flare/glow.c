/* Estimates the glow round lights.  Each light is blurred at several widths, and a quantile
 * regression finds the mixture of those blurs that stays below most of the picture's local minima.
 * A wall that is really lit by a lamp has dark details of its own, or lies to one side of the lamp,
 * so it is not mistaken for glow.  */
#include "flare/lights.h"

#include "base/parallel.h"
#include "image/blur.h"
#include "image/resize.h"
#include "image/spectrum.h"

#define SIDE 80
#define N_WIDTHS 4
#define N_GROUPS 4 /* the three thickest lights, and all the others */
#define N_TERMS (N_GROUPS * N_WIDTHS + 1)

/* The share of the local minima that may be darker than the fitted glow.  The strict value is for
 * merges: there the light's true strength is known, and the model is nearly exact.  */
#define QUANTILE 0.3f
#define STRICT_QUANTILE 0.002f

#define N_ROUNDS 16
#define N_SWEEPS 30

/* In codes.  The fit is scaled down if the glow is much fainter than FAINT_GLOW, or the background
 * much lighter than LIGHT_GROUND, since it is then more likely part of the scene.  */
#define FAINT_GLOW 0.1f
#define LIGHT_GROUND 0.1f
#define MOST_GLOW 0.85f

static const gfloat widths[N_WIDTHS] = { 0.02f, 0.05f, 0.12f, 0.3f }; /* of the long side */

typedef struct
{
  const LatLights *lights;
  LatPlane *terms[N_TERMS]; /* the first is a constant, for the background */
  gint n_terms;
  LatPlane *floors[3], *glow[3];
  gfloat ground[3];
} Fit;

/* The strength of the lights in GROUP, as a plane of WIDTH by HEIGHT.  Each bright pixel belongs to
 * its nearest light.  */
static LatPlane *
source_of (const LatLights *lights, guint group, gint width, gint height)
{
  g_autoptr (LatPlane) source = lat_plane_copy (lights->strength);

  LAT_EACH (i, source)
    {
      const div_t place = div ((gint) i, source->width);
      gfloat least = G_MAXFLOAT;
      guint nearest = 0;

      for (guint k = 0; source->data[i] > 0 && k < lights->lights->len; k++)
        {
          const LatMark *light = &g_array_index (lights->lights, LatMark, k);
          const gfloat distance = hypotf ((gfloat) place.rem - light->x * (gfloat) source->width,
                                          (gfloat) place.quot - light->y * (gfloat) source->height);

          nearest = distance < least ? k : nearest;
          least = lat_min (distance, least);
        }
      if (MIN (nearest, N_GROUPS - 1) != group)
        source->data[i] = 0;
    }
  return lat_resize (source, width, height);
}

static void
make_terms (Fit *fit, gint width, gint height)
{
  LatFourier *kernels[N_WIDTHS];

  fit->terms[fit->n_terms++] = lat_plane_new_filled (width, height, 1);
  for (gint k = 0; k < N_WIDTHS; k++)
    {
      g_autoptr (LatPlane) quadrant = lat_plane_new (width, height);

      for (gint y = 0; y < height; y++)
        for (gint x = 0; x < width; x++)
          lat_plane_row (quadrant, y)[x] = lat_pow (
              1 + (gfloat) (x * x + y * y) / lat_square (widths[k] * (gfloat) MAX (width, height)),
              -1.5f);
      kernels[k] = lat_fourier_of_kernel (quadrant);
    }
  for (guint group = 0; group < MIN (fit->lights->lights->len, N_GROUPS); group++)
    {
      g_autoptr (LatPlane) source = source_of (fit->lights, group, width, height);
      g_autoptr (LatFourier) spectrum
          = lat_plane_mean (source, NULL) > 0 ? lat_fourier_of_picture (source) : NULL;

      for (gint k = 0; spectrum && k < N_WIDTHS; k++)
        {
          LatPlane *term = fit->terms[fit->n_terms++] = lat_fourier_convolve (spectrum, kernels[k]);
          gfloat low, high;

          lat_plane_range (term, &low, &high);
          lat_plane_scale (term, 1 / high, 0);
        }
    }
  for (gint k = 0; k < N_WIDTHS; k++)
    lat_fourier_free (kernels[k]);
}

static gdouble
dot (const LatPlane *a, const LatPlane *b)
{
  gdouble sums[4] = { 0 };

  LAT_EACH (i, a)
    sums[i % 4] += a->data[i] * b->data[i];
  return sums[0] + sums[1] + sums[2] + sums[3];
}

/* Improves AMOUNTS by weighted non-negative least squares, with coordinate descent.  */
static void
improve (const Fit *fit, const LatPlane *target, const LatPlane *weights, gdouble *amounts)
{
  gdouble matrix[N_TERMS][N_TERMS], vector[N_TERMS];

  for (gint k = 0; k < fit->n_terms; k++)
    {
      g_autoptr (LatPlane) weighted = lat_plane_product (fit->terms[k], weights);

      vector[k] = dot (weighted, target);
      for (gint j = 0; j <= k; j++)
        matrix[k][j] = matrix[j][k] = dot (weighted, fit->terms[j]);
    }
  for (gint sweep = 0; sweep < N_SWEEPS; sweep++)
    for (gint k = 0; k < fit->n_terms; k++)
      {
        gdouble rest = vector[k];

        for (gint j = 0; j < fit->n_terms; j++)
          rest -= matrix[k][j] * amounts[j];
        amounts[k] = fmax (amounts[k] + rest / (matrix[k][k] + 1e-9), 0);
      }
}

/* Quantile regression, by iteratively reweighted least squares.  */
static void
fit_channel (gpointer data, gint c)
{
  Fit *fit = data;
  const LatPlane *floor = fit->floors[c];
  const gfloat quantile = fit->lights->is_hdr ? STRICT_QUANTILE : QUANTILE;
  g_autoptr (LatPlane) weights = lat_plane_new_filled (floor->width, floor->height, 1);
  LatPlane *glow = fit->glow[c] = lat_plane_new_filled (floor->width, floor->height, 0);
  gdouble amounts[N_TERMS] = { 0 };

  for (gint round = 0; round < N_ROUNDS; round++)
    {
      improve (fit, floor, weights, amounts);
      lat_plane_scale (glow, 0, 0);
      for (gint k = 1; k < fit->n_terms; k++)
        lat_plane_add (glow, (gfloat) amounts[k], fit->terms[k]);
      LAT_EACH (i, glow)
        {
          const gfloat over = floor->data[i] - glow->data[i] - (gfloat) amounts[0];

          weights->data[i] = (over > 0 ? quantile : 1 - quantile) / lat_max (fabsf (over), 2e-3f);
        }
    }
  fit->ground[c] = (gfloat) amounts[0];
}

void
lat_fit_glow (const LatLights *lights, LatPlane *flare[3])
{
  const LatPlane *model = lights->strength;
  Fit fit = { .lights = lights };
  gint width = model->width, height = model->height;
  gfloat mean = 0, ground = 0;

  lat_limit_size (&width, &height, SIDE);
  make_terms (&fit, width, height);
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) darkest = lat_erode (lights->codes[c], 2);

      fit.floors[c] = lat_resize (darkest, width, height);
    }
  lat_parallel_for (3, LAT_HEAVY, fit_channel, &fit);
  for (gint c = 0; c < 3; c++)
    {
      mean += lat_plane_mean (fit.glow[c], NULL) / 3;
      ground += fit.ground[c] / 3;
    }

  const gfloat confidence = mean / (mean + FAINT_GLOW) * LIGHT_GROUND / (LIGHT_GROUND + ground);

  for (gint c = 0; c < 3; c++)
    {
      flare[c] = lat_resize (fit.glow[c], model->width, model->height);
      LAT_EACH (i, model)
        flare[c]->data[i] = lat_clamp (confidence * flare[c]->data[i], 0, MOST_GLOW);
      lat_plane_free (fit.floors[c]);
      lat_plane_free (fit.glow[c]);
    }
  for (gint k = 0; k < fit.n_terms; k++)
    lat_plane_free (fit.terms[k]);
}
