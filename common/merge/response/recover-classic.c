#include "merge/response/recover.h"

#include "base/numeric.h"
#include "merge/response/weights.h"

#define TOP (LAT_KNOTS - 1)
#define MAX_DEGREE 10

#define PAPERS_SAMPLES 50.0
#define NEEDED_RATIO 0.95 /* a higher degree must cut the error to this share */

static const gfloat *
sample_codes (const LatSamples *samples, gint i)
{
  return samples->codes + (gsize) i * samples->n_frames;
}

static gint
knot_of (gfloat code)
{
  return (gint) lroundf (code * TOP);
}

static void
log_exposures (const LatSamples *samples, gdouble *logs)
{
  logs[0] = 0;
  for (gint j = 1; j < samples->n_frames; j++)
    logs[j] = logs[j - 1] + samples->steps[j] * G_LN2;
}

/* Debevec and Malik, "Recovering High Dynamic Range Radiance Maps from Photographs", 1997, eq. 3.
 * A sample's best ln E is the weighted mean of g (Z) - ln t over its frames.  Putting that in
 * leaves the same minimum with only g unknown.  */
gboolean
lat_recover_debevec (const LatSamples *samples, gint n_wanted, gdouble lambda, gdouble *curve)
{
  g_autoptr (LatSystem) system = lat_system_new (LAT_KNOTS);
  const gint count = MIN (n_wanted, samples->n_samples);
  gdouble logs[LAT_MAX_FRAMES];

  log_exposures (samples, logs);
  for (gint i = 0; i < count; i++)
    {
      const gfloat *codes
          = sample_codes (samples, (gint) ((gint64) i * samples->n_samples / count));
      gdouble squares[LAT_MAX_FRAMES], total = 0;

      for (gint j = 0; j < samples->n_frames; j++)
        {
          squares[j]
              = codes[j] < 0 ? 0 : pow (MIN (knot_of (codes[j]), TOP - knot_of (codes[j])), 2);
          total += squares[j];
        }
      for (gint j = 0; j < samples->n_frames; j++)
        for (gint k = 0; k < j && squares[j] > 0; k++)
          if (squares[k] > 0)
            lat_system_add (system, 2, (gint[]){ knot_of (codes[j]), knot_of (codes[k]) },
                            (gdouble[]){ 1, -1 }, logs[j] - logs[k],
                            squares[j] * squares[k] / total);
    }

  /* Scale LAMBDA so that it acts as it does with the paper's few dozen samples.  */
  const gdouble smoothing = lambda * MAX (count / PAPERS_SAMPLES, 1);
  for (gint z = 1; z < TOP; z++)
    lat_system_add (system, 3, (gint[]){ z - 1, z, z + 1 }, (gdouble[]){ 1, -2, 1 }, 0,
                    smoothing * pow (MIN (z, TOP - z), 2));
  lat_system_add (system, 1, (gint[]){ LAT_KNOTS / 2 }, (gdouble[]){ 1 }, 0, 1e4);
  if (!lat_system_solve (system, curve))
    return FALSE;
  for (gint z = 0; z < LAT_KNOTS; z++)
    curve[z] = exp (curve[z]);
  return TRUE;
}

/* Mitsunaga and Nayar, "Radiometric Self Calibration", 1999.  The polynomial is z + the sum of
 * c_n (z^(n+2) - z), which is 1 at 1, and unlike the paper's is held to 0 at 0.  */
typedef struct
{
  gint n_terms;
  gdouble terms[MAX_DEGREE], steps[LAT_MAX_FRAMES], error;
} Polynomial;

static gdouble
evaluate (const Polynomial *fit, gdouble z)
{
  gdouble sum = z, power = z;

  for (gint n = 0; n < fit->n_terms; n++)
    {
      power *= z;
      sum += fit->terms[n] * (power - z);
    }
  return sum;
}

/* Adds the equation f (DARK) = RATIO f (BRIGHT), where f is the polynomial.  */
static void
add_pair (LatSystem *system, gdouble dark, gdouble bright, gdouble ratio)
{
  const gdouble linear = dark - ratio * bright;
  gdouble factors[MAX_DEGREE], dark_power = dark, bright_power = bright;

  for (gint n = 0; n < system->size; n++)
    {
      dark_power *= dark;
      bright_power *= bright;
      factors[n] = dark_power - ratio * bright_power - linear;
    }
  lat_system_add (system, system->size, NULL, factors, -linear, 1);
}

/* Fits all pairs of frames.  The paper compares only neighbours, but with equal steps that leaves
 * the curve free to ripple.  */
static gboolean
fit_terms (const LatSamples *samples, Polynomial *fit)
{
  g_autoptr (LatSystem) system = lat_system_new (fit->n_terms);

  for (gint bright = 1; bright < samples->n_frames; bright++)
    {
      gdouble ratio = 1;

      for (gint dark = bright - 1; dark >= 0; dark--)
        {
          ratio *= exp2 (-fit->steps[dark + 1]);
          for (gint i = 0; i < samples->n_samples; i++)
            {
              const gfloat *codes = sample_codes (samples, i);

              if (codes[dark] >= 0 && codes[bright] >= 0)
                add_pair (system, codes[dark], codes[bright], ratio);
            }
        }
    }
  return lat_system_solve (system, fit->terms);
}

/* Sets FIT's error, and with REFINE estimates the steps anew.  Their sum is held, or they would
 * shrink to 0 under a flat curve.  Returns the largest change, in stops.  */
static gdouble
measure_fit (const LatSamples *samples, Polynomial *fit, gboolean refine)
{
  gdouble measured[LAT_MAX_FRAMES], span = 0, measured_span = 0, change = 0;

  fit->error = 0;
  for (gint j = 1; j < samples->n_frames; j++)
    {
      const gdouble ratio = exp2 (-fit->steps[j]);
      gdouble darks = 0, brights = 0;

      for (gint i = 0; i < samples->n_samples; i++)
        {
          const gfloat *codes = sample_codes (samples, i);

          if (codes[j - 1] < 0 || codes[j] < 0)
            continue;

          const gdouble dark = evaluate (fit, codes[j - 1]), bright = evaluate (fit, codes[j]);
          darks += dark;
          brights += bright;
          fit->error += pow (dark - ratio * bright, 2);
        }
      measured[j] = darks > 0 && brights > 0 ? log2 (brights / darks) : fit->steps[j];
      measured_span += measured[j];
      span += samples->steps[j];
    }
  for (gint j = 1; refine && measured_span > 0 && j < samples->n_frames; j++)
    {
      change = fmax (change, fabs (measured[j] * span / measured_span - fit->steps[j]));
      fit->steps[j] = measured[j] * span / measured_span;
    }
  return change;
}

static gboolean
rises (const Polynomial *fit)
{
  for (gint z = 6; z < LAT_KNOTS; z++)
    if (evaluate (fit, (gdouble) z / TOP) <= fmax (evaluate (fit, (z - 1.0) / TOP), 0))
      return FALSE;
  return TRUE;
}

gboolean
lat_recover_mitsunaga (const LatSamples *samples, gint degree, gboolean refine, gdouble *curve)
{
  Polynomial best = { .error = INFINITY };

  for (gint tried = degree == LAT_AUTO ? 2 : degree;
       tried <= (degree == LAT_AUTO ? MAX_DEGREE : degree); tried++)
    {
      Polynomial fit = { .n_terms = tried - 1, .error = INFINITY };

      memcpy (fit.steps, samples->steps, samples->n_frames * sizeof (gdouble));
      for (gint round = 0; round < 20 && fit_terms (samples, &fit); round++)
        if (measure_fit (samples, &fit, refine) < 1e-3)
          break;
      /* Take a higher degree only if it fits clearly better.  Otherwise it only follows the
       * noise.  */
      if (fit.error < NEEDED_RATIO * best.error && (degree != LAT_AUTO || rises (&fit)))
        best = fit;
    }
  if (isinf (best.error))
    return FALSE;
  memcpy (samples->steps, best.steps, samples->n_frames * sizeof (gdouble));
  for (gint z = 0; z < LAT_KNOTS; z++)
    curve[z] = evaluate (&best, (gdouble) z / TOP);
  return TRUE;
}

/* Codes that no sample has are filled from their neighbours, along the shape of sRGB.  */
static void
fill_gaps (gdouble *curve, const gdouble *counts)
{
  gdouble srgb[LAT_KNOTS];

  lat_curve_srgb (srgb);
  for (gint z = 1, below = 0, above = 0; z < LAT_KNOTS; z++)
    {
      if (counts[z] > 0)
        {
          below = z;
          continue;
        }
      while (above < LAT_KNOTS && (above < z || counts[above] == 0))
        above++;

      const gint from = below > 0 ? below : above, to = above < LAT_KNOTS ? above : below;
      const gdouble share = to > from ? (gdouble) (z - from) / (to - from) : 0;
      curve[z]
          = from < LAT_KNOTS
                ? srgb[z] * ((1 - share) * curve[from] / srgb[from] + share * curve[to] / srgb[to])
                : srgb[z];
    }
}

/* Robertson, Borman and Stevenson, "Dynamic Range Improvement Through Multiple Exposures", 1999:
 * the lights and the curve are estimated from each other in turn.  */
gboolean
lat_recover_robertson (const LatSamples *samples, gint n_rounds, gdouble *curve)
{
  gdouble exposures[LAT_MAX_FRAMES], weights[LAT_KNOTS], change = INFINITY;

  log_exposures (samples, exposures);
  for (gint j = 0; j < samples->n_frames; j++)
    exposures[j] = exp (exposures[j]);
  for (gint z = 0; z < LAT_KNOTS; z++)
    weights[z] = lat_weight (LAT_WEIGHTS_GAUSSIAN, NULL, (gfloat) z / TOP);
  lat_curve_srgb (curve);

  for (gint round = 0; round < n_rounds && change > 1e-8; round++)
    {
      gdouble next[LAT_KNOTS] = { 0 }, counts[LAT_KNOTS] = { 0 };

      for (gint i = 0; i < samples->n_samples; i++)
        {
          const gfloat *codes = sample_codes (samples, i);
          gdouble sum = 0, total = 0;

          for (gint j = 0; j < samples->n_frames; j++)
            if (codes[j] >= 0)
              {
                sum += weights[knot_of (codes[j])] * exposures[j] * curve[knot_of (codes[j])];
                total += weights[knot_of (codes[j])] * exposures[j] * exposures[j];
              }
          for (gint j = 0; total > 0 && j < samples->n_frames; j++)
            if (codes[j] >= 0)
              {
                next[knot_of (codes[j])] += exposures[j] * sum / total;
                counts[knot_of (codes[j])]++;
              }
        }
      for (gint z = 0; z < LAT_KNOTS; z++)
        next[z] /= fmax (counts[z], 1);
      fill_gaps (next, counts);
      if (!(next[LAT_KNOTS / 2] > 0))
        return FALSE;

      change = 0;
      for (gint z = 1; z < LAT_KNOTS; z++)
        {
          const gdouble smooth = z > 1 && z < TOP
                                     ? pow (next[z - 1] * next[z] * next[z] * next[z + 1], 0.25)
                                     : next[z];
          const gdouble value = smooth / next[LAT_KNOTS / 2];

          change += pow (value - curve[z], 2) / LAT_KNOTS;
          curve[z] = value;
        }
    }
  return TRUE;
}
