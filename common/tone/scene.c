#include "tone/scene.h"

#include "base/parallel.h"
#include "image/edge-aware.h"
#include "image/resize.h"
#include "image/spectrum.h"
#include "tone/white-balance.h"

/* Darker than this many stops under the median, a pixel is as good as black.  */
#define BLACK_STOPS 20

LatInputStage
lat_input_stage (const LatToneSettings *settings, const Babl *space)
{
  LatInputStage input
      = { .settings = *settings, .converts = !lat_space_same_primaries (space, lat_srgb ()) };

  input.settings.pin = NULL;
  lat_space_matrix (space, lat_srgb (), input.to_srgb);
  lat_space_luminance (lat_srgb (), input.weights);
  lat_balance_gains ((LatBalance){ settings->temperature, settings->tint }, input.balance);
  return input;
}

LAT_VECTORISED void
lat_input_stage_apply (const LatInputStage *input, LatPlane *const smoothing[2], LatSpan *span)
{
  const LatToneSettings *settings = &input->settings;
  gfloat light[LAT_SPAN], slope[LAT_SPAN], offset[LAT_SPAN];

  if (input->converts)
    lat_span_transform (span, input->to_srgb);
  for (gint c = 0; c < 3 && (settings->temperature != 0 || settings->tint != 0); c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] *= input->balance[c];
  if (settings->expand == LAT_EXPAND_NONE)
    return;

  lat_span_luminance (span, input->weights, light);
  if (smoothing && smoothing[0])
    {
      /* Use a smoothed luminance.  A gain from each pixel's own code would widen the gaps between
       * codes into bands.  */
      lat_span_sample (span, smoothing[0], settings->wrap, slope);
      lat_span_sample (span, smoothing[1], settings->wrap, offset);
      for (gint i = 0; i < span->count; i++)
        light[i] = slope[i] * light[i] + offset[i];
    }

  const gfloat up = (gfloat) exp2 (settings->expand_stops),
               threshold = (gfloat) settings->expand_threshold,
               peak = (gfloat) settings->expand_peak;
  const gboolean blend = settings->expand == LAT_EXPAND_BLEND;
  for (gint i = 0; i < span->count; i++)
    {
      /* The second form is from Landis, "Production-Ready Global Illumination", 2002.  */
      const gfloat y
          = lat_clamp (light[i], 0, 1),
          gain = blend
                     ? lat_mix (1 / up, up, y)
                     : lat_mix (1, peak, lat_square (lat_max (y - threshold, 0) / (1 - threshold)));

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] *= gain;
    }
}

LAT_VECTORISED void
lat_input_stage_channel (const LatInputStage *input, gboolean by_value, const LatSpan *span,
                         gfloat *restrict channel)
{
  if (by_value)
    for (gint i = 0; i < span->count; i++)
      channel[i] = lat_max3 (span->rgb[0][i], span->rgb[1][i], span->rgb[2][i]);
  else
    lat_span_luminance (span, input->weights, channel);
}

typedef struct
{
  const LatScene *scene;
  const LatPicture *small;
  LatInputStage input;
  LatPlane *stops;
  LatPlane *const *rgb; /* or NULL */
} Taking;

LAT_VECTORISED static void
take_row (gpointer data, gint y)
{
  const Taking *job = data;
  gfloat channel[LAT_SPAN];
  LatSpan span;

  for (gint x = 0; x < job->stops->width; x += LAT_SPAN)
    {
      gfloat *stops = lat_plane_row (job->stops, y) + x;

      lat_source_read (&job->small->source, &span, x, y, job->stops->width);
      lat_input_stage_apply (&job->input, job->scene->smoothing, &span);
      lat_input_stage_channel (&job->input, job->scene->by_value, &span, channel);
      for (gint i = 0; i < span.count; i++)
        stops[i] = lat_log2 (channel[i]);
      if (job->rgb && job->input.converts)
        lat_span_fit_gamut (&span, job->input.weights, 0, G_MAXFLOAT);
      for (gint c = 0; job->rgb && c < 3; c++)
        memcpy (lat_plane_row (job->rgb[c], y) + x, span.rgb[c], span.count * sizeof (gfloat));
    }
}

static LatPlane *
take_stops (const LatScene *scene, const LatPicture *small, LatPlane *const *rgb)
{
  Taking job = { scene, small, lat_input_stage (scene->settings, small->source.space),
                 lat_plane_new_like (small->rgb[0]), rgb };

  lat_parallel_for (job.stops->height, job.stops->width, take_row, &job);
  return job.stops;
}

/* Centres STOPS on the average, and fills what is hidden from what is not.  */
static void
normalise (const LatScene *scene, LatPlane *stops, const LatPlane *alpha)
{
  LAT_EACH (i, stops)
    stops->data[i] = lat_clamp (stops->data[i] - scene->average, scene->floor, LAT_WIDEST_STOPS);
  if (!alpha)
    return;

  g_autoptr (LatPlane) seen = lat_plane_new_like (alpha);
  gsize n_hidden = 0;
  LAT_EACH (i, seen)
    {
      seen->data[i] = (gfloat) (alpha->data[i] > 1e-3f);
      n_hidden += seen->data[i] == 0;
    }
  if (n_hidden > 0)
    lat_fill_holes (stops, seen);
}

static void
measure (LatScene *scene, const LatPlane *alpha, gfloat unrecorded)
{
  const LatPlane *stops = scene->stops;

  scene->counted = lat_plane_new_like (stops);
  LAT_EACH (i, stops)
    scene->counted->data[i] = (gfloat) (stops->data[i] > -99 && (!alpha || alpha->data[i] > 1e-3f));

  gfloat black = lat_plane_percentile (stops, scene->counted, 50) - BLACK_STOPS;
  const gfloat darkest = lat_plane_percentile (stops, scene->counted, 0.1);
  if (unrecorded > black && lat_plane_percentile (stops, scene->counted, 99.95) > unrecorded)
    black = unrecorded;
  LAT_EACH (i, stops)
    scene->counted->data[i] *= (gfloat) (stops->data[i] > black);
  scene->average = lat_meter_read (scene->meter, "average", lat_plane_mean (stops, scene->counted),
                                   log2f (LAT_MIDDLE_GREY));
  /* Without a floor, black pixels would act as enormous edges.  */
  scene->floor = lat_clamp (lat_meter_read (scene->meter, "floor",
                                            lat_max (darkest, black - 2) - scene->average - 2, -14),
                            -LAT_WIDEST_STOPS, 0);
}

static void
add_margins (LatPlane **plane, gint margin)
{
  const gint width = (*plane)->width;
  LatPlane *wide = lat_plane_new (width + 2 * margin, (*plane)->height);

  for (gint y = 0; y < wide->height; y++)
    for (gint x = 0; x < wide->width; x++)
      lat_plane_row (wide, y)[x] = lat_plane_row (*plane, y)[(x - margin + width) % width];
  lat_plane_replace (plane, wide);
}

void
lat_scene_trim (const LatScene *scene, LatPlane **map)
{
  const gint margin = scene->margin;

  if (!*map || margin == 0 || (*map)->width != scene->stops->width
      || (*map)->height != scene->stops->height)
    return;

  const gint width = (*map)->width - 2 * margin;
  LatPlane *trimmed = lat_plane_new (width, (*map)->height);
  for (gint y = 0; y < trimmed->height; y++)
    for (gint x = 0; x < width; x++)
      {
        const gfloat *own = lat_plane_row (*map, y) + margin + x;
        const gint from_join = MIN (x, width - 1 - x), twin = x == from_join ? width : -width;
        const gfloat share
            = lat_smoothstep ((gfloat) margin / 2, (gfloat) -margin / 2, (gfloat) from_join + 0.5f);

        lat_plane_row (trimmed, y)[x] = share > 0 ? lat_mix (own[0], own[twin], share) : own[0];
      }
  lat_plane_replace (map, trimmed);
}

static LatPicture *
working_copy (LatPicture *picture, gint side)
{
  gint width = picture->source.width, height = picture->source.height;

  /* A shape that is a per cent off does no harm, and makes the transforms several times faster.  */
  lat_fit_size (&width, &height, side);
  return lat_picture_resized (picture, lat_quick_size (width), lat_quick_size (height));
}

LatScene *
lat_scene_new (LatPicture *picture, const LatToneSettings *settings, LatMeter *meter,
               gboolean by_value, gboolean spares_black, gint side)
{
  LatScene *scene = g_new (LatScene, 1);
  const LatPicture *small
      = settings->resolution == LAT_RESOLUTION_FULL ? picture : working_copy (picture, side);
  const gint width = small->source.width, height = small->source.height;

  *scene = (LatScene){ .settings = settings,
                       .meter = meter,
                       .picture = picture,
                       .by_value = by_value,
                       .long_side = MAX (width, height),
                       .short_side = MIN (width, height),
                       .margin = settings->wrap ? width / 2 : 0,
                       .zoom = (gdouble) MAX (width, height) / LAT_WORKING_SIDE,
                       .exact = settings->resolution == LAT_RESOLUTION_FULL };
  if (settings->expand != LAT_EXPAND_NONE)
    {
      g_autoptr (LatPlane) luminance
          = lat_picture_luminance (working_copy (picture, LAT_WORKING_SIDE));

      LAT_EACH (i, luminance)
        luminance->data[i] = lat_min (luminance->data[i], 1);
      lat_guided_fit (luminance, luminance, 1, 1e-4f, &scene->smoothing[0], &scene->smoothing[1]);
    }
  for (gint c = 0; c < 3; c++)
    scene->rgb[c] = lat_plane_new (width, height);
  scene->stops = take_stops (scene, small, scene->rgb);
  measure (scene, small->alpha, lat_log2 (spares_black ? picture->facts.black : 0));
  normalise (scene, scene->stops, small->alpha);

  const gfloat unit = lat_exp2 (-scene->average);
  for (gint c = 0; c < 3; c++)
    LAT_EACH (i, scene->stops)
      scene->rgb[c]->data[i] = scene->counted->data[i] != 0
                                   ? lat_min (scene->rgb[c]->data[i] * unit, 1e12f)
                                   : lat_exp2 (scene->stops->data[i]);

  LatPlane **planes[]
      = { &scene->rgb[0], &scene->rgb[1], &scene->rgb[2], &scene->stops, &scene->counted };
  for (gsize k = 0; scene->margin > 0 && k < G_N_ELEMENTS (planes); k++)
    add_margins (planes[k], scene->margin);
  return scene;
}

void
lat_scene_free (LatScene *scene)
{
  LatPlane *planes[] = { scene->rgb[0],  scene->rgb[1],       scene->rgb[2],      scene->stops,
                         scene->counted, scene->smoothing[0], scene->smoothing[1] };

  for (gsize k = 0; k < G_N_ELEMENTS (planes); k++)
    lat_plane_free (planes[k]);
  g_free (scene);
}

LatPlane *
lat_scene_finer_stops (const LatScene *scene, gint side)
{
  const LatPicture *finer = lat_picture_within (scene->picture, side);
  LatPlane *stops = take_stops (scene, finer, NULL);

  normalise (scene, stops, finer->alpha);
  return stops;
}

gfloat
lat_scene_percentile (const LatScene *scene, const LatPlane *plane, gdouble percent,
                      const gchar *name, gfloat nominal)
{
  return lat_meter_read (scene->meter, name, lat_plane_percentile (plane, scene->counted, percent),
                         nominal);
}

gint
lat_scene_extra_levels (const LatScene *scene)
{
  return MAX ((gint) round (log2 (scene->zoom)), -3);
}

gfloat
lat_scene_black (const LatScene *scene)
{
  return scene->picture->facts.black > 0 ? log2f (scene->picture->facts.black) - scene->average
                                         : -4 * LAT_WIDEST_STOPS;
}
