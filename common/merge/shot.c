#include "merge/shot.h"

#include "image/resize.h"

/* Tone curves and colour processing distort codes most near white.  At this distance below it, in
 * codes, the model error is doubled.  */
#define SHOULDER 0.1f

/* A typical sensor's variance at its base ISO, over the light: 10,000 electrons at the top.  No
 * frame is weighted as if it were much cleaner, since the response is never known that well.  */
#define LEAST_SHOT_NOISE 5e-5f

#define PLANES_OF(shot)                                                                            \
  {                                                                                                \
    &(shot)->flow[0], &(shot)->flow[1], &(shot)->codes[0], &(shot)->codes[1], &(shot)->codes[2],   \
        &(shot)->peak, &(shot)->cover, &(shot)->ghost_mask, &(shot)->painted, &(shot)->gain_field  \
  }

void
lat_shots_free (LatShot *shots, gint n_shots)
{
  for (gint j = 0; j < n_shots; j++)
    {
      LatPlane **const planes[] = PLANES_OF (&shots[j]);

      for (gsize k = 0; k < G_N_ELEMENTS (planes); k++)
        lat_plane_free (*planes[k]);
      lat_frame_unref (shots[j].frame);
    }
  g_free (shots);
}

void
lat_shot_frame (LatShot *shot, const LatFraming *framing)
{
  LatPlane **const planes[] = PLANES_OF (shot);
  const gint width = shot->peak->width * shot->reduction,
             height = shot->peak->height * shot->reduction;

  shot->framing = framing;
  for (gsize k = 0; k < G_N_ELEMENTS (planes); k++)
    if (*planes[k])
      lat_plane_replace (planes[k], lat_framing_apply (framing, *planes[k], width, height));
}

gboolean
lat_shot_replace_frame (LatShot *shot, LatFrame *frame)
{
  if (frame)
    {
      lat_frame_unref (shot->frame);
      shot->frame = frame;
    }
  return frame != NULL;
}

void
lat_get_steps (const LatShot *shots, gint n_shots, gdouble *steps)
{
  for (gint j = 0; j < n_shots; j++)
    steps[j] = j > 0 ? shots[j].stops - shots[j - 1].stops : 0;
}

void
lat_set_steps (LatShot *shots, gint n_shots, gint reference, const gdouble *steps)
{
  shots[reference].stops = 0;
  for (gint j = reference + 1; j < n_shots; j++)
    shots[j].stops = shots[j - 1].stops + steps[j];
  for (gint j = reference - 1; j >= 0; j--)
    shots[j].stops = shots[j + 1].stops - steps[j + 1];
}

LAT_VECTORISED LatPlane *
lat_shot_light (const LatShot *shot, gint channel)
{
  const LatPlane *codes = shot->codes[channel];
  LatPlane *light = shot->gain_field ? lat_resize (shot->gain_field, codes->width, codes->height)
                                     : lat_plane_new_filled (codes->width, codes->height, 1);

  const gfloat gain = lat_shot_gain (shot, channel);
  gfloat *restrict out = light->data;

  for (gsize start = 0, size = lat_plane_size (light); start < size; start += LAT_SPAN)
    {
      const gint count = (gint) MIN (size - start, LAT_SPAN);
      gfloat own[LAT_SPAN];

      lat_response_read (shot->response, channel, codes->data + start, own, count);
      for (gint i = 0; i < count; i++)
        out[start + i] *= gain * own[i];
    }
  return light;
}

/* The variance in the frame's own light, given a MODEL_ERROR in codes.  */
static gfloat
own_variance (const LatShot *shot, gint level, gfloat model_error)
{
  const gfloat code = (gfloat) level / (LAT_LEVELS - 1), black = lat_shot_black (shot);
  const gfloat slope
      = lat_response_slope (shot->response, lat_clamp (code, 2 * black - shot->response->black,
                                                       LAT_CLIPPED_FROM * shot->white));

  return shot->noise[level] + LEAST_SHOT_NOISE * lat_response_light (shot->response, 1, code)
         + lat_square (model_error * slope);
}

/* The squared gain, clamped to a range that is safe for floats.  */
static gfloat
squared_gain (const LatShot *shot)
{
  return (gfloat) exp2 (-2 * CLAMP (shot->stops, -24, 24));
}

void
lat_shot_errors (const LatShot *shot, gfloat *variances)
{
  for (gint level = 0; level < LAT_LEVELS; level++)
    variances[level] = squared_gain (shot) * own_variance (shot, level, shot->model_error);
}

void
lat_shot_variances (const LatShot *shot, gfloat *variances)
{
  for (gint level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat code = (gfloat) level / (LAT_LEVELS - 1),
                   headroom = lat_max (LAT_CLIPPED_TO * shot->white - code, 1e-3f);

      variances[level] = squared_gain (shot)
                         * own_variance (shot, level, shot->model_error * (1 + SHOULDER / headroom))
                         / lat_max (lat_unclipped (code, shot->white), 1e-6f);
    }
}

typedef struct
{
  LatShot *shots;
  gint n_shots, kept;
  void (*visit) (LatShot *shot, const LatShot *neighbour, gpointer data);
  gpointer data;
} Walk;

static void
walk_side (gpointer data, gint side)
{
  const Walk *walk = data;
  const gint direction = side ? 1 : -1;

  for (gint j = walk->kept + direction; j >= 0 && j < walk->n_shots; j += direction)
    walk->visit (&walk->shots[j], &walk->shots[j - direction], walk->data);
}

void
lat_walk_outward (LatShot *shots, gint n_shots, gint kept,
                  void (*visit) (LatShot *shot, const LatShot *neighbour, gpointer data),
                  gpointer data)
{
  Walk walk = { shots, n_shots, kept, visit, data };

  /* A side that runs alone can spread its own loops over the threads.  */
  if (kept > 0 && kept + 1 < n_shots)
    lat_parallel_for (2, LAT_HEAVY, walk_side, &walk);
  else
    walk_side (&walk, kept == 0);
}
