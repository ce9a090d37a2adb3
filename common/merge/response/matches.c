#include "merge/response/matches.h"

#include "base/numeric.h"

#define SAMPLED_PLACES 40000
#define DARKEST_CODE (4 / 255.0f)
#define BRIGHTEST_CODE 0.97f
#define FEWEST_A_BIN 8

#define SIGNIFICANT_TINT 0.07

#define TOP_RANKS_WEIGHT 0.2f /* they are many, and of few pixels */
#define CLIPPED 0.985f        /* of the frame's white */
#define FLAT_CODES 0.03f /* a patch that varies more is an edge, where frames never quite agree */
#define TINT_CODE 0.1f   /* a darker one's colour is noise */
#define LEAST_OF_DARKER 0.8f /* a brighter frame that shows less has something else there */

static gfloat
above_black (const LatMerge *merge, gint channel, gfloat code)
{
  return (code - merge->black[channel]) / (1 - merge->black[channel]);
}

static void
add_match (GArray *matches, gint step, gfloat dark, gfloat bright, gfloat count)
{
  const gfloat sure_dark = lat_min (dark, 1 - dark), sure_bright = lat_min (bright, 1 - bright);
  const LatMatch match
      = { step, dark, bright, count / (1 / lat_square (sure_dark) + 1 / lat_square (sure_bright)) };

  g_array_append_val (matches, match);
}

GArray *
lat_match_ranks (const LatMerge *merge)
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (LatMatch));

  for (gint j = 1; j < merge->n_shots; j++)
    for (gint c = 0; c < 3; c++)
      for (gint rank = 0; rank < LAT_RANKS; rank++)
        {
          const gfloat dark = above_black (merge, c, merge->shots[j - 1].ranked[c][rank]),
                       bright = above_black (merge, c, merge->shots[j].ranked[c][rank]);

          if (lat_min (dark, bright) > DARKEST_CODE
              && lat_max (dark, bright) < BRIGHTEST_CODE * merge->shots[j].white)
            add_match (matches, j, dark, bright, rank < 99 ? 1 : TOP_RANKS_WEIGHT);
        }
  return matches;
}

/* The mean of a 3 by 3 patch, or -1 if it is clipped, black, hidden or on an edge.  */
static gfloat
sample_patch (const LatMerge *merge, const LatShot *shot, gint channel, gint x, gint y)
{
  gfloat sum = 0, squares = 0, peak = 0, cover = 1;

  for (gint row = y - 1; row <= y + 1; row++)
    for (gint column = x - 1; column <= x + 1; column++)
      {
        const gfloat code = lat_plane_row (shot->codes[channel], row)[column];

        sum += code / 9;
        squares += code * code / 9;
        peak = lat_max (peak, lat_plane_row (shot->peak, row)[column]);
        cover = lat_min (cover, lat_plane_row (shot->cover, row)[column]);
      }

  const gfloat code = above_black (merge, channel, sum);
  return cover > 0.99f && peak < CLIPPED * shot->white && code > DARKEST_CODE
                 && squares - sum * sum < lat_square (FLAT_CODES)
             ? code
             : -1;
}

/* Whether the white balance drifts from frame to frame, so that each channel has steps of its own.
 */
static gboolean
has_drifting_tint (const LatMerge *merge)
{
  const LatPlane *grid = merge->shots[0].peak;
  const gint stride = (gint) sqrt ((gdouble) lat_plane_size (grid) / 3000) + 1;

  for (const LatShot *shot = merge->shots + 1; shot < merge->shots + merge->n_shots; shot++)
    for (gint c = 0; c < 3; c += 2)
      {
        g_autoptr (GArray) tints = g_array_new (FALSE, FALSE, sizeof (gfloat));

        for (gint y = 1; y + 1 < grid->height; y += stride)
          for (gint x = 1; x + 1 < grid->width; x += stride)
            {
              gfloat tint = 0;

              for (gint k = 0; k < 4 && !isnan (tint); k++)
                {
                  const gfloat code = sample_patch (merge, shot - k / 2, k % 2 ? c : 1, x, y);

                  tint += code < TINT_CODE
                              ? NAN
                              : (k % 3 ? 1.0f : -1.0f)
                                    * lat_log2 (lat_response_light (&merge->response, 1, code));
                }
              if (!isnan (tint))
                g_array_append_val (tints, tint);
            }
        if (tints->len > 100
            && fabsf (lat_select ((gfloat *) tints->data, tints->len, 50)) > SIGNIFICANT_TINT)
          return TRUE;
      }
  return FALSE;
}

LatSamples
lat_take_samples (const LatMerge *merge, gdouble *steps)
{
  const LatPlane *grid = merge->shots[0].peak;
  const gint stride = (gint) sqrt ((gdouble) lat_plane_size (grid) / SAMPLED_PLACES) + 1;
  const gboolean green_only = has_drifting_tint (merge);
  const gsize most = (gsize) 3 * (grid->width / stride + 1) * (grid->height / stride + 1);
  LatSamples samples = { merge->n_shots, 0, g_new (gfloat, most * merge->n_shots), NULL };

  samples.steps = steps;
  for (gint y = 1; y + 1 < grid->height; y += stride)
    for (gint x = 1; x + 1 < grid->width; x += stride)
      for (gint c = green_only; c < 3 - green_only; c++)
        {
          gfloat *codes = samples.codes + (gsize) samples.n_samples * merge->n_shots;
          gint n_usable = 0;

          for (gint j = 0; j < merge->n_shots; j++)
            {
              codes[j] = sample_patch (merge, &merge->shots[j], c, x, y);
              n_usable += codes[j] >= 0;
            }
          samples.n_samples += n_usable >= 2;
        }
  return samples;
}

/* Sorts VALUES into N_KEYS runs by their KEYS.  Run K then lies from STARTS[K] to STARTS[K + 1]. */
static gfloat *
group_by (const gfloat *values, const guint8 *keys, gint count, gint n_keys, gint *starts)
{
  gfloat *grouped = g_new (gfloat, count + 1);

  memset (starts, 0, (n_keys + 1) * sizeof *starts);
  for (gint i = 0; i < count; i++)
    starts[keys[i]]++;
  for (gint key = 1; key <= n_keys; key++)
    starts[key] += starts[key - 1];
  for (gint i = 0; i < count; i++)
    grouped[--starts[keys[i]]] = values[i];
  return grouped;
}

/* The samples that two neighbouring frames share.  */
typedef struct
{
  gint count;
  gfloat *dark, *bright;
} Pairs;

/* Pairs are binned by the mean of their two codes, which favours neither frame's noise, and each
 * bin's median ignores what moved.  Uses PAIRS up.  */
static void
add_medians (const Pairs *pairs, gint step, GArray *matches)
{
  gdouble sums[LAT_KNOTS] = { 0 };
  gint starts[LAT_KNOTS + 1];
  g_autofree guint8 *bins = g_new (guint8, pairs->count + 1);

  for (gint i = 0; i < pairs->count; i++)
    {
      const gfloat mean = (pairs->dark[i] + pairs->bright[i]) / 2;

      bins[i] = (guint8) (mean * (LAT_KNOTS - 1) + 0.5f);
      sums[bins[i]] += mean;
      pairs->bright[i] -= pairs->dark[i];
    }

  g_autofree gfloat *differences = group_by (pairs->bright, bins, pairs->count, LAT_KNOTS, starts);
  for (gint bin = 0; bin < LAT_KNOTS; bin++)
    {
      const gint count = starts[bin + 1] - starts[bin];

      if (count < FEWEST_A_BIN)
        continue;

      const gfloat mean = (gfloat) (sums[bin] / count),
                   half = lat_select (differences + starts[bin], count, 50) / 2;
      /* Near the limits, the samples that were dropped would bias the median.  */
      if (mean - fabsf (half) > 1.5f * DARKEST_CODE && mean + fabsf (half) < BRIGHTEST_CODE)
        add_match (matches, step, mean - half, mean + half, (gfloat) MIN (count, 100));
    }
}

GArray *
lat_match_samples (const LatSamples *samples)
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (LatMatch));
  g_autofree gfloat *dark = g_new (gfloat, samples->n_samples + 1),
                    *bright = g_new (gfloat, samples->n_samples + 1);

  for (gint j = 1; j < samples->n_frames; j++)
    {
      Pairs pairs = { 0, dark, bright };

      for (gint i = 0; i < samples->n_samples; i++)
        {
          const gfloat *codes = samples->codes + (gsize) i * samples->n_frames + j - 1;

          dark[pairs.count] = codes[0];
          bright[pairs.count] = codes[1];
          /* More exposure darkens nothing that stood still.  */
          pairs.count += codes[0] >= 0 && codes[1] >= 0
                         && (samples->steps[j] < 1 || codes[1] > LEAST_OF_DARKER * codes[0]);
        }
      add_medians (&pairs, j, matches);
    }
  return matches;
}
