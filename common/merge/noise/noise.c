/* Fits the noise model of Granados et al., "Optimal HDR Reconstruction with Linear Digital
 * Cameras", 2010, with an added term for rounding and JPEG error.  Two frames have the same texture
 * but different noise, so their difference isolates the noise.  */
#include "merge/noise/noise.h"

#include "merge/noise/patches.h"

#include "base/numeric.h"

#define N_BINS 12
#define FEWEST_A_BIN 6
#define QUIET_PERCENT 25

/* The model's parameters, at the bracket's lowest ISO, in units where the frame clips at 1.  */
typedef struct
{
  gfloat shot, read; /* the variance is SHOT times the light, plus READ */
  gfloat rounding;   /* in codes, of which 1 is white */
} Levels;

typedef struct
{
  LatShot *shots;
  gint n_shots;
  Levels noise;
  LatNoiseSpectrum spectrum;
} Fit;

/* What each term of the noise is multiplied by.  */
typedef struct
{
  gfloat shot, read, rounding;
} Terms;

/* A measured variance: a low percentile of the patches at one brightness.  */
typedef struct
{
  Terms terms;
  gfloat variance, weight;
  gboolean is_ceiling; /* it includes texture, so it is only an upper bound */
} Sample;

static Terms
terms_at (const Fit *fit, const LatShot *shot, gfloat code)
{
  gdouble base_iso = G_MAXDOUBLE;

  for (gint j = 0; j < fit->n_shots; j++)
    base_iso = fmin (base_iso, fit->shots[j].frame->tags.iso);

  /* Only the ratio is used: without the sensor's size, an ISO says little by itself.  */
  const gfloat amplified = base_iso > 0 ? (gfloat) (shot->frame->tags.iso / base_iso) : 1;
  /* Where a contrasty curve runs flat into black, its slope would understate the error.  */
  const gfloat slope = lat_response_slope (shot->response, lat_max (code, lat_shot_black (shot)));
  return (Terms){ amplified * lat_response_light (shot->response, 1, code), amplified * amplified,
                  slope * slope };
}

static gfloat
predict (const Levels *noise, const Terms *terms)
{
  return noise->shot * terms->shot + noise->read * terms->read
         + lat_square (noise->rounding) * terms->rounding + LAT_TINY;
}

/* Fills in the shot's noise table.  JPEG compression and cameras both damage the nearly black
 * codes, in ways that a difference of frames does not reveal, so those codes get an extra
 * variance.  */
static void
tabulate (const Fit *fit, LatShot *shot)
{
  const gfloat crushed = lat_response_light (shot->response, 1, lat_shot_black (shot)) / 2;

  for (gint level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat code = (gfloat) level / (LAT_LEVELS - 1);
      const Terms terms = terms_at (fit, shot, code);

      shot->noise[level] = predict (&fit->noise, &terms)
                           + (shot->frame->depth == LAT_U8 ? lat_square (crushed) : 0)
                                 * (1 - lat_above_black (shot, code));
    }
}

static gboolean
has_partner (const Fit *fit, const LatPatch *patch, gint j)
{
  return j + 1 < fit->n_shots && patch[0].code > 0 && patch[1].code > 0 && patch[1].light > 0;
}

static Terms
terms_of (const Fit *fit, const LatPatch *patch, gint j, gboolean apart)
{
  const Terms own = terms_at (fit, &fit->shots[j], patch->code);

  if (!apart)
    return own;

  const Terms other = terms_at (fit, &fit->shots[j + 1], patch[1].code);
  const gfloat share = lat_square (patch->light / patch[1].light);
  return (Terms){ own.shot + share * other.shot, own.read + share * other.read,
                  own.rounding + share * other.rounding };
}

static gint
by_variance (gconstpointer a, gconstpointer b)
{
  const gfloat one = ((const Sample *) a)->variance, other = ((const Sample *) b)->variance;

  return (one > other) - (one < other);
}

/* Codes near black are left out: cameras crush them, and their noise with them.  */
static void
add_samples (const Fit *fit, const GArray *patches, gint j, gboolean apart, GArray *samples)
{
  for (gint bin = 0; bin < N_BINS; bin++)
    {
      g_autoptr (GArray) alike = g_array_new (FALSE, FALSE, sizeof (Sample));

      for (guint i = j; i < patches->len; i += fit->n_shots)
        {
          const LatPatch *patch = &g_array_index (patches, LatPatch, i);
          const gfloat code = patch->code - fit->shots[j].response->black;

          if (code < 3 * fit->shots[j].frame->quantum || (gint) (N_BINS * sqrtf (code)) != bin
              || (apart && !has_partner (fit, patch, j)))
            continue;

          const Sample sample
              = { terms_of (fit, patch, j, apart),
                  lat_patch_variance (apart ? patch->apart[0] : patch->own[0]), 0, !apart };
          g_array_append_val (alike, sample);
        }
      if (alike->len < FEWEST_A_BIN)
        continue;
      g_array_sort (alike, by_variance);

      Sample quiet = g_array_index (alike, Sample, alike->len * QUIET_PERCENT / 100);
      quiet.weight = sqrtf ((gfloat) MIN (alike->len, 100));
      g_array_append_val (samples, quiet);
    }
}

/* The cost of the parameters NOISE.  Leftover texture can only raise a sample, so predicting too
 * much noise costs more than too little.  */
static gfloat
misfit (const Levels *noise, const GArray *samples)
{
  gfloat sum = 0;

  for (guint i = 0; i < samples->len; i++)
    {
      const Sample *sample = &g_array_index (samples, Sample, i);
      const gfloat over = lat_log2 (predict (noise, &sample->terms)) - lat_log2 (sample->variance);

      sum += sample->weight
             * (over > 0             ? 2 * lat_min (over, 3)
                : sample->is_ceiling ? 0
                                     : lat_log2 (1 - over));
    }
  return sum;
}

static void
fit_levels (Fit *fit, const GArray *samples)
{
  const gfloat quantum = fit->shots[fit->n_shots / 2].frame->quantum;
  gfloat least = INFINITY;

  for (gint shot = 0; shot < 32; shot++)
    for (gint read = 0; read < 20; read++)
      for (gint rounding = 0; rounding < 7; rounding++)
        {
          const Levels tried = { .shot = 2e-7f * exp2f ((gfloat) shot / 2),
                                 .read = 2e-10f * exp2f ((gfloat) read),
                                 .rounding = 0.2f * quantum * exp2f ((gfloat) rounding / 2) };
          const gfloat error = misfit (&tried, samples);

          if (error < least)
            {
              least = error;
              fit->noise = tried;
            }
        }
}

/* Measures the noise's spectrum.  Demosaicing and JPEG make noise coarse, especially in colour.  */
static void
fit_spectrum (Fit *fit, const GArray *patches)
{
  static const gfloat most[2][LAT_NOISE_SCALES] = { { 1.5f, 4, 8 }, { 8, 30, 90 } };
  g_autofree gfloat *ratios = g_new (gfloat, (gsize) 2 * LAT_NOISE_SCALES * patches->len + 1);
  gsize count = 0;

  for (guint i = 0; i < patches->len; i++)
    {
      const LatPatch *patch = &g_array_index (patches, LatPatch, i);
      const gint j = (gint) i % fit->n_shots;

      if (!has_partner (fit, patch, j))
        continue;

      const Terms terms = terms_of (fit, patch, j, TRUE);
      const gfloat expected = predict (&fit->noise, &terms),
                   found = lat_patch_variance (patch->apart[0]);
      if (found > 2 * expected || found < expected / 2)
        continue;
      for (gsize k = 0; k < (gsize) 2 * LAT_NOISE_SCALES; k++)
        ratios[k * patches->len + count]
            = patch->apart[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES] / expected;
      count++;
    }
  for (gsize k = 0; k < (gsize) 2 * LAT_NOISE_SCALES; k++)
    fit->spectrum.energies[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES]
        = count < FEWEST_A_BIN ? 1
                               : lat_min (lat_select (ratios + k * patches->len, count, 50),
                                          most[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES]);
}

/* The ratio of the patch's fine detail to its coarse detail, or NaN if noise dominates.  */
static gfloat
crispness (const Fit *fit, const LatPatch *patch, gint j)
{
  const gfloat noise = fit->shots[j].noise[lat_level (patch->code)];
  const gfloat *energies = patch->own[0], *spectrum = fit->spectrum.energies[0];

  return energies[2] > 50 * noise * spectrum[2]
             ? lat_max (energies[1] + 2 * energies[0] - noise * (spectrum[1] + 2 * spectrum[0]),
                        noise)
                   / energies[2]
             : NAN;
}

static void
compare_sharpness (Fit *fit, const GArray *patches)
{
  g_autofree gfloat *ratios = g_new (gfloat, patches->len + 1);
  gfloat best = 1;

  fit->shots[0].sharpness = 1;
  for (gint j = 0; j + 1 < fit->n_shots; j++)
    {
      gsize count = 0;

      for (guint i = j; i < patches->len; i += fit->n_shots)
        {
          const LatPatch *patch = &g_array_index (patches, LatPatch, i);

          if (has_partner (fit, patch, j))
            {
              ratios[count] = crispness (fit, patch + 1, j + 1) / crispness (fit, patch, j);
              count += !isnan (ratios[count]);
            }
        }

      fit->shots[j + 1].sharpness
          = fit->shots[j].sharpness * (count >= 20 ? lat_select (ratios, count, 50) : 1);
      best = lat_max (best, fit->shots[j + 1].sharpness);
    }
  for (gint j = 0; j < fit->n_shots; j++)
    fit->shots[j].sharpness /= best;
}

LatNoiseSpectrum
lat_fit_noise (LatShot *shots, gint n_shots, const gint area[4])
{
  Fit fit = { .shots = shots, .n_shots = n_shots };
  g_autoptr (GArray) patches = lat_take_patches (shots, n_shots, area),
                     samples = g_array_new (FALSE, FALSE, sizeof (Sample));

  for (gint j = 0; j < n_shots; j++)
    for (gint apart = 0; apart < 2; apart++)
      add_samples (&fit, patches, j, apart, samples);
  fit_levels (&fit, samples);
  fit_spectrum (&fit, patches);
  for (gint j = 0; j < n_shots; j++)
    tabulate (&fit, &shots[j]);
  compare_sharpness (&fit, patches);
  return fit.spectrum;
}
