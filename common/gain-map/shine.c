/* Each place's gain comes from its own two luminances and from no neighbour, so there is no halo.
 */
#include "gain-map/shine.h"

#include "base/numeric.h"
#include "base/parallel.h"

#define LARGEST_FULL_SIDE 2048 /* a longer picture has a map of half its size */

/* The finished picture's mid-tones, as light: levels 80 to 170.  */
#define MID_TONES_FROM 0.08f
#define MID_TONES_TO 0.4f
#define MOST_SAMPLES 65536

/* In stops from white, at the mid-tones' exposure: darker things stay, brighter ones are free.  */
#define STAYS_BELOW (-1.5f)
#define FREE_ABOVE 1.5f

/* What the finished picture has put into the shadows stays there, however bright it was.  */
#define SHADOWS_END 0.04f
#define SHADOWS_FADE 0.3f

static const LatParam params[]
    = { LAT_PARAM_HEADROOM (LatShineSettings, .flags = 0),
        LAT_PARAM (INT, LatShineSettings, quality, "quality", LAT_RANGE (1, 100, 92),
                   .label = N_ ("_Quality"), .tooltip = N_ ("Of the JPEG files")),
        LAT_PARAM_END };

const LatTable lat_shine_table
    = { .name = "gain-map",
        .label = N_ ("Export for HDR Screens"),
        .blurb = N_ ("Writes a finished layer as a JPEG whose lights shine on an HDR screen."),
        .params = params,
        .size = sizeof (LatShineSettings) };

typedef struct
{
  const LatSource *source;
  gint step;
  LatPlane *plane;
} Reducing;

/* By the harmonic mean, which follows the darker side of an edge: a light never lifts its rim.  */
LAT_VECTORISED static void
reduce_row (gpointer data, gint y)
{
  const Reducing *job = data;
  const LatSource *source = job->source;
  const gint step = job->step;
  gfloat weights[3], light[LAT_SPAN + 1], *row = lat_plane_row (job->plane, y);
  LatSpan span;

  lat_space_luminance (source->space, weights);
  memset (row, 0, job->plane->width * sizeof *row);
  for (gint k = 0; k < step; k++)
    for (gint x = 0; x < source->width; x += LAT_SPAN)
      {
        lat_source_read (source, &span, x, MIN (step * y + k, source->height - 1), source->width);
        lat_span_luminance (&span, weights, light);
        for (gint i = 0; i < span.count; i++)
          light[i] = 1 / lat_max (light[i], 1e-12f);
        light[span.count] = light[span.count - 1];
        if (step == 1)
          memcpy (row + x, light, span.count * sizeof *row);
        else
          for (gint i = 0; i < (span.count + 1) / 2; i++)
            row[x / 2 + i] += (light[2 * i] + light[2 * i + 1]) / 4;
      }
  for (gint x = 0; x < job->plane->width; x++)
    row[x] = 1 / row[x];
}

LatPlane *
lat_shine_luminance (const LatSource *source, GError **error)
{
  const gint step = MAX (source->width, source->height) > LARGEST_FULL_SIDE ? 2 : 1;
  LatPlane *plane = lat_plane_try_new ((source->width + step - 1) / step,
                                       (source->height + step - 1) / step, error);

  if (plane)
    lat_parallel_for (plane->height, (gsize) step * source->width, reduce_row,
                      &(Reducing){ source, step, plane });
  return plane;
}

gfloat
lat_shine_exposure (const LatPlane *scene, const LatPlane *finished)
{
  const gsize size = lat_plane_size (scene), stride = (size / MOST_SAMPLES + 1) | 1;
  g_autofree gfloat *ratios = g_new (gfloat, size / stride + 1);
  gsize count = 0;

  for (gint any_tone = 0; count == 0; any_tone++)
    for (gsize i = 0; i < size; i += stride)
      if (any_tone || (finished->data[i] > MID_TONES_FROM && finished->data[i] < MID_TONES_TO))
        ratios[count++] = finished->data[i] / scene->data[i];
  return lat_select (ratios, count, 50);
}

typedef struct
{
  LatPlane *scene;
  const LatPlane *finished;
  gfloat exposure, headroom;
} Finding;

LAT_VECTORISED static void
find_row (gpointer data, gint y)
{
  const Finding job = *(Finding *) data;
  const gfloat *restrict finished = lat_plane_row (job.finished, y);
  gfloat *restrict row = lat_plane_row (job.scene, y);

  for (gint x = 0; x < job.scene->width; x++)
    {
      const gfloat real
          = lat_log2 (job.exposure * row[x]),
          /* True up to white, and then ever nearer the headroom: no two lights swap order.  */
          wanted = real / sqrtf (1 + lat_square (lat_max (real, 0) / job.headroom));

      row[x] = lat_clamp (wanted - lat_log2 (finished[x]), 0, job.headroom)
               * lat_smoothstep (STAYS_BELOW, FREE_ABOVE, real)
               * lat_smoothstep (SHADOWS_END, SHADOWS_FADE, finished[x]);
    }
}

void
lat_shine_find (LatPlane *scene, const LatPlane *finished, gfloat exposure, gfloat headroom)
{
  lat_parallel_for (scene->height, scene->width, find_row,
                    &(Finding){ scene, finished, exposure, headroom });
}

LatPlane *
lat_shine_map (const LatSource *scene, const LatSource *finished, gfloat headroom, GError **error)
{
  g_autoptr (LatPlane) map = lat_shine_luminance (scene, error),
                       shown = map ? lat_shine_luminance (finished, error) : NULL;

  if (!shown)
    return NULL;
  lat_shine_find (map, shown, lat_shine_exposure (map, shown), headroom);
  return g_steal_pointer (&map);
}
