/* Measures the model error, from the residual between neighbouring frames.  */
#include "merge/noise/noise.h"

#include "base/numeric.h"

#define SAMPLED_PLACES 20000
#define FEWEST_SAMPLES 30

/* Use a low percentile of the residuals, since much of the picture may have moved.  In a normal
 * distribution, that percentile is this many standard deviations.  */
#define PERCENT 40
#define DEVIATIONS 0.52f

/* Converts the noise table, which is for lightness.  One channel has 8/3 of that variance, and the
 * percentile above is 2.3 times as high for a mean of three squares as for one square.  */
#define NOISE_IN_CHANNELS 6

/* In codes: the error that is assumed when frames share too few tones, and the largest that is
 * accepted.  */
#define UNMEASURED_ERROR (LAT_BLACK_CODE / 2)
#define LARGEST_ERROR (2 * LAT_BLACK_CODE)

/* A frame's light, slope of response and noise, over 2 by 2 reduced pixels.  */
typedef struct
{
  gfloat light[3], slope, noise;
} Reading;

static gboolean
read_place (const LatShot *shot, const gfloat gains[3], gint x, gint y, Reading *reading)
{
  const gint width = shot->peak->width;
  const gfloat field = shot->gain_field
                           ? lat_plane_at (shot->gain_field, x * shot->gain_field->width / width,
                                           y * shot->gain_field->height / shot->peak->height)
                           : 1;
  gfloat codes[3] = { 0 };

  for (gint k = 0; k < 4; k++)
    {
      const gsize i = (gsize) (y + k / 2) * width + x + k % 2;

      if (shot->cover->data[i] < 1 || shot->peak->data[i] > LAT_CLIPPED * shot->white)
        return FALSE;
      for (gint c = 0; c < 3; c++)
        codes[c] += shot->codes[c]->data[i] / 4;
    }

  const gfloat largest = lat_max3 (codes[0], codes[1], codes[2]);
  for (gint c = 0; c < 3; c++)
    reading->light[c] = field * gains[c] * lat_response_light (shot->response, c, codes[c]);
  reading->slope = gains[1] * lat_response_slope (shot->response, largest);
  reading->noise
      = lat_square (gains[1] / (gfloat) (2 * shot->reduction)) * shot->noise[lat_level (largest)];
  return TRUE;
}

/* The error in each frame's codes that would explain how DARK and BRIGHT differ.  */
static gfloat
pair_error (const LatShot *dark, const LatShot *bright)
{
  const LatPlane *grid = dark->peak;
  const gint stride = (gint) sqrt ((gdouble) lat_plane_size (grid) / SAMPLED_PLACES) + 1;
  g_autoptr (GArray) errors = g_array_new (FALSE, FALSE, sizeof (gfloat));
  const gfloat black = lat_shot_light_at (dark, lat_shot_black (dark));
  gfloat gains[2][3];

  for (gint c = 0; c < 3; c++)
    {
      gains[0][c] = lat_shot_gain (dark, c);
      gains[1][c] = lat_shot_gain (bright, c);
    }
  for (gint y = 0; y + 1 < grid->height; y += stride)
    for (gint x = 0; x + 1 < grid->width; x += stride)
      {
        Reading one, other;
        gfloat squares = 0;

        if (!read_place (dark, gains[0], x, y, &one)
            || !read_place (bright, gains[1], x, y, &other))
          continue;
        /* Select by the bright frame.  Selecting by the dark one would favour its noise peaks.  */
        if (lat_max3 (other.light[0], other.light[1], other.light[2]) < black)
          continue;
        for (gint c = 0; c < 3; c++)
          squares += lat_square (one.light[c] - other.light[c]) / 3;

        const gfloat error
            = (squares / lat_square (DEVIATIONS) - NOISE_IN_CHANNELS * (one.noise + other.noise))
              / (lat_square (one.slope) + lat_square (other.slope) + LAT_TINY);
        g_array_append_val (errors, error);
      }

  const gfloat measured
      = sqrtf (lat_max (lat_select ((gfloat *) errors->data, errors->len, PERCENT), 0));
  return lat_min (lat_mix (measured, UNMEASURED_ERROR,
                           (gfloat) FEWEST_SAMPLES / (gfloat) (FEWEST_SAMPLES + errors->len)),
                  LARGEST_ERROR);
}

void
lat_measure_model_errors (LatShot *shots, gint n_shots)
{
  shots[0].model_error = n_shots > 1 ? LARGEST_ERROR : 0;
  for (gint j = 1; j < n_shots; j++)
    {
      /* Each frame takes the smaller error of its two pairs, so that one bad frame does not
       * discredit its neighbours.  */
      shots[j].model_error
          = (gfloat) lat_trace ("model-error", 255 * pair_error (&shots[j - 1], &shots[j])) / 255;
      shots[j - 1].model_error = lat_min (shots[j - 1].model_error, shots[j].model_error);
    }
}
