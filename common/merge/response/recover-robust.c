/* The default response: the least squares of Debevec and Malik, rearranged to be stable on three
 * frames with people in them.  Each equation compares two codes directly, so there is no unknown
 * radiance; what is smoothed is the departure from sRGB; and outliers lose their weight.  */
#include "merge/response/recover.h"

#include "base/numeric.h"

#define N_NODES 64
#define LEAST_STIFFNESS 1e-5

/* With the default lambda, a camera's toe and shoulder survive and ripples do not.  */
#define SMOOTHING 0.03

/* Nodes are spaced evenly in this measure of a code, which is logarithmic toward both ends.
 * Cameras are close to power laws there, and those come out as straight lines, which smoothing
 * leaves alone and extends.  */
static gdouble
stretched (gdouble code)
{
  return log ((code + 0.004) / (1.15 - code));
}

static gdouble
node_position (gdouble code)
{
  return (stretched (code) - stretched (0)) / (stretched (1) - stretched (0)) * (N_NODES - 1);
}

static gdouble
srgb_log (gdouble code)
{
  return log (lat_decode ((gfloat) fmax (code, 0.001)));
}

static void
interpolation (gdouble code, gdouble sign, gint *nodes, gdouble *factors)
{
  const gdouble position = node_position (code);

  nodes[0] = CLAMP ((gint) position, 0, N_NODES - 2);
  nodes[1] = nodes[0] + 1;
  factors[1] = sign * (position - nodes[0]);
  factors[0] = sign - factors[1];
}

/* The first round has no DEPARTURE to judge by, and a TOLERANCE of infinity.  */
static gboolean
solve_round (const GArray *matches, const gdouble *steps, gdouble lambda, gdouble stiffness,
             gdouble tolerance, gdouble *departure)
{
  g_autoptr (LatSystem) system = lat_system_new (N_NODES);
  gdouble total = 0;

  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);
      const gdouble target
          = steps[match->step] * G_LN2 - srgb_log (match->bright) + srgb_log (match->dark);
      gdouble factors[4], residual = -target;
      gint nodes[4];

      interpolation (match->bright, 1, nodes, factors);
      interpolation (match->dark, -1, nodes + 2, factors + 2);
      for (gint k = 0; k < 4; k++)
        residual += factors[k] * departure[nodes[k]];
      lat_system_add (system, 4, nodes, factors, target,
                      match->weight / (1 + pow (residual / tolerance, 2)));
      total += match->weight;
    }
  for (gint k = 1; k < N_NODES; k++)
    {
      if (k + 1 < N_NODES)
        lat_system_add (system, 3, (gint[]){ k - 1, k, k + 1 }, (gdouble[]){ 1, -2, 1 }, 0,
                        SMOOTHING * lambda * total);
      lat_system_add (system, 2, (gint[]){ k - 1, k }, (gdouble[]){ -1, 1 }, 0, stiffness * total);
    }
  lat_system_add (system, 1, (gint[]){ N_NODES - 1 }, (gdouble[]){ 1 }, 0, total);
  return total > 0 && lat_system_solve (system, departure);
}

/* STIFFNESS holds the curve to the shape of sRGB.  */
static gboolean
fit (const GArray *matches, const gdouble *steps, gdouble lambda, gdouble stiffness, gdouble *curve)
{
  static const gdouble tolerances[] = { INFINITY, 0.4, 0.2, 0.1, 0.05, 0.03, 0.03 };
  gdouble departure[N_NODES] = { 0 };

  for (gsize round = 0; round < G_N_ELEMENTS (tolerances); round++)
    if (!solve_round (matches, steps, lambda, stiffness, tolerances[round], departure))
      return FALSE;
  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gdouble code = k / (LAT_KNOTS - 1.0);
      gdouble factors[2];
      gint nodes[2];

      interpolation (code, 1, nodes, factors);
      curve[k] = exp (srgb_log (code) + factors[0] * departure[nodes[0]]
                      + factors[1] * departure[nodes[1]]);
    }
  return TRUE;
}

/* No file gives its lower half of the codes much more of the light than a linear one.  */
static gboolean
is_possible (const gdouble *curve)
{
  return curve[128] < 0.65 * curve[255];
}

/* Cameras compress their highlights, and none leaves its shadows flat.  */
static gboolean
is_like_a_camera (const gdouble *curve)
{
  return curve[128] < 0.23 * curve[255] && curve[64] < 0.4 * curve[128]
         && curve[16] > 1.2 * curve[8];
}

gboolean
lat_recover_robustly (const GArray *matches, const gdouble *steps, gdouble lambda, gdouble *curve)
{
  gdouble narrowest = INFINITY;

  for (guint i = 0; i < matches->len; i++)
    narrowest = fmin (narrowest, steps[g_array_index (matches, LatMatch, i).step]);

  /* Across a wide gap the matches are of near black with near white, and may bend the curve between
   * them anyhow.  So may a large figure, at tones that nothing else has.  */
  for (gint tries = 0; tries < 6; tries++)
    if (fit (matches, steps, lambda, LEAST_STIFFNESS * pow (10, tries), curve)
        && (narrowest < LAT_WIDE_GAP ? is_possible : is_like_a_camera) (curve))
      return TRUE;
  return FALSE;
}
