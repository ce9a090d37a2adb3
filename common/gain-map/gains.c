/* A pixel's gain depends only on its own values in the scene and in the finished picture, so there
 * are no halos.  */
#include "gain-map/gains.h"

#include "base/numeric.h"
#include "base/parallel.h"

#define LARGEST_FULL_SIDE 2048 /* a longer picture has a map of half its size */

/* The finished picture's mid-tones, as light: levels 80 to 170.  */
#define MID_TONES_FROM 0.08f
#define MID_TONES_TO 0.4f
#define MOST_SAMPLES 65536

/* In stops above white, at the mid-tones' exposure.  Darker parts of the scene get no gain, and
 * brighter ones their full gain.  */
#define STAYS_BELOW (-1.5f)
#define FREE_ABOVE 1.5f

/* Pixels that are dark in the finished picture get no gain, however bright they were in the
 * scene.  */
#define SHADOWS_END 0.04f
#define SHADOWS_FADE 0.3f
/* Added to a channel's share of the luminance, so that an empty one has a logarithm.  */
#define CHROMA_FLOOR 0.02f
#define RIDGE 1e-4 /* regularises toward the scene's colours, for nearly grey mid-tones */

static const LatParam params[]
    = { LAT_PARAM_HEADROOM (LatGainMapSettings, .flags = 0),
        LAT_PARAM (INT, LatGainMapSettings, quality, "quality", LAT_RANGE (1, 100, 92),
                   .label = N_ ("_Quality"), .tooltip = N_ ("Of the JPEG files")),
        LAT_PARAM_END };

const LatTable lat_gain_map_table
    = { .name = "gain-map",
        .label = N_ ("Export for HDR Screens"),
        .blurb = N_ ("Writes a finished layer as a JPEG whose lights shine on an HDR screen."),
        .params = params,
        .size = sizeof (LatGainMapSettings) };

typedef struct
{
  const LatSource *source;
  gint factor;
  LatPicture *small;
} Reducing;

/* Weights each pixel by the inverse of its luminance.  This harmonic mean follows the darker side
 * of an edge, so a light never brightens its rim.  */
LAT_VECTORISED static void
reduce_row (gpointer data, gint y)
{
  const Reducing *job = data;
  const LatSource *source = job->source;
  const gint factor = job->factor;
  gfloat weights[3], each[LAT_SPAN];
  LatSpan span;

  lat_space_luminance (source->space, weights);
  for (gint x = 0; x < source->width; x += LAT_SPAN)
    {
      gfloat sums[4][LAT_SPAN + 1] = { { 0 } };

      for (gint k = 0; k < factor; k++)
        {
          lat_source_read (source, &span, x, MIN (factor * y + k, source->height - 1),
                           source->width);
          lat_span_luminance (&span, weights, each);
          for (gint i = 0, count = span.count; i < count; i++)
            {
              const gfloat weight = 1 / lat_max (each[i], 1e-12f);

              for (gint c = 0; c < 3; c++)
                sums[c][i] += weight * span.rgb[c][i];
              sums[3][i] += weight;
            }
        }
      for (gint c = 0; c < 3; c++)
        {
          gfloat *restrict row = lat_plane_row (job->small->rgb[c], y) + x / factor;

          if (factor == 1)
            for (gint i = 0, count = span.count; i < count; i++)
              row[i] = sums[c][i] / sums[3][i];
          else
            for (gint i = 0, count = (span.count + 1) / 2; i < count; i++)
              row[i]
                  = (sums[c][2 * i] + sums[c][2 * i + 1]) / (sums[3][2 * i] + sums[3][2 * i + 1]);
        }
    }
}

static LatPicture *
reduce (const LatSource *source, GError **error)
{
  const gint factor = MAX (source->width, source->height) > LARGEST_FULL_SIDE ? 2 : 1;
  LatPicture *small
      = lat_picture_new ((source->width + factor - 1) / factor,
                         (source->height + factor - 1) / factor, FALSE, source->space, error);

  if (small)
    lat_parallel_for (small->source.height, (gsize) factor * source->width, reduce_row,
                      &(Reducing){ source, factor, small });
  return small;
}

/* Returns the luminance of RGB, and sets CHROMA to the log of each channel's share of it.  */
LAT_INLINE gfloat
separate (const gfloat rgb[3], const gfloat weights[3], gfloat chroma[3])
{
  const gfloat luminance
      = lat_max (weights[0] * rgb[0] + weights[1] * rgb[1] + weights[2] * rgb[2], 1e-12f);

  for (gint c = 0; c < 3; c++)
    chroma[c]
        = lat_log2 ((lat_max (rgb[c], 0) / luminance + CHROMA_FLOOR) * (1 / (1 + CHROMA_FLOOR)));
  return luminance;
}

#define RGB_AT(picture, i)                                                                         \
  ((gfloat[]){ (picture)->rgb[0]->data[i], (picture)->rgb[1]->data[i], (picture)->rgb[2]->data[i] })

static LatMidTones
measure_mid_tones (const LatPicture *scene, const LatPicture *finished)
{
  const gsize size = lat_plane_size (scene->rgb[0]), stride = (size / MOST_SAMPLES + 1) | 1;
  g_autofree gfloat *ratios = g_new (gfloat, size / stride + 1);
  g_autoptr (LatSystem) system = lat_system_new (4);
  gdouble fit[4] = { 0 };
  gfloat weights[3], real[3], shown[3];
  gsize count = 0;

  lat_space_luminance (finished->source.space, weights);
  for (gint any_tone = 0; count == 0; any_tone++)
    for (gsize i = 0; i < size; i += stride)
      {
        const gfloat level = separate (RGB_AT (finished, i), weights, shown);

        fit[3] = fabsf (shown[0] - shown[2]) > CHROMA_FLOOR ? 1 : fit[3]; /* unless all is grey */
        if (!any_tone && !(level > MID_TONES_FROM && level < MID_TONES_TO))
          continue;
        ratios[count++] = level / separate (RGB_AT (scene, i), weights, real);
        for (gint c = 0; c < 3; c++)
          lat_system_add (system, 2, (gint[]){ c, 3 }, (gdouble[]){ 1, real[c] }, shown[c], 1);
      }
  for (gint k = 0; k < 4; k++)
    lat_system_add (system, 1, &k, (gdouble[]){ 1 }, fit[k], RIDGE * (gdouble) count);
  lat_system_solve (system, fit);
  return (LatMidTones){ lat_select (ratios, count, 50),
                        lat_clamp ((gfloat) fit[3], 0, 2),
                        { (gfloat) fit[0], (gfloat) fit[1], (gfloat) fit[2] } };
}

typedef struct
{
  LatFilter filter;
  const LatPicture *finished;
  LatMidTones mid_tones;
  gfloat headroom, weights[3];
} Finding;

/* Turns the scene's SPAN into gains.  */
LAT_VECTORISED static void
find_gains (const LatFilter *filter, LatSpan *restrict span)
{
  const Finding job = *(const Finding *) filter;
  LatSpan finished;

  lat_source_read (&job.finished->source, &finished, span->x, span->y, span->x + span->count);
  for (gint i = 0, count = span->count; i < count; i++)
    {
      gfloat real[3], shown[3], wanted[3];
      const gfloat level
          = separate ((gfloat[]){ finished.rgb[0][i], finished.rgb[1][i], finished.rgb[2][i] },
                      job.weights, shown),
          stops
          = lat_log2 (job.mid_tones.exposure
                      * separate ((gfloat[]){ span->rgb[0][i], span->rgb[1][i], span->rgb[2][i] },
                                  job.weights, real));
      /* Follow the scene up to white, and then approach the headroom.  The curve rises throughout,
       * so lights keep their order.  */
      const gfloat risen = stops / sqrtf (1 + lat_square (lat_max (stops, 0) / job.headroom)),
                   gain = lat_clamp (risen - lat_log2 (level), 0, job.headroom)
                          * lat_smoothstep (STAYS_BELOW, FREE_ABOVE, stops)
                          * lat_smoothstep (SHADOWS_END, SHADOWS_FADE, level);
      gfloat luminance = 0;

      /* The colour comes back over the first stop of gain, at the same luminance.  */
      for (gint c = 0; c < 3; c++)
        {
          wanted[c] = lat_min (gain, 1)
                      * (job.mid_tones.saturation * real[c] + job.mid_tones.balance[c] - shown[c]);
          luminance += job.weights[c] * lat_exp2 (shown[c] + wanted[c]);
        }
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_clamp (gain + wanted[c] - lat_min (gain, 1) * lat_log2 (luminance), 0,
                                     job.headroom);
    }
}

LatPicture *
lat_gains_new (const LatSource *scene, const LatSource *finished, gfloat headroom,
               LatMidTones *mid_tones, GError **error)
{
  g_autoptr (LatPicture) gains = reduce (scene, error),
                         shown = gains ? reduce (finished, error) : NULL;

  if (!shown)
    return NULL;

  Finding job
      = { { .apply = find_gains },
          shown,
          mid_tones && mid_tones->exposure > 0 ? *mid_tones : measure_mid_tones (gains, shown),
          headroom,
          { 0 } };
  const LatFiltered found = lat_filtered (&gains->source, &job.filter, NULL);

  if (mid_tones)
    *mid_tones = job.mid_tones;
  lat_space_luminance (finished->space, job.weights);
  lat_picture_overwrite (gains, &found.source);
  return g_steal_pointer (&gains);
}

typedef struct
{
  LatFilter filter;
  LatPicture *gains;
} Rendition;

LAT_VECTORISED static void
apply_gains (const LatFilter *filter, LatSpan *restrict span)
{
  gfloat stops[LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    {
      lat_span_sample (span, ((const Rendition *) filter)->gains->rgb[c], FALSE, stops);
      for (gint i = 0, count = span->count; i < count; i++)
        span->rgb[c][i] *= lat_exp2 (stops[i]);
    }
}

static void
clear_rendition (LatFilter *filter)
{
  lat_picture_unref (((Rendition *) filter)->gains);
}

LatFilter *
lat_gains_filter (LatPicture *gains)
{
  Rendition *rendition = lat_filter_new (sizeof (Rendition), apply_gains, clear_rendition);

  rendition->gains = lat_picture_ref (gains);
  return &rendition->filter;
}
