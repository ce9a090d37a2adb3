#include "tone/sprays.h"

#include "base/parallel.h"

#define N_OFFSETS 4096
#define MOST_TRIES 100

typedef struct
{
  const LatPlane *codes;
  LatPlane *lightness;
  gint n_points;
  gint offsets[N_OFFSETS][2];
} Sprays;

static gfloat
draw_point (const Sprays *job, GRand *random, gint x, gint y)
{
  const LatPlane *codes = job->codes;
  const guint first = g_rand_int (random) % N_OFFSETS;

  for (guint tries = 0; tries < MOST_TRIES; tries++)
    {
      const gint *offset = job->offsets[(first + tries) % N_OFFSETS], u = x + offset[0],
                 v = y + offset[1];

      if (u >= 0 && v >= 0 && u < codes->width && v < codes->height)
        return lat_plane_row (codes, v)[u];
    }
  return lat_plane_row (codes, y)[x];
}

static void
spray_row (gpointer data, gint y)
{
  const Sprays *job = data;
  const gfloat *codes = lat_plane_row (job->codes, y);
  g_autoptr (GRand) random = g_rand_new_with_seed (y);
  g_autofree gfloat *memory = g_new (gfloat, job->n_points);

  for (gint n = 0; n < job->n_points; n++)
    memory[n] = draw_point (job, random, 0, y);
  for (gint x = 0, oldest = 0; x < job->codes->width; x++)
    {
      gfloat brightest = codes[x];

      memory[oldest] = draw_point (job, random, x, y);
      oldest = oldest + 1 < job->n_points ? oldest + 1 : 0;
      for (gint n = 0; n < job->n_points; n++)
        brightest = lat_max (brightest, memory[n]);
      lat_plane_row (job->lightness, y)[x] = codes[x] / lat_max (brightest, 1e-4f);
    }
}

LatPlane *
lat_memory_sprays (const LatPlane *codes, gdouble radius, gint n_points)
{
  g_autofree Sprays *job = g_new (Sprays, 1);
  g_autoptr (GRand) random = g_rand_new_with_seed (2016);

  job->codes = codes;
  job->lightness = lat_plane_new_like (codes);
  job->n_points = n_points;
  for (gint k = 0; k < N_OFFSETS; k++)
    {
      const gdouble angle = g_rand_double_range (random, 0, 2 * G_PI),
                    distance = g_rand_double (random) * radius;

      job->offsets[k][0] = (gint) round (distance * cos (angle));
      job->offsets[k][1] = (gint) round (distance * sin (angle));
    }
  lat_parallel_for (codes->height, (gsize) 8 * codes->width, spray_row, job);
  return job->lightness;
}
