/* The noise of Granados et al., "Optimal HDR Reconstruction with Linear Digital Cameras", 2010,
 * with a term for rounding and JPEG error, fitted to the bracket.  Texture is the same in two
 * frames and noise is not, so their difference tells the two apart.  */
#include "merge/noise/patches.h"

#include "base/numeric.h"

/* A typical sensor at its base ISO: 10,000 electrons at the top, and 4 or 5 of read noise.  */
#define TYPICAL_SHOT 1e-4f
#define TYPICAL_READ 2e-7f

#define N_BINS 12
#define FEWEST_A_BIN 6
#define QUIET_PERCENT 25

/* What each term of the noise is multiplied by.  */
typedef struct
{
  gfloat shot, read, rounding;
} Terms;

/* The quieter patches at one brightness.  */
typedef struct
{
  Terms terms;
  gfloat variance, weight;
  gboolean is_ceiling; /* it holds texture too, so the noise may be far lower */
} Finding;

static Terms
terms_at (const LatMerge *merge, const LatShot *shot, gfloat code)
{
  gdouble base_iso = G_MAXDOUBLE;

  for (gint j = 0; j < merge->n_shots; j++)
    base_iso = fmin (base_iso, merge->shots[j].frame->tags.iso);

  /* Only the ratio is used: without the sensor's size, an ISO says little by itself.  */
  const gfloat amplified = base_iso > 0 ? (gfloat) (shot->frame->tags.iso / base_iso) : 1;
  /* Where a contrasty curve runs flat into black, its slope would understate the error.  */
  const gfloat slope
      = lat_response_slope (&merge->response, lat_max (code, merge->black[1] + LAT_TOE_CODE));
  return (Terms){ amplified * lat_response_light (&merge->response, 1, code), amplified * amplified,
                  slope * slope };
}

static gfloat
predict (const LatNoise *noise, const Terms *terms)
{
  return noise->shot * terms->shot + noise->read * terms->read
         + lat_square (noise->rounding) * terms->rounding + LAT_TINY;
}

gfloat
lat_noise_variance (const LatMerge *merge, const LatShot *shot, gfloat code)
{
  const Terms terms = terms_at (merge, shot, code);

  return predict (&merge->noise, &terms);
}

gfloat
lat_typical_variance (const LatMerge *merge, const LatShot *shot, gfloat code)
{
  const Terms terms = terms_at (merge, shot, code);

  return predict (
      &(LatNoise){ .shot = TYPICAL_SHOT, .read = TYPICAL_READ, .rounding = shot->frame->step },
      &terms);
}

static gboolean
has_partner (const LatMerge *merge, const LatPatch *patch, gint j)
{
  return j + 1 < merge->n_shots && patch[0].code > 0 && patch[1].code > 0 && patch[1].light > 0;
}

static Terms
terms_of (const LatMerge *merge, const LatPatch *patch, gint j, gboolean apart)
{
  const Terms own = terms_at (merge, &merge->shots[j], patch->code);

  if (!apart)
    return own;

  const Terms other = terms_at (merge, &merge->shots[j + 1], patch[1].code);
  const gfloat share = lat_square (patch->light / patch[1].light);
  return (Terms){ own.shot + share * other.shot, own.read + share * other.read,
                  own.rounding + share * other.rounding };
}

static gint
by_variance (gconstpointer a, gconstpointer b)
{
  const gfloat one = ((const Finding *) a)->variance, other = ((const Finding *) b)->variance;

  return (one > other) - (one < other);
}

/* Codes near black are left out: cameras crush them, and their noise with them.  */
static void
add_findings (const LatMerge *merge, const GArray *patches, gint j, gboolean apart,
              GArray *findings)
{
  for (gint bin = 0; bin < N_BINS; bin++)
    {
      g_autoptr (GArray) alike = g_array_new (FALSE, FALSE, sizeof (Finding));

      for (guint i = j; i < patches->len; i += merge->n_shots)
        {
          const LatPatch *patch = &g_array_index (patches, LatPatch, i);
          const gfloat code = patch->code - merge->black[1];

          if (code < 3 * merge->shots[j].frame->step || (gint) (N_BINS * sqrtf (code)) != bin
              || (apart && !has_partner (merge, patch, j)))
            continue;

          const Finding finding
              = { terms_of (merge, patch, j, apart),
                  lat_patch_variance (apart ? patch->apart[0] : patch->own[0]), 0, !apart };
          g_array_append_val (alike, finding);
        }
      if (alike->len < FEWEST_A_BIN)
        continue;
      g_array_sort (alike, by_variance);

      Finding quiet = g_array_index (alike, Finding, alike->len * QUIET_PERCENT / 100);
      quiet.weight = sqrtf ((gfloat) MIN (alike->len, 100));
      g_array_append_val (findings, quiet);
    }
}

/* Whatever is left of the scene only ever adds to a finding, so too much noise is the worse error.
 */
static gfloat
misfit (const LatNoise *noise, const GArray *findings)
{
  gfloat sum = 0;

  for (guint i = 0; i < findings->len; i++)
    {
      const Finding *finding = &g_array_index (findings, Finding, i);
      const gfloat over
          = lat_log2 (predict (noise, &finding->terms)) - lat_log2 (finding->variance);

      sum += finding->weight
             * (over > 0              ? 2 * lat_min (over, 3)
                : finding->is_ceiling ? 0
                                      : lat_log2 (1 - over));
    }
  return sum;
}

static void
fit_levels (LatMerge *merge, const GArray *findings)
{
  const gfloat step = merge->shots[merge->reference].frame->step;
  gfloat least = INFINITY;

  for (gint shot = 0; shot < 32; shot++)
    for (gint read = 0; read < 20; read++)
      for (gint rounding = 0; rounding < 7; rounding++)
        {
          const LatNoise tried = { .shot = 2e-7f * exp2f ((gfloat) shot / 2),
                                   .read = 2e-10f * exp2f ((gfloat) read),
                                   .rounding = 0.2f * step * exp2f ((gfloat) rounding / 2) };
          const gfloat error = misfit (&tried, findings);

          if (error < least)
            {
              least = error;
              merge->noise = tried;
            }
        }
  lat_trace ("noise.misfit", least);
}

/* Demosaicing and JPEG make noise coarse, and colour's most of all.  */
static void
fit_spectrum (LatMerge *merge, const GArray *patches)
{
  static const gfloat most[2][LAT_NOISE_SCALES] = { { 1.5f, 4, 8 }, { 8, 30, 90 } };
  g_autofree gfloat *ratios = g_new (gfloat, (gsize) 2 * LAT_NOISE_SCALES * patches->len + 1);
  gsize count = 0;

  for (guint i = 0; i < patches->len; i++)
    {
      const LatPatch *patch = &g_array_index (patches, LatPatch, i);
      const gint j = (gint) i % merge->n_shots;

      if (!has_partner (merge, patch, j))
        continue;

      const Terms terms = terms_of (merge, patch, j, TRUE);
      const gfloat expected = predict (&merge->noise, &terms),
                   found = lat_patch_variance (patch->apart[0]);
      if (found > 2 * expected || found < expected / 2)
        continue;
      for (gsize k = 0; k < (gsize) 2 * LAT_NOISE_SCALES; k++)
        ratios[k * patches->len + count]
            = patch->apart[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES] / expected;
      count++;
    }
  for (gsize k = 0; k < (gsize) 2 * LAT_NOISE_SCALES; k++)
    merge->noise.spectrum[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES]
        = count < FEWEST_A_BIN ? 1
                               : lat_min (lat_select (ratios + k * patches->len, count, 50),
                                          most[k / LAT_NOISE_SCALES][k % LAT_NOISE_SCALES]);
}

/* The patch's finer detail over its coarser, or NaN where noise would pass for either.  */
static gfloat
crispness (const LatMerge *merge, const LatPatch *patch, gint j)
{
  const gfloat noise = lat_noise_variance (merge, &merge->shots[j], patch->code);
  const gfloat *energies = patch->own[0], *spectrum = merge->noise.spectrum[0];

  return energies[2] > 50 * noise * spectrum[2]
             ? lat_max (energies[1] + 2 * energies[0] - noise * (spectrum[1] + 2 * spectrum[0]),
                        noise)
                   / energies[2]
             : NAN;
}

static void
compare_sharpness (LatMerge *merge, const GArray *patches)
{
  g_autofree gfloat *ratios = g_new (gfloat, patches->len + 1);
  gfloat best = 1;

  merge->shots[0].sharpness = 1;
  for (gint j = 0; j + 1 < merge->n_shots; j++)
    {
      gsize count = 0;

      for (guint i = j; i < patches->len; i += merge->n_shots)
        {
          const LatPatch *patch = &g_array_index (patches, LatPatch, i);

          if (has_partner (merge, patch, j))
            {
              ratios[count] = crispness (merge, patch + 1, j + 1) / crispness (merge, patch, j);
              count += !isnan (ratios[count]);
            }
        }
      lat_trace ("sharpness.patches", (gdouble) count);
      merge->shots[j + 1].sharpness
          = merge->shots[j].sharpness * (count >= 20 ? lat_select (ratios, count, 50) : 1);
      best = lat_max (best, merge->shots[j + 1].sharpness);
    }
  for (gint j = 0; j < merge->n_shots; j++)
    merge->shots[j].sharpness /= best;
}

void
lat_fit_noise (LatMerge *merge)
{
  g_autoptr (GArray) patches = lat_take_patches (merge),
                     findings = g_array_new (FALSE, FALSE, sizeof (Finding));

  for (gint j = 0; j < merge->n_shots; j++)
    for (gint apart = 0; apart < 2; apart++)
      add_findings (merge, patches, j, apart, findings);
  fit_levels (merge, findings);
  fit_spectrum (merge, patches);
  compare_sharpness (merge, patches);
}
