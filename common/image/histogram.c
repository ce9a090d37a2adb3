/* A picture's luminance, and its percentiles.  */
#include "image/picture.h"

#include "base/parallel.h"

/* The histogram is indexed by a float's top bits: 128 bins a stop.  */
#define BIN_SHIFT 16
#define N_BINS (1 << (31 - BIN_SHIFT))
#define N_BANDS 8

typedef struct
{
  const LatPicture *picture;
  guint32 *counts;
  gint32 peaks[N_BANDS];
} Tally;

LAT_VECTORISED static void
count_band (gpointer data, gint band)
{
  Tally *tally = data;
  const LatPicture *picture = tally->picture;
  const gint width = picture->source.width;
  guint32 *counts = tally->counts + (gsize) band * N_BINS;
  g_autofree gint32 *bits = g_new (gint32, width);
  gfloat weights[3];
  gint32 peak = 0;

  lat_space_luminance (picture->source.space, weights);
  for (gint y = band; y < picture->source.height; y += N_BANDS)
    {
      const gfloat *r = lat_plane_row (picture->rgb[0], y), *g = lat_plane_row (picture->rgb[1], y),
                   *b = lat_plane_row (picture->rgb[2], y);
      const gfloat *alpha = picture->alpha ? lat_plane_row (picture->alpha, y) : NULL;

      for (gint x = 0; x < width; x++)
        {
          const LatBits light
              = { .real = lat_max (weights[0] * r[x] + weights[1] * g[x] + weights[2] * b[x], 0) };

          bits[x] = alpha && alpha[x] == 0 ? 0 : light.bits;
          peak = MAX (peak, bits[x]);
        }
      for (gint x = 0; x < width; x++)
        counts[bits[x] >> BIN_SHIFT]++;
    }
  tally->peaks[band] = peak;
}

static void
count_pixels (LatPicture *picture)
{
  g_autofree guint32 *counts = g_new0 (guint32, (gsize) N_BANDS * N_BINS);
  Tally tally = { picture, counts, { 0 } };
  LatBits peak = { .bits = 0 };

  lat_parallel_for (N_BANDS, lat_plane_size (picture->rgb[0]) / N_BANDS, count_band, &tally);
  picture->histogram = g_new0 (guint32, N_BINS);
  for (gint band = 0; band < N_BANDS; band++)
    {
      peak.bits = MAX (peak.bits, tally.peaks[band]);
      for (gint bin = 1; bin < N_BINS; bin++) /* the first has the black and hidden pixels */
        picture->histogram[bin] += counts[band * N_BINS + bin];
    }
  picture->brightest = peak.real;
}

gfloat
lat_picture_luminance_percentile (LatPicture *picture, gdouble percent)
{
  g_autoptr (GRecMutexLocker) locker = g_rec_mutex_locker_new (&picture->lock);
  gdouble rank = 0;

  if (!picture->histogram)
    count_pixels (picture);
  for (gint bin = 0; bin < N_BINS; bin++)
    rank += picture->histogram[bin];
  rank *= percent / 100;
  for (gint bin = 0; bin < N_BINS; bin++)
    {
      if (rank < picture->histogram[bin])
        {
          const LatBits value
              = { .bits = (gint32) ((bin + rank / picture->histogram[bin]) * (1 << BIN_SHIFT)) };

          return lat_min (value.real, picture->brightest);
        }
      rank -= picture->histogram[bin];
    }
  return picture->brightest;
}

LatPlane *
lat_picture_luminance (const LatPicture *picture)
{
  LatPlane *luminance = lat_plane_new_filled (picture->source.width, picture->source.height, 0);
  gfloat weights[3];

  lat_space_luminance (picture->source.space, weights);
  for (gint c = 0; c < 3; c++)
    lat_plane_add (luminance, weights[c], picture->rgb[c]);
  return luminance;
}
