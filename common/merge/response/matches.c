#include "merge/response/matches.h"

#include "base/numeric.h"

#define SAMPLED_PLACES 40000
#define TONE_BANDS 16
#define FEWEST_A_BIN 8
#define PLENTY_A_BIN 40

/* In codes.  A patch that varies more is an edge, where frames never quite agree.  */
#define FLAT_DEVIATION 0.03f

/* A patch is greyish if its smallest code is at least this share of its largest.  In stronger
 * colours, the camera's processing looks like a tint.  */
#define WEAKEST_OF_GREY 0.75f

GArray *
lat_match_ranks (const LatShot *shots, gint n_shots)
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (LatMatch));

  for (gint j = 1; j < n_shots; j++)
    for (gint c = 0; c < 3; c++)
      for (gint rank = 0; rank < LAT_RANKS; rank++)
        {
          /* The top ranks get less weight, since each rests on few pixels.  */
          const LatMatch match = { j,
                                   c,
                                   FALSE,
                                   shots[j - 1].ranked[c][rank],
                                   shots[j].ranked[c][rank],
                                   LAT_BLACK_CODE / 2,
                                   rank < LAT_PERCENTILES ? 1 : 0.2f };

          if (lat_max (match.dark, match.bright) < LAT_CLIPPED_TO * shots[j].white)
            g_array_append_val (matches, match);
        }
  return matches;
}

/* The mean codes of a 3 by 3 patch.  Each is -1 if the patch is clipped, hidden or on an edge.  */
static void
sample_patch (const LatShot *shot, gint x, gint y, gfloat codes[3])
{
  gfloat sums[3] = { 0 }, squares[3] = { 0 };
  gboolean usable = TRUE;

  for (gint row = y - 1; row <= y + 1; row++)
    for (gsize i = (gsize) row * shot->peak->width + x - 1, end = i + 3; i < end; i++)
      {
        usable
            &= shot->cover->data[i] > 0.99f && shot->peak->data[i] < LAT_CLIPPED_TO * shot->white;
        for (gint c = 0; c < 3; c++)
          {
            sums[c] += shot->codes[c]->data[i] / 9;
            squares[c] += lat_square (shot->codes[c]->data[i]) / 9;
          }
      }
  for (gint c = 0; c < 3; c++)
    codes[c]
        = usable && squares[c] - lat_square (sums[c]) < lat_square (FLAT_DEVIATION) ? sums[c] : -1;
}

/* Adds the channels of one place that at least two frames show.  */
static void
sample_place (const LatShot *shots, gint x, gint y, gfloat darkest, LatSamples *samples)
{
  gfloat patches[LAT_MAX_FRAMES][3], colour[3] = { 0 };

  for (gint j = 0; j < samples->n_frames; j++)
    {
      sample_patch (&shots[j], x, y, patches[j]);
      for (gint c = 0; c < 3 && lat_min3 (patches[j][0], patches[j][1], patches[j][2]) >= 0; c++)
        colour[c] += patches[j][c];
    }

  const gfloat largest = lat_max3 (colour[0], colour[1], colour[2]);
  const gboolean greyish = lat_min3 (colour[0], colour[1], colour[2]) > WEAKEST_OF_GREY * largest;
  for (gint c = 0; c < 3; c++)
    {
      gfloat *codes = samples->codes + (gsize) samples->n_samples * samples->n_frames;
      gint n_usable = 0;

      for (gint j = 0; j < samples->n_frames; j++)
        {
          codes[j] = patches[j][c] > darkest ? patches[j][c] : -1;
          n_usable += codes[j] >= 0;
        }
      samples->kinds[samples->n_samples] = (guint8) (c + greyish * LAT_GREYISH);
      samples->n_samples += n_usable >= 2;
    }
}

LatSamples
lat_take_samples (const LatShot *shots, gint n_shots, gfloat darkest, gdouble *steps)
{
  const LatPlane *grid = shots->peak;
  const gint stride = (gint) sqrt ((gdouble) lat_plane_size (grid) / SAMPLED_PLACES) + 1;
  const gsize most = (gsize) 3 * (grid->width / stride + 1) * (grid->height / stride + 1);
  LatSamples samples = { n_shots, 0, g_new (gfloat, most * n_shots), g_new (guint8, most), NULL };

  samples.steps = steps;
  for (gint y = 1; y + 1 < grid->height; y += stride)
    for (gint x = 1; x + 1 < grid->width; x += stride)
      sample_place (shots, x, y, darkest, &samples);
  return samples;
}

void
lat_samples_keep_channel (LatSamples *samples, gint channel)
{
  const gsize n_frames = samples->n_frames;
  gint count = 0;

  for (gint i = 0; i < samples->n_samples; i++)
    if (samples->kinds[i] % LAT_GREYISH == channel)
      {
        memmove (samples->codes + count * n_frames, samples->codes + i * n_frames,
                 n_frames * sizeof (gfloat));
        samples->kinds[count++] = samples->kinds[i];
      }
  samples->n_samples = count;
}

void
lat_samples_clear (LatSamples *samples)
{
  g_free (samples->codes);
  g_free (samples->kinds);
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

/* Adds the matches of one PAIR and KIND.  Samples are binned by the mean of their two codes, so
 * that neither frame's noise biases them.  Each bin's median ignores moving objects.  */
static void
match_pair (const LatSamples *samples, gint pair, gint kind, GArray *matches)
{
  g_autofree guint8 *bins = g_new (guint8, samples->n_samples + 1);
  g_autofree gfloat *halves = g_new (gfloat, samples->n_samples + 1);
  gdouble sums[LAT_KNOTS] = { 0 };
  gint starts[LAT_KNOTS + 1], n_shared = 0;

  for (gint i = 0; i < samples->n_samples; i++)
    {
      const gfloat *codes = samples->codes + (gsize) i * samples->n_frames + pair - 1,
                   mean = (codes[0] + codes[1]) / 2;

      if (samples->kinds[i] != kind || codes[0] < 0 || codes[1] < 0)
        continue;
      bins[n_shared] = (guint8) (mean * (LAT_KNOTS - 1) + 0.5f);
      sums[bins[n_shared]] += mean;
      halves[n_shared++] = codes[1] - mean;
    }

  g_autofree gfloat *grouped = group_by (halves, bins, n_shared, LAT_KNOTS, starts);
  for (gint bin = 0; bin < LAT_KNOTS; bin++)
    {
      const gint count = starts[bin + 1] - starts[bin];
      gfloat *values = grouped + starts[bin];

      if (count < FEWEST_A_BIN)
        continue;
      const gfloat mean = (gfloat) (sums[bin] / count), half = lat_select (values, count, 50);
      for (gint i = 0; i < count; i++)
        values[i] = fabsf (values[i] - half);

      const LatMatch match = { pair,
                               kind % LAT_GREYISH,
                               kind >= LAT_GREYISH,
                               mean - half,
                               mean + half,
                               2 * lat_select (values, count, 68),
                               (gfloat) MIN (count, PLENTY_A_BIN) / PLENTY_A_BIN };
      g_array_append_val (matches, match);
    }
}

GArray *
lat_match_samples (const LatSamples *samples)
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (LatMatch));

  for (gint pair = 1; pair < samples->n_frames; pair++)
    for (gint kind = 0; kind < 2 * LAT_GREYISH; kind++)
      match_pair (samples, pair, kind, matches);
  return matches;
}

void
lat_complete_matches (GArray *matches, const LatShot *shots, gint n_shots)
{
  g_autoptr (GArray) ranks = lat_match_ranks (shots, n_shots);
  gfloat support[LAT_MAX_FRAMES][TONE_BANDS + 1] = { { 0 } };

  for (guint i = 0; i < matches->len; i++)
    {
      const LatMatch *match = &g_array_index (matches, LatMatch, i);

      support[match->pair][(gint) (match->bright * TONE_BANDS)] += match->support;
    }
  for (guint i = 0; i < ranks->len; i++)
    {
      LatMatch match = g_array_index (ranks, LatMatch, i);

      match.support /= 1 + lat_square (support[match.pair][(gint) (match.bright * TONE_BANDS)]);
      /* Use only bright tones.  Noise biases the ranks of dark ones.  */
      if (match.bright > 0.5f)
        g_array_append_val (matches, match);
    }
}
