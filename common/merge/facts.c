#include "merge/facts.h"

/* A bracket's longest frame is usually this many stops over the normal exposure.  */
#define USUAL_OVEREXPOSURE 2.0

/* An exposure is too dark to be the normal one if its mean code is below DIM_CODE, or if it is
 * still unclipped at the percentile CLIPPED_RANK.  */
#define DIM_CODE 0.36f
#define CLIPPED_RANK 93

/* The codes between which a camera's contrast is measured.  */
#define MID_TONES_FROM 0.2f
#define MID_TONES_TO 0.7f

/* The contrast of the camera's curve in the mid-tones, relative to sRGB's.  */
static gfloat
camera_contrast (const LatResponse *response)
{
  const gfloat from = lat_mix (response->black, 1, MID_TONES_FROM),
               to = lat_mix (response->black, 1, MID_TONES_TO);

  return log2f (lat_decode (MID_TONES_TO) / lat_decode (MID_TONES_FROM))
         / lat_max (lat_log2 (lat_response_light (response, 1, to))
                        - lat_log2 (lat_response_light (response, 1, from)),
                    1);
}

/* The scene's light at a RANK, from the longest frame that does not clip it.  */
static gfloat
light_at_rank (const LatShot *shots, gint n_shots, gint rank)
{
  const LatShot *shot = &shots[n_shots - 1];

  while (shot > shots && shot->ranked[1][rank] > LAT_CLIPPED_FROM * shot->white)
    shot--;
  return lat_shot_light_at (shot, shot->ranked[1][rank]) + LAT_TINY;
}

/* The scene's histogram, and the contrast with which the camera shows it.  */
typedef struct
{
  gfloat stops[LAT_PERCENTILES];
  gfloat contrast;
  gfloat grey; /* log2 of the light that the reference frame shows as middle grey */
} Histogram;

/* The mean code of a frame exposed STOPS longer than the reference.  A tiny slope keeps it rising
 * even if everything is black.  */
static gfloat
mean_code (const Histogram *histogram, gdouble stops)
{
  gfloat sum = 0;

  for (gint rank = 0; rank < LAT_PERCENTILES; rank++)
    sum += lat_camera_code (histogram->stops[rank] + (gfloat) stops - histogram->grey,
                            histogram->contrast);
  return sum / LAT_PERCENTILES + 1e-4f * (gfloat) stops;
}

/* Adjusts STOPS if it lies between two frames, by interpolating their mean codes and not their
 * exposures.  The photographer saw only those frames, and a wide gap says little about what lies
 * between.  */
static gdouble
between_frames (const LatShot *shots, gint n_shots, const Histogram *histogram, gdouble stops)
{
  gint j = 1;

  while (j < n_shots && shots[j].stops <= stops)
    j++;
  if (j == n_shots || shots[j - 1].stops >= stops)
    return stops;

  gdouble low = shots[j - 1].stops, high = shots[j].stops;
  const gfloat wanted = lat_mix (mean_code (histogram, low), mean_code (histogram, high),
                                 (gfloat) ((stops - low) / (high - low)));
  while (high - low > 0.001)
    *(mean_code (histogram, (low + high) / 2) < wanted ? &low : &high) = (low + high) / 2;
  return low;
}

/* The exposure that the photographer thought right, in the shots' stops.  It is the metered frame
 * if the tags name one, and otherwise the middle of the bracket.  But people add dark frames for
 * windows and lamps, so a dim middle is moved towards the brighter frames, though not to the
 * longest.  */
static gdouble
normal_exposure (const LatShot *shots, gint n_shots, const Histogram *histogram)
{
  const LatShot *longest = &shots[n_shots - 1];
  const gdouble middle = (shots->stops + longest->stops) / 2,
                most
                = fmin (longest->stops - USUAL_OVEREXPOSURE, shots[MAX (n_shots - 2, 0)].stops);
  gdouble normal = fmax (shots[n_shots / 2].stops, -histogram->stops[CLIPPED_RANK]);

  for (const LatShot *shot = shots + 1; shot < longest; shot++)
    if (shot->frame->tags.has_bias && shot->frame->tags.bias_stops == 0
        && shots->frame->tags.bias_stops < 0 && longest->frame->tags.bias_stops > 0)
      return shot->stops;
  while (normal < most && mean_code (histogram, normal) < DIM_CODE)
    normal += 1 / 16.0;
  return between_frames (shots, n_shots, histogram, fmax (middle, fmin (normal, most)));
}

LatFacts
lat_measure_facts (const LatShot *shots, gint n_shots, LatResponseMethod method, gfloat gain)
{
  const LatShot *longest = &shots[n_shots - 1];
  const gboolean has_style = shots->frame->origin != LAT_FROM_SENSOR && method != LAT_RESPONSE_GAMMA
                             && method != LAT_RESPONSE_LINEAR;
  const gfloat grey
      = has_style ? lat_response_light (
            shots->response, 1, lat_mix (shots->response->black, 1, lat_encode (LAT_MIDDLE_GREY)))
                  : LAT_MIDDLE_GREY;
  LatFacts facts = { .contrast = has_style ? camera_contrast (shots->response) : 0 };

  Histogram histogram = { .contrast = has_style ? facts.contrast : 1, .grey = lat_log2 (grey) };

  for (gint rank = 0; rank < LAT_PERCENTILES; rank++)
    histogram.stops[rank] = lat_log2 (light_at_rank (shots, n_shots, rank));
  /* A frame of floats has no black, and one that passes 1 was not exposed by a camera.  */
  if (longest->frame->depth != LAT_F32)
    facts.black = gain * lat_shot_light_at (longest, lat_shot_black (longest));
  if (longest->frame->unit <= 1 || longest->frame->is_raw)
    facts.grey = gain * grey
                 * (gfloat) exp2 (
                     -lat_trace ("normal-exposure", normal_exposure (shots, n_shots, &histogram)));
  return facts;
}
