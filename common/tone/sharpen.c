/* An unsharp mask on the scene's stops.  It applies only where detail is well above the noise that
 * the picture has at that brightness.  */
#include "tone/sharpen.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/resize.h"

#define RADIUS 0.9
#define STRONGEST 1.8f
#define LARGEST_HALO_STOPS 0.35f
#define CELL 4
#define N_LEVELS 13
#define STOPS_A_LEVEL 1.5f

LAT_INLINE gfloat
level_of (gfloat stops)
{
  return lat_clamp (stops / STOPS_A_LEVEL + (N_LEVELS - 1) / 2.0f, 0, N_LEVELS - 1);
}

/* Estimates the noise at each level of STOPS, as a low percentile of ENERGY.  */
static void
measure_noise (const LatPlane *energy, const LatPlane *stops, gfloat *noises)
{
  const gsize stride = lat_plane_size (energy) / 100000 + 1;
  g_autofree gfloat *values = g_new (gfloat, lat_plane_size (energy) / stride + 1);

  for (gint level = 0; level < N_LEVELS; level++)
    {
      gsize count = 0;

      for (gsize i = 0; i < lat_plane_size (energy); i += stride)
        if (fabsf (level_of (stops->data[i]) - (gfloat) level) < 1)
          values[count++] = energy->data[i];
      noises[level] = count > 0 ? lat_select (values, count, 15) : G_MAXFLOAT / 16;
      /* Brighter tones are never noisier.  A higher value there is texture.  */
      if (level > 0)
        noises[level] = lat_min (noises[level], lat_max (noises[level - 1], 1e-4f));
    }
}

LAT_VECTORISED LatPlane *
lat_find_edges (const LatScene *scene, gfloat amount)
{
  const gint width = scene->picture->source.width, height = scene->picture->source.height;
  g_autoptr (LatPlane) stops = lat_scene_finer_stops (scene, MAX (width, height));
  LatPlane *edges = lat_gaussian_blur (stops, RADIUS);
  gfloat noises[N_LEVELS];

  LAT_EACH (i, edges)
    edges->data[i] = stops->data[i] - edges->data[i];
  lat_plane_replace (&stops,
                     lat_resize (stops, (width + CELL - 1) / CELL, (height + CELL - 1) / CELL));

  g_autoptr (LatPlane) gain = lat_resize_weighted (edges, edges, stops->width, stops->height);
  lat_plane_replace (&gain, lat_gaussian_blur (gain, 0.7));
  measure_noise (gain, stops, noises);
  LAT_EACH (i, gain)
    {
      const gfloat noise = lat_lookup (noises, N_LEVELS, level_of (stops->data[i]));

      gain->data[i]
          = STRONGEST * amount * lat_smoothstep (2 * noise, 5 * noise + 1e-6f, gain->data[i]);
    }
  lat_plane_replace (&gain, lat_resize (gain, width, height));
  LAT_EACH (i, edges)
    {
      const gfloat wanted = gain->data[i] * edges->data[i];

      edges->data[i] = wanted / (1 + fabsf (wanted) / LARGEST_HALO_STOPS);
    }
  return edges;
}
