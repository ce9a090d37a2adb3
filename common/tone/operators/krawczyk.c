/* Krawczyk, Myszkowski and Seidel, "Lightness Perception in Tone Reproduction for High Dynamic
 * Range Images", 2005: the scene is split into frameworks of like illumination, and each is
 * anchored to its own white.  */
#include "tone/operator.h"

#include "image/edge-aware.h"

#define MAX_FRAMEWORKS 16
#define N_BINS 1024
#define DECADE LAT_STOPS_A_DECADE

typedef struct
{
  gdouble white;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, white, "white-percentile", LAT_RANGE (80, 100, 95),
                   .label = N_ ("_White"),
                   .tooltip = N_ ("The percentile of each framework that is seen as white")),
        LAT_PARAM_END };

typedef struct
{
  gint count;
  gfloat centres[MAX_FRAMEWORKS], sigma;
  gdouble sizes[MAX_FRAMEWORKS];
} Frameworks;

static gint
nearest (const Frameworks *frameworks, gfloat stops)
{
  gint k = 0;

  while (k + 1 < frameworks->count
         && 2 * stops > frameworks->centres[k] + frameworks->centres[k + 1])
    k++;
  return k;
}

static gfloat
likelihood (const Frameworks *frameworks, gint k, gfloat stops)
{
  gfloat total = 0;

  for (gint other = 0; other < frameworks->count; other++)
    total += lat_bell ((stops - frameworks->centres[other]) / frameworks->sigma);
  return lat_bell ((stops - frameworks->centres[k]) / frameworks->sigma) / total;
}

static void
find_sigma (Frameworks *frameworks)
{
  frameworks->sigma = DECADE;
  for (gint k = 1; k < frameworks->count; k++)
    frameworks->sigma
        = lat_max (frameworks->sigma, frameworks->centres[k] - frameworks->centres[k - 1]);
}

static void
merge_with_next (Frameworks *frameworks, gint k)
{
  const gdouble size = frameworks->sizes[k] + frameworks->sizes[k + 1];

  frameworks->centres[k] = lat_mix (frameworks->centres[k], frameworks->centres[k + 1],
                                    (gfloat) (frameworks->sizes[k + 1] / fmax (size, 1)));
  frameworks->sizes[k] = size;
  frameworks->count--;
  for (k++; k < frameworks->count; k++)
    {
      frameworks->centres[k] = frameworks->centres[k + 1];
      frameworks->sizes[k] = frameworks->sizes[k + 1];
    }
}

/* K-means on the histogram, from centres a decade apart.  */
static Frameworks
cluster (const LatScene *scene)
{
  const gfloat low = lat_plane_percentile (scene->stops, scene->counted, 0.1),
               range = lat_plane_percentile (scene->stops, scene->counted, 99.9) - low;
  Frameworks frameworks = { .count = MIN ((gint) (range / DECADE) + 1, MAX_FRAMEWORKS) };
  gdouble counts[N_BINS] = { 0 };

  LAT_EACH (i, scene->stops)
    counts[(gint) lat_clamp ((scene->stops->data[i] - low) / lat_max (range, LAT_FLAT) * N_BINS, 0,
                             N_BINS - 1)]
        += scene->counted->data[i];
  for (gint k = 0; k < frameworks.count; k++)
    frameworks.centres[k]
        = low + range / 2 + DECADE * ((gfloat) k - (gfloat) (frameworks.count - 1) / 2);
  for (gint round = 0; round < 50; round++)
    {
      gdouble sums[MAX_FRAMEWORKS] = { 0 };

      memset (frameworks.sizes, 0, sizeof frameworks.sizes);
      for (gint bin = 0; bin < N_BINS; bin++)
        {
          const gfloat stops = low + range * ((gfloat) bin + 0.5f) / N_BINS;

          sums[nearest (&frameworks, stops)] += counts[bin] * stops;
          frameworks.sizes[nearest (&frameworks, stops)] += counts[bin];
        }
      for (gint k = 0; k < frameworks.count; k++)
        if (frameworks.sizes[k] > 0)
          frameworks.centres[k] = (gfloat) (sums[k] / frameworks.sizes[k]);
    }
  return frameworks;
}

/* The closest pair goes first, until all are a decade apart and none is empty.  */
static Frameworks
find_frameworks (const LatScene *scene)
{
  Frameworks frameworks = cluster (scene);

  while (frameworks.count > 1)
    {
      gfloat least = DECADE;
      gint closest = -1;

      for (gint k = 0; k + 1 < frameworks.count; k++)
        {
          const gfloat gap = frameworks.sizes[k] == 0 || frameworks.sizes[k + 1] == 0
                                 ? 0
                                 : frameworks.centres[k + 1] - frameworks.centres[k];

          if (gap < least)
            {
              least = gap;
              closest = k;
            }
        }
      if (closest < 0)
        break;
      merge_with_next (&frameworks, closest);
    }
  frameworks.count = (gint) lat_clamp (
      lat_meter_read (scene->meter, "frameworks", (gfloat) frameworks.count, NAN), 1,
      MAX_FRAMEWORKS);
  for (gint k = 0; k < frameworks.count; k++)
    frameworks.centres[k] = lat_meter_read_nth (scene->meter, "centre", k, frameworks.centres[k]);
  find_sigma (&frameworks);
  return frameworks;
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Frameworks frameworks = find_frameworks (scene);
  const LatPlane *stops = scene->stops;
  g_autoptr (LatPlane) target = lat_plane_new_filled (stops->width, stops->height, 0),
                       total = lat_plane_new_filled (stops->width, stops->height, LAT_TINY);
  g_autoptr (LatPlane) members = lat_plane_new_like (stops), share = lat_plane_new_like (stops);

  for (gint k = 0; k < frameworks.count; k++)
    {
      LAT_EACH (i, stops)
        {
          members->data[i]
              = nearest (&frameworks, stops->data[i]) == k ? scene->counted->data[i] : 0;
          share->data[i] = likelihood (&frameworks, k, stops->data[i]);
        }

      const gfloat range = lat_meter_read_nth (scene->meter, "range", k,
                                               lat_plane_percentile (stops, members, 100)
                                                   - lat_plane_percentile (stops, members, 0));
      const gfloat white = lat_meter_read_nth (
          scene->meter, "white", k,
          lat_plane_percentile (stops, members, ((const Settings *) data)->white));
      /* A framework with little range in it is weak evidence of a separate light.  */
      const gfloat articulation = 1 - lat_bell (range / (0.33f * DECADE)) + 1e-4f;
      g_autoptr (LatPlane) smooth
          = lat_bilateral (share, stops, scene->short_side / 2.0, 0.4f * DECADE);

      lat_plane_add (target, articulation * white, smooth);
      lat_plane_add (total, articulation, smooth);
    }
  LAT_EACH (i, stops)
    target->data[i] = stops->data[i] - target->data[i] / total->data[i];
  lat_model_finish (model, scene, target, 0);
}

const LatOperator lat_operator_krawczyk = {
  .table = { .name = "krawczyk",
             .label = N_ ("Lightness (Krawczyk)"),
             .blurb = N_ ("For two kinds of light in one picture, such as a room and its window."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
