#include "merge/noise/patches.h"

#include "merge/align/warp.h"

#define SIDE 16
#define MOST_STRIPS 48
#define PATCHES_A_STRIP (LAT_SPAN / SIDE)

#define GOLDEN_SHARE 0.618034

/* The planes are lightness, red minus green, and blue minus green.  */
typedef struct
{
  gfloat planes[3][SIDE][LAT_SPAN];
  gfloat codes[PATCHES_A_STRIP];
} Strip;

typedef struct
{
  const LatShot *shots;
  gint n_shots;
  const gint *area;
  gint n_strips, n_patches; /* in a strip */
  GArray *patches;
} Sampling;

static void
read_strip (const LatShot *shot, gint x, gint y, gint count, Strip *strip)
{
  LatSpan span;

  memset (strip->codes, 0, sizeof strip->codes);
  for (gint row = 0; row < SIDE; row++)
    {
      lat_place_span (shot, x, y + row, count, &span);
      lat_shot_read (shot, &span);
      for (gint i = 0; i < count; i++)
        {
          const gfloat peak = lat_max3 (span.rgb[0][i], span.rgb[1][i], span.rgb[2][i]);

          strip->codes[i / SIDE] += peak < LAT_CLIPPED * shot->white && span.alpha[i] > 0.99f
                                        ? peak / (SIDE * SIDE)
                                        : -1;
        }
      for (gint c = 0; c < 3; c++)
        {
          for (gint i = 0; i < count; i++)
            span.rgb[c][i] *= LAT_CODE_TABLE - 1;
          lat_lookup_all (shot->response->table[c], LAT_CODE_TABLE, span.rgb[c], count);
        }
      for (gint i = 0; i < count; i++)
        {
          strip->planes[0][row][i] = (span.rgb[0][i] + 2 * span.rgb[1][i] + span.rgb[2][i]) / 4;
          strip->planes[1][row][i] = span.rgb[0][i] - span.rgb[1][i];
          strip->planes[2][row][i] = span.rgb[2][i] - span.rgb[1][i];
        }
    }
}

/* Adds SHARE of each scale's energy to ENERGIES, and returns the mean.  Overwrites PIXELS.  */
static gfloat
decompose (gfloat pixels[SIDE][SIDE], gfloat share, gfloat *energies)
{
  for (gint scale = 0, side = SIDE / 2; scale < LAT_NOISE_SCALES; scale++, side /= 2)
    {
      gfloat squares = 0;

      for (gsize y = 0; y < (gsize) side; y++)
        for (gsize x = 0; x < (gsize) side; x++)
          {
            const gfloat a = pixels[2 * y][2 * x], b = pixels[2 * y][2 * x + 1],
                         c = pixels[2 * y + 1][2 * x], d = pixels[2 * y + 1][2 * x + 1];

            squares += lat_square (a + b - c - d) + lat_square (a - b + c - d)
                       + lat_square (a - b - c + d);
            pixels[y][x] = (a + b + c + d) / 2;
          }
      energies[scale] += share * squares / (gfloat) (12 * side * side);
    }
  return (pixels[0][0] + pixels[0][1] + pixels[1][0] + pixels[1][1]) / (2 * SIDE);
}

/* Sets ENERGIES for patch K of STRIP minus FACTOR times OTHER.  Returns the mean lightness.  */
static gfloat
measure (const Strip *strip, const Strip *other, gfloat factor, gint k,
         gfloat energies[2][LAT_NOISE_SCALES])
{
  gfloat pixels[SIDE][SIDE], mean = 0;

  for (gint c = 2; c >= 0; c--)
    {
      for (gint y = 0; y < SIDE; y++)
        for (gint x = 0; x < SIDE; x++)
          pixels[y][x]
              = strip->planes[c][y][k * SIDE + x] - factor * other->planes[c][y][k * SIDE + x];
      mean = decompose (pixels, c > 0 ? 0.5f : 1, energies[c > 0]);
    }
  return mean;
}

static void
sample_strip (gpointer data, gint index)
{
  const Sampling *job = data;
  const gint count = job->n_patches * SIDE;
  /* The golden ratio spreads the strips evenly across.  */
  const gint x = job->area[0] + (gint) (fmod (index * GOLDEN_SHARE, 1) * (job->area[2] - count)),
             y = job->area[1] + index * (job->area[3] - SIDE) / MAX (job->n_strips - 1, 1);
  g_autofree Strip *strips = g_new (Strip, 2);

  for (gint j = job->n_shots - 1; j >= 0; j--)
    {
      Strip *strip = &strips[j % 2];

      read_strip (&job->shots[j], x, y, count, strip);
      for (gint k = 0; k < job->n_patches; k++)
        {
          LatPatch *patch = &g_array_index (job->patches, LatPatch,
                                            (index * job->n_patches + k) * job->n_shots + j);

          patch->code = strip->codes[k];
          if (patch->code < 0)
            continue;
          patch->light = measure (strip, strip, 0, k, patch->own);
          if (j + 1 < job->n_shots && patch[1].code > 0)
            measure (strip, &strips[1 - j % 2], patch->light / (patch[1].light + LAT_TINY), k,
                     patch->apart);
        }
    }
}

GArray *
lat_take_patches (const LatShot *shots, gint n_shots, const gint area[4])
{
  Sampling job = { shots,
                   n_shots,
                   area,
                   MIN (area[3] / SIDE, MOST_STRIPS),
                   MIN (area[2] / SIDE, PATCHES_A_STRIP),
                   g_array_new (FALSE, TRUE, sizeof (LatPatch)) };

  g_array_set_size (job.patches, job.n_strips * job.n_patches * n_shots);
  if (job.patches->len > 0)
    lat_parallel_for (job.n_strips, LAT_HEAVY, sample_strip, &job);
  return job.patches;
}
