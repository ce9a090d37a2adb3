/* Mantiuk, Daly and Kerofsky, "Display Adaptive Tone Mapping", 2008: the global curve that least
 * distorts visible contrast on a given display.  Each round's quadratic programme is solved by
 * projected gradient descent.  Four bands are used, and the result is lifted to a usual brightness
 * unless "anchor=no".  */
#include "tone/operator.h"

#include "image/blur.h"

#define NODE_DECADES 0.1
#define MAX_NODES 128
#define N_BANDS 4
#define WIDEST_SPAN 7 /* nodes */
#define N_ROUNDS 20
#define N_ITERATIONS 100

typedef struct
{
  gdouble peak, black, ambient, enhancement;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, enhancement, "enhancement", LAT_RANGE (0.5, 2, 1),
                   .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("Aim at this many times the scene's contrast")),
        LAT_PARAM (DOUBLE, Settings, peak, "display-peak", LAT_RANGE (50, 1000, 200),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("Display _white"),
                   .tooltip = N_ ("The display's peak, in cd/m²")),
        LAT_PARAM (DOUBLE, Settings, black, "display-black", LAT_RANGE (0.01, 10, 0.8),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("Display _black"),
                   .tooltip = N_ ("The display's black level, in cd/m²")),
        LAT_PARAM (DOUBLE, Settings, ambient, "ambient", LAT_RANGE (0, 1000, 60),
                   .label = N_ ("Room _light"),
                   .tooltip = N_ ("The light that falls on the display, in lux")),
        LAT_PARAM_END };

typedef struct
{
  gdouble first;        /* decades from the average to node 0 */
  gint n_rises;         /* one between each two nodes */
  gdouble white, range; /* of the display: log10 of its peak, and its decades */
  gdouble counts[N_BANDS][MAX_NODES][2 * WIDEST_SPAN + 1];
  gdouble rises[MAX_NODES];
  gdouble matrix[MAX_NODES][2 * WIDEST_SPAN - 1], vector[MAX_NODES]; /* banded normal equations */
} Problem;

/* Wilson's transducer, eq. 6: the response to a contrast in decades.  */
static gdouble
transduce (gdouble contrast, gdouble sensitivity)
{
  const gdouble u = sensitivity * (pow (10, contrast) - 1);

  return 3.291 * (cbrt (1 + u * u * u) - 1) / (0.2599 * pow (3.433 + u, 0.8));
}

/* Daly's contrast sensitivity, at the band's cycles a degree and an adaptation in cd/m2.  */
static gdouble
sensitivity_at (gint band, gdouble adaptation)
{
  const gdouble a = 0.801 * pow (1 + 0.7 / adaptation, -0.2),
                b = 0.3 * pow (1 + 100 / adaptation, 0.15);
  gdouble least = INFINITY;

  for (gint k = 0; k < 2; k++)
    {
      const gdouble cycles = ldexp (15, -band) / (k ? 0.777 : 1);

      least
          = fmin (least, pow (pow (3.23 * pow (cycles, -0.6), 5) + 1, -0.2) * 0.9 * a * cycles
                             * exp (-0.9 * b * cycles) * sqrt (1 + 0.06 * exp (0.9 * b * cycles)));
    }
  return 250 * least;
}

static void
count_contrasts (Problem *problem, const LatScene *scene)
{
  const gfloat per_stop = (gfloat) (1 / (LAT_STOPS_A_DECADE * NODE_DECADES)),
               first = (gfloat) (problem->first / NODE_DECADES);
  g_autoptr (LatPlane) finer = lat_plane_copy (scene->stops);

  for (gint band = 0; band < N_BANDS; band++)
    {
      LatPlane *coarser = lat_gaussian_blur (finer, ldexp (scene->zoom, band));

      LAT_EACH (i, coarser)
        {
          const gfloat contrast = (finer->data[i] - coarser->data[i]) * per_stop,
                       size = fabsf (contrast);
          const gint node = (gint) floorf (coarser->data[i] * per_stop - first + 0.5f),
                     span = MAX ((gint) (size + 0.5f), 1) * (contrast < 0 ? -1 : 1);

          if (size > 0.043f && ABS (span) <= WIDEST_SPAN && MIN (node, node + span) >= 0
              && MAX (node, node + span) <= problem->n_rises)
            problem->counts[band][node][span + WIDEST_SPAN] += scene->counted->data[i];
        }
      lat_plane_replace (&finer, coarser);
    }
}

/* Builds the normal equations, with the transducer linearised about the current curve.  */
static void
set_equations (Problem *problem, gdouble enhancement)
{
  gdouble levels[MAX_NODES + 1], wanted[WIDEST_SPAN + 1];

  memset (problem->matrix, 0, sizeof problem->matrix);
  memset (problem->vector, 0, sizeof problem->vector);
  levels[problem->n_rises] = problem->white;
  for (gint node = problem->n_rises - 1; node >= 0; node--)
    levels[node] = levels[node + 1] - problem->rises[node];
  for (gint band = 0; band < N_BANDS; band++)
    {
      for (gint span = 1; span <= WIDEST_SPAN; span++)
        wanted[span] = transduce (NODE_DECADES * span * enhancement, sensitivity_at (band, 1000));
      for (gint node = 0; node <= problem->n_rises; node++)
        {
          const gdouble sensitivity = sensitivity_at (band, pow (10, levels[node]));

          for (gint span = -WIDEST_SPAN; span <= WIDEST_SPAN; span++)
            {
              const gdouble count = problem->counts[band][node][span + WIDEST_SPAN];
              const gint from = MIN (node, node + span), to = MAX (node, node + span);

              if (count == 0)
                continue;

              const gdouble shown = fmax (levels[to] - levels[from], 0.001),
                            slope = transduce (shown, sensitivity) / shown;
              for (gint row = from; row < to; row++)
                {
                  problem->vector[row] += count * slope * wanted[ABS (span)];
                  for (gint column = from; column < to; column++)
                    problem->matrix[row][column - row + WIDEST_SPAN - 1] += count * slope * slope;
                }
            }
        }
    }
}

/* Projects FREE onto the constraints: no rise is negative, and their sum fits the display's range.
 * Each is lowered in proportion to its entry in RATES.  */
static void
project (const Problem *problem, const gdouble *free, const gdouble *rates, gdouble *rises)
{
  gdouble price = 0;

  for (gint round = 0; round < 50; round++)
    {
      gdouble sum = 0, rate = 0;

      for (gint i = 0; i < problem->n_rises; i++)
        {
          rises[i] = fmax (free[i] - price * rates[i], 0);
          sum += rises[i];
          rate += rises[i] > 0 ? rates[i] : 0;
        }
      if (sum <= problem->range * (1 + 1e-9))
        return;
      price += (sum - problem->range) / rate;
    }
}

static void
improve (Problem *problem)
{
  gdouble rises[MAX_NODES], free[MAX_NODES], rates[MAX_NODES];

  memcpy (rises, problem->rises, sizeof rises);
  for (gint iteration = 0; iteration < N_ITERATIONS; iteration++)
    {
      for (gint row = 0; row < problem->n_rises; row++)
        {
          gdouble gradient = -problem->vector[row], weight = 1;

          for (gint column = MAX (row - WIDEST_SPAN + 1, 0);
               column < MIN (row + WIDEST_SPAN, problem->n_rises); column++)
            {
              gradient += problem->matrix[row][column - row + WIDEST_SPAN - 1] * rises[column];
              weight += problem->matrix[row][column - row + WIDEST_SPAN - 1];
            }
          rates[row] = 1 / weight;
          free[row] = rises[row] - gradient / weight;
        }
      project (problem, free, rates, rises);
    }
  for (gint i = 0; i < problem->n_rises; i++)
    problem->rises[i] = (problem->rises[i] + rises[i]) / 2;
}

static gfloat
lifted (const LatModel *model, gfloat stops, gfloat shift)
{
  return lat_lift (lat_lookup (model->state, LAT_CURVE_SIZE, lat_curve_position (stops)), shift);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const gdouble reflected = 0.01 * settings->ambient / G_PI, white = settings->peak + reflected,
                black = settings->black + reflected;
  const gdouble top
      = lat_scene_percentile (scene, scene->stops, 100, "peak", NAN) / LAT_STOPS_A_DECADE;
  g_autofree Problem *problem = g_new0 (Problem, 1);
  gfloat levels[MAX_NODES], display[LAT_CURVE_SIZE];

  problem->first = NODE_DECADES * floor (scene->floor / LAT_STOPS_A_DECADE / NODE_DECADES);
  problem->n_rises = CLAMP ((gint) ceil ((top - problem->first) / NODE_DECADES), 2, MAX_NODES - 1);
  problem->white = log10 (white);
  problem->range = log10 (white / black);
  for (gint i = 0; i < problem->n_rises; i++)
    problem->rises[i] = fmin (NODE_DECADES, problem->range / problem->n_rises);
  count_contrasts (problem, scene);
  for (gint round = 0; round < N_ROUNDS; round++)
    {
      set_equations (problem, settings->enhancement);
      improve (problem);
    }

  levels[problem->n_rises] = (gfloat) problem->white;
  for (gint i = problem->n_rises - 1; i >= 0; i--)
    levels[i] = levels[i + 1]
                - lat_clamp (
                    lat_meter_read_nth (scene->meter, "rise", i, (gfloat) problem->rises[i]), 0, 4);
  for (gint i = 0; i < LAT_CURVE_SIZE; i++)
    {
      const gfloat node
          = (gfloat) ((lat_curve_stops (i) / LAT_STOPS_A_DECADE - problem->first) / NODE_DECADES);

      display[i]
          = (gfloat) (fmax (pow (10, lat_lookup (levels, problem->n_rises + 1, node)) - black, 0)
                      / (white - black) * pow (10, fmin (node, 0) * NODE_DECADES));
    }
  model->state = display;
  lat_model_anchor_curve (model, scene, lifted, LAT_USUAL_BRIGHTNESS, 0);
  model->state = NULL;
}

const LatOperator lat_operator_mantiuk08 = {
  .table = { .name = "mantiuk08",
             .label = N_ ("Display adaptive"),
             .blurb = N_ ("The most contrast that one curve can keep. Realistic, with no halos."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
