#include "tone/windows.h"

#include "image/spectrum.h"

#define MOST_ITERATIONS 60
#define CONVERGED 1e-7

/* Eliminating each window's line leaves A T = B, where A is a matting Laplacian.  A is stored as
 * each pixel's distance from its window's mean, in that window's standard deviations.  Those
 * numbers are near 1, so floats are precise enough.  No window is centred on a border pixel.  */
typedef struct
{
  LatPlane *distance[9];
  LatPlane *mean, *slope; /* scratch */
} Windows;

static gssize
neighbour (const LatPlane *plane, gint k)
{
  return (k / 3 - 1) * (gssize) plane->width + k % 3 - 1;
}

/* Allocates and fills in WINDOWS, and returns B.  */
static LatPlane *
set_up (Windows *windows, const LatPlane *light, const LatPlane *guidance, gfloat epsilon)
{
  LatPlane *wanted = lat_plane_new_filled (light->width, light->height, 0);

  for (gint k = 0; k < 9; k++)
    windows->distance[k] = lat_plane_copy (wanted);
  windows->mean = lat_plane_copy (wanted);
  windows->slope = lat_plane_copy (wanted);
  for (gint y = 1; y + 1 < light->height; y++)
    for (gint x = 1; x + 1 < light->width; x++)
      {
        const gssize i = (gssize) y * light->width + x;
        const gdouble slope = guidance->data[i];
        gdouble mean = 0, variance = epsilon / (9 * slope * slope);

        for (gint k = 0; k < 9; k++)
          mean += light->data[i + neighbour (light, k)] / 9.0;
        for (gint k = 0; k < 9; k++)
          variance += pow (light->data[i + neighbour (light, k)] - mean, 2) / 9;

        const gdouble per_deviation = 1 / sqrt (variance),
                      pull = epsilon / (81 * slope) * per_deviation;
        for (gint k = 0; k < 9; k++)
          {
            windows->distance[k]->data[i]
                = (gfloat) ((light->data[i + neighbour (light, k)] - mean) * per_deviation);
            wanted->data[i + neighbour (light, k)]
                += (gfloat) (windows->distance[k]->data[i] * pull);
          }
      }
  return wanted;
}

LAT_VECTORISED static void
multiply (const Windows *windows, const LatPlane *in, LatPlane *out)
{
  const gint count = in->width - 2;
  gfloat *restrict mean = windows->mean->data, *restrict slope = windows->slope->data;

  memset (out->data, 0, lat_plane_size (out) * sizeof (gfloat));
  for (gint y = 1; y + 1 < in->height; y++)
    {
      const gssize start = (gssize) y * in->width + 1;

      for (gint x = 0; x < count; x++)
        mean[x] = slope[x] = 0;
      for (gint k = 0; k < 9; k++)
        {
          const gfloat *restrict value = in->data + start + neighbour (in, k),
                                 *restrict distance = windows->distance[k]->data + start;

          for (gint x = 0; x < count; x++)
            {
              mean[x] += value[x] * (1 / 9.0f);
              slope[x] += distance[x] * (value[x] - in->data[start + x]) * (1 / 9.0f);
            }
        }
      for (gint k = 0; k < 9; k++)
        {
          const gfloat *restrict value = in->data + start + neighbour (in, k),
                                 *restrict distance = windows->distance[k]->data + start;
          gfloat *restrict sum = out->data + start + neighbour (in, k);

          for (gint x = 0; x < count; x++)
            sum[x] += (value[x] - mean[x] - distance[x] * slope[x]) * (1 / 9.0f);
        }
    }
}

LAT_VECTORISED static gdouble
dot (const LatPlane *a, const LatPlane *b)
{
  const gsize size = lat_plane_size (a);
  gdouble lanes[8] = { 0 }, sum = 0;

  for (gsize i = 0; i + 8 <= size; i += 8)
    for (gint k = 0; k < 8; k++)
      lanes[k] += (gdouble) a->data[i + k] * b->data[i + k];
  for (gsize i = size - size % 8; i < size; i++)
    sum += (gdouble) a->data[i] * b->data[i];
  for (gint k = 0; k < 8; k++)
    sum += lanes[k];
  return sum;
}

/* Conjugate gradients, preconditioned by the Poisson solver, in place of the paper's multigrid.  */
LatPlane *
lat_solve_windows (const LatPlane *light, const LatPlane *guidance, gfloat epsilon)
{
  Windows windows;
  g_autoptr (LatPlane) residual = set_up (&windows, light, guidance, epsilon),
                       spectrum = lat_laplacian_spectrum (light->width, light->height);
  g_autoptr (LatPlane) direction = lat_plane_new_filled (light->width, light->height, 0),
                       scratch = lat_plane_new_like (light);
  LatPlane *solution = lat_plane_copy (direction);
  gdouble first = 0, last = 0;

  for (gint iteration = 0; iteration < MOST_ITERATIONS; iteration++)
    {
      LAT_EACH (i, scratch)
        scratch->data[i] = -residual->data[i];
      lat_poisson_solve (scratch, spectrum);

      const gdouble left = dot (residual, scratch);
      first = iteration == 0 ? left : first;
      if (!(left > CONVERGED * first))
        break;
      lat_plane_scale (direction, iteration == 0 ? 0 : (gfloat) (left / last), 0);
      lat_plane_add (direction, 1, scratch);
      multiply (&windows, direction, scratch);

      const gdouble curvature = dot (direction, scratch);
      if (!(curvature > 0))
        break;
      lat_plane_add (solution, (gfloat) (left / curvature), direction);
      lat_plane_add (residual, (gfloat) (-left / curvature), scratch);
      last = left;
    }
  for (gint k = 0; k < 9; k++)
    lat_plane_free (windows.distance[k]);
  lat_plane_free (windows.mean);
  lat_plane_free (windows.slope);
  return solution;
}

void
lat_stretch_solution (LatPlane *solution, const LatScene *scene)
{
  const gfloat low = lat_plane_percentile (solution, scene->counted, 0.5),
               range = lat_plane_percentile (solution, scene->counted, 99.5) - low;
  const gboolean flat
      = range < LAT_FLAT || lat_plane_deviation (scene->stops, scene->counted) < LAT_FLAT;
  const gfloat scale
      = lat_exp2 (lat_meter_read (scene->meter, "stretch", flat ? -100 : -lat_log2 (range), NAN));

  lat_plane_scale (solution, scale,
                   lat_meter_read (scene->meter, "black", flat ? 0.45f : -low * scale, NAN));
}
