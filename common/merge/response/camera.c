/* The least squares of Debevec and Malik, rearranged to be stable on a few frames with moving
 * people.  Each equation compares two codes directly, so the radiances are not unknowns.  The
 * smoothness term acts on the curve's departure from the prior, in stops.  Outliers are
 * down-weighted.  */
#include "merge/response/camera.h"

#include "base/numeric.h"

#define N_NODES 64

/* With the default lambda, a camera's toe and shoulder survive and ripples do not.  */
#define SMOOTHING 0.03

/* The priors' deviations, in stops: from one node to the next, of a step, and of a tint.  */
#define NODE_DEVIATION 0.2
#define STEP_DEVIATION 3.0
#define TINT_DEVIATION 1.0

/* The weight of a hard constraint, relative to the sum of the matches' weights.  */
#define BINDING 1e3

/* Neighbouring matches share their errors, so about this many count as one measurement.  */
#define CORRELATED_MATCHES 30

/* The least slope, as a share of the prior's.  A flatter curve would merge a range of tones into
 * one.  */
#define LEAST_SLOPE 0.3

/* Cameras add contrast to the shadows and take it from the highlights.  Between these two codes
 * they are close to sRGB.  */
#define PLAIN_FROM 0.42
#define PLAIN_TO 0.78

/* The unknowns are the nodes, and then for each pair the step and two tints.  */
static gint
unknown_of (gint pair, gint channel)
{
  return N_NODES + 3 * (pair - 1) + channel;
}

/* A measure of a code that is logarithmic towards both ends.  The nodes are evenly spaced in it.
 * Cameras follow power laws near the ends, and those become straight lines, which the smoothness
 * term leaves alone and extends.  */
static gdouble
stretched (gdouble code)
{
  return log ((code + 0.004) / (1.04 - code));
}

static void
interpolation (gdouble code, gdouble sign, gint *nodes, gdouble *factors)
{
  const gdouble position
      = (stretched (code) - stretched (0)) / (stretched (1) - stretched (0)) * (N_NODES - 1);

  nodes[0] = CLAMP ((gint) position, 0, N_NODES - 2);
  nodes[1] = nodes[0] + 1;
  factors[1] = sign * (position - nodes[0]);
  factors[0] = sign - factors[1];
}

static gdouble
light_at (const gdouble *curve, gdouble code)
{
  const gdouble position = CLAMP (code, 0, 1) * (LAT_KNOTS - 1);
  const gint knot = MIN ((gint) position, LAT_KNOTS - 2);

  return curve[knot] + (position - knot) * (curve[knot + 1] - curve[knot]);
}

static gdouble
above_black (const LatCamera *camera, gint channel, gdouble code)
{
  return (code - camera->black[channel]) / (1 - camera->black[channel]);
}

/* About how many stops a match's ratio changes by, for an error of 1 in its codes.  It grows
 * towards black and white.  */
static gdouble
stops_a_code (gdouble dark, gdouble bright)
{
  return hypot (1 / (fmin (dark, 1 - dark) + 1e-6), 1 / (fmin (bright, 1 - bright) + 1e-6));
}

/* One match, as an equation in the nodes, the step and the tint.  */
typedef struct
{
  gint unknowns[6];
  gdouble factors[6], target, weight;
  gdouble deviation; /* of the match, in stops */
} Equation;

/* Fills EQUATIONS from the matches, and returns the sum of their weights.  */
static gdouble
set_up (const LatCameraProblem *problem, const LatCamera *camera, GArray *equations)
{
  gdouble total = 0;

  for (guint i = 0; i < problem->matches->len; i++)
    {
      const LatMatch *match = &g_array_index (problem->matches, LatMatch, i);
      const gdouble dark = above_black (camera, match->channel, match->dark),
                    bright = above_black (camera, match->channel, match->bright);
      Equation equation = { .unknowns = { [4] = unknown_of (match->pair, 1),
                                          unknown_of (match->pair, match->channel) },
                            .factors = { [4] = -1, match->channel == 1 ? 0 : -1 } };

      if (fmin (dark, bright) < LAT_BLACK_CODE / 3 || fmax (dark, bright) > LAT_CLIPPED_TO)
        continue;
      interpolation (bright, 1, equation.unknowns, equation.factors);
      interpolation (dark, -1, equation.unknowns + 2, equation.factors + 2);
      equation.target = log2 ((light_at (problem->prior.curve, dark) + LAT_TINY)
                              / (light_at (problem->prior.curve, bright) + LAT_TINY));

      equation.deviation = hypot (match->scatter, 1 / 255.0) * stops_a_code (dark, bright);
      equation.weight = match->support / (CORRELATED_MATCHES * pow (equation.deviation, 2));
      total += equation.weight;
      g_array_append_val (equations, equation);
    }
  return total;
}

static void
hold (LatSystem *system, gint unknown, gdouble value, gdouble weight)
{
  lat_system_add (system, 1, &unknown, (gdouble[]){ 1 }, value, weight);
}

/* The matches cannot tell a steeper curve from wider steps.  So the sum of the known steps is
 * fixed; or if there are none, the curve's contrast in the upper mid-tones is fixed at the
 * prior's.  */
static void
fix_scale (const LatCameraProblem *problem, gdouble binding, LatSystem *system)
{
  gint unknowns[LAT_MAX_FRAMES], count = 0;
  gdouble factors[LAT_MAX_FRAMES], sum = 0;

  for (gint j = 1; j < problem->n_frames; j++)
    if (problem->known[j])
      {
        unknowns[count] = unknown_of (j, 1);
        factors[count++] = 1;
        sum += problem->prior.steps[j];
      }
  lat_system_add (system, count, unknowns, factors, sum, binding);
  if (sum > LAT_LEAST_STEP)
    return;
  interpolation (PLAIN_TO, 1, unknowns, factors);
  interpolation (PLAIN_FROM, -1, unknowns + 2, factors + 2);
  lat_system_add (system, 4, unknowns, factors, 0, binding);
}

static void
add_priors (const LatCameraProblem *problem, LatCameraParts parts, const LatCamera *camera,
            const gdouble *stiffness, gdouble total, LatSystem *system)
{
  const gdouble binding = BINDING * (total + 1e3);

  hold (system, N_NODES - 1, 0, binding);
  for (gint k = 1; k < N_NODES; k++)
    {
      if (k + 1 < N_NODES)
        lat_system_add (system, 3, (gint[]){ k - 1, k, k + 1 }, (gdouble[]){ 1, -2, 1 }, 0,
                        SMOOTHING * problem->smoothness * total);
      lat_system_add (system, 2, (gint[]){ k - 1, k }, (gdouble[]){ -1, 1 }, 0,
                      parts & LAT_FIT_CURVE ? stiffness[k] : N_NODES * binding);
    }
  for (gint j = 1; j < problem->n_frames; j++)
    {
      const gboolean free
          = (parts & (problem->known[j] ? LAT_FIT_KNOWN_STEPS : LAT_FIT_UNKNOWN_STEPS)) != 0;

      hold (system, unknown_of (j, 1), free ? problem->prior.steps[j] : camera->steps[j],
            free ? pow (STEP_DEVIATION, -2) : binding);
      for (gint c = 0; c < 3; c += 2)
        hold (system, unknown_of (j, c), parts & LAT_FIT_TINTS ? 0 : camera->tints[j][c],
              parts & LAT_FIT_TINTS ? pow (TINT_DEVIATION, -2) : binding);
    }
  fix_scale (problem, binding, system);
}

/* Sets CURVE from the NODES, and stiffens those between which it came out too flat.  */
static void
read_curve (const gdouble *prior, const gdouble *nodes, gdouble *curve, gdouble *stiffness)
{
  gboolean flat[N_NODES] = { FALSE };

  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      gdouble factors[2];
      gint at[2];

      interpolation (k / (LAT_KNOTS - 1.0), 1, at, factors);
      curve[k] = prior[k] * exp2 (factors[0] * nodes[at[0]] + factors[1] * nodes[at[1]]);
      if (k > 1 && prior[k - 1] > 0
          && curve[k] / curve[k - 1] < pow (prior[k] / prior[k - 1], LEAST_SLOPE))
        flat[at[1]] = TRUE;
    }
  for (gint k = 0; k < N_NODES; k++)
    stiffness[k] *= flat[k] ? 10 : 1;
}

void
lat_camera_fit (const LatCameraProblem *problem, LatCameraParts parts, LatCamera *camera)
{
  /* For each round, the residual in deviations at which the Cauchy weight halves.  */
  static const gdouble tolerances[] = { INFINITY, 16, 8, 4, 2, 1, 1 };
  const gint size = unknown_of (problem->n_frames, 0);
  g_autoptr (GArray) equations = g_array_new (FALSE, FALSE, sizeof (Equation));
  g_autofree gdouble *solution = g_new0 (gdouble, size);
  const gdouble total = set_up (problem, camera, equations);
  gdouble stiffness[N_NODES];

  for (gint k = 0; k < N_NODES; k++)
    stiffness[k] = pow (NODE_DEVIATION, -2);
  for (gsize round = 0; round < G_N_ELEMENTS (tolerances); round++)
    {
      g_autoptr (LatSystem) system = lat_system_new (size);

      for (guint i = 0; i < equations->len; i++)
        {
          const Equation *equation = &g_array_index (equations, Equation, i);
          gdouble residual = -equation->target;

          for (gint k = 0; k < 6; k++)
            residual += equation->factors[k] * solution[equation->unknowns[k]];
          lat_system_add (
              system, 6, equation->unknowns, equation->factors, equation->target,
              equation->weight
                  / (1 + pow (residual / (tolerances[round] * equation->deviation), 2)));
        }
      add_priors (problem, parts, camera, stiffness, total, system);
      if (!lat_system_solve (system, solution))
        return;
      if (parts & LAT_FIT_CURVE)
        read_curve (problem->prior.curve, solution, camera->curve, stiffness);
    }
  for (gint j = 1; j < problem->n_frames; j++)
    {
      if (parts & (problem->known[j] ? LAT_FIT_KNOWN_STEPS : LAT_FIT_UNKNOWN_STEPS))
        camera->steps[j] = solution[unknown_of (j, 1)];
      for (gint c = 0; c < 3 && parts & LAT_FIT_TINTS; c += 2)
        camera->tints[j][c] = solution[unknown_of (j, c)];
    }
}

/* The difference between the match's two codes that the model predicts, given their mean.  */
static gdouble
predicted_difference (const LatCamera *camera, const LatMatch *match)
{
  const gdouble mean = above_black (camera, match->channel, (match->dark + match->bright) / 2),
                ratio
                = exp2 (camera->steps[match->pair] + camera->tints[match->pair][match->channel]);
  gdouble low = -fmax (mean, 0), high = -low;

  while (high - low > 1e-4)
    {
      const gdouble half = (low + high) / 2;

      *(light_at (camera->curve, mean + half) < ratio * light_at (camera->curve, mean - half)
            ? &low
            : &high)
          = half;
    }
  return (low + high) * (1 - camera->black[match->channel]);
}

gdouble
lat_camera_residual (const GArray *matches, const LatCamera *camera, gint pair)
{
  /* Start with a little weight that is fitted perfectly, so that a few matches cannot decide.  */
  gdouble sum = 0.005, total = sum;

  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);

      if (pair > 0 && match->pair != pair)
        continue;

      const gdouble weight = match->support / pow (stops_a_code (match->dark, match->bright), 2),
                    bias = match->bright - match->dark - predicted_difference (camera, match);
      sum += weight * hypot (bias / hypot (match->scatter, 0.5 / 255), 1);
      total += weight;
    }
  return sum / total;
}
