/* Drifting white balance, flicker, vignetting and a phone's local tone mapping give each frame a
 * light of its own.  A smooth gain for each channel, from the places that agree, brings it to the
 * kept frame's.  */
#include "merge/stages.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/resize.h"

#define GRID_SIDE 128
#define SMOOTHING 0.045 /* of the long side */
#define LARGEST_STOPS 1.0f
#define QUIET_STOPS 0.015f /* what the pixels can measure */

/* Places with less evidence than this go by the picture as a whole.  */
#define PRIOR_WEIGHT 0.02f

#define LEGIBLE_MARGIN 0.7f  /* a ratio needs a clearer code than a picture does */
#define TOO_NOISY_FROM 0.15f /* as a share of the light */
#define TOO_NOISY_TO 0.3f
#define CLIPPING_MARGIN 1.08f    /* a camera's shoulder bends ratios before it clips */
#define STRONG_CHANNEL_FROM 0.2f /* of the strongest: a weaker one is mostly JPEG's error */
#define STRONG_CHANNEL_TO 0.4f
#define LEAST_VOTE 0.02f /* a weight that counts */

typedef struct
{
  LatPlane *stops[3], *weight[3]; /* of the neighbour's light over the shot's */
} Ratios;

/* By the bright frame alone: weights that saw the dark one's noise would favour its peaks.  */
LAT_VECTORISED static LatPlane *
reliability (const LatMerge *merge, const LatShot *dark, const LatShot *bright, gint c)
{
  LatPlane *weight = lat_plane_product (dark->cover, bright->cover);
  const gfloat white = bright->white, ratio = lat_shot_gain (bright) / lat_shot_gain (dark);
  const gfloat *restrict codes = bright->codes[c]->data, *restrict peak = bright->peak->data;
  gfloat *restrict out = weight->data, by_code[LAT_KNOTS];

  for (gint k = 0, dark_k = 0; k < LAT_KNOTS; k++)
    {
      const gfloat light = ratio * merge->response.knots[c][k];

      while (dark_k < k && merge->response.knots[c][dark_k] < light)
        dark_k++;

      const gfloat code = (gfloat) dark_k / (LAT_KNOTS - 1),
                   noise = sqrtf (lat_noise_variance (merge, dark, code)) / (light + LAT_TINY);
      by_code[k] = code * lat_legible (LEGIBLE_MARGIN * (code - merge->black[c]), dark->frame->step)
                   * (1 - lat_smoothstep (TOO_NOISY_FROM, TOO_NOISY_TO, noise));
    }
  LAT_EACH (i, weight)
    out[i]
        *= by_code[(gint) (codes[i] * (LAT_KNOTS - 1))]
           * lat_unclipped (CLIPPING_MARGIN * peak[i], white)
           * lat_smoothstep (STRONG_CHANNEL_FROM, STRONG_CHANNEL_TO, codes[i] / (peak[i] + 0.01f));
  return weight;
}

static Ratios
measure (const LatMerge *merge, const LatShot *shot, const LatShot *neighbour)
{
  gint width = shot->peak->width, height = shot->peak->height;
  Ratios ratios;

  lat_limit_size (&width, &height, GRID_SIDE);
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) weight
          = reliability (merge, MIN (shot, neighbour), MAX (shot, neighbour), c),
          own = lat_shot_light (merge, shot, c), wanted = lat_shot_light (merge, neighbour, c);

      lat_plane_replace (&own, lat_resize_weighted (own, weight, width, height));
      ratios.stops[c] = lat_resize_weighted (wanted, weight, width, height);
      ratios.weight[c] = lat_resize (weight, width, height);
      LAT_EACH (i, own)
        ratios.stops[c]->data[i] = lat_log2 (ratios.stops[c]->data[i]) - lat_log2 (own->data[i]);
    }
  return ratios;
}

/* The median, or 0 if too few places tell.  */
static gfloat
overall (const LatPlane *stops, const LatPlane *weight)
{
  g_autofree gfloat *votes = g_new (gfloat, lat_plane_size (stops));
  const gfloat least = lat_max (lat_plane_mean (weight, NULL), LEAST_VOTE);
  gsize count = 0;

  LAT_EACH (i, stops)
    if (weight->data[i] > least)
      votes[count++] = stops->data[i];
  return 100 * count > lat_plane_size (stops) ? lat_select (votes, count, 50) : 0;
}

/* Adds to FIELD the local mean of what STOPS has more, as far as the WEIGHT there outdoes PRIOR. */
static void
refine_field (LatPlane *field, const LatPlane *stops, const LatPlane *weight, gdouble sigma,
              gfloat prior)
{
  g_autoptr (LatPlane) sum = lat_plane_new_like (field), total = lat_gaussian_blur (weight, sigma);

  LAT_EACH (i, sum)
    sum->data[i] = weight->data[i] * (stops->data[i] - field->data[i]);
  lat_plane_replace (&sum, lat_gaussian_blur (sum, sigma));
  LAT_EACH (i, sum)
    field->data[i] += sum->data[i] / (total->data[i] + prior);
}

/* One round of reweighting: what departs from FIELDS by well over TOLERANCE moved by itself.  */
static void
smooth (const Ratios *ratios, const gfloat *usual, gfloat tolerance, LatPlane *fields[3])
{
  const gdouble sigma = SMOOTHING * MAX (fields[0]->width, fields[0]->height);
  g_autoptr (LatPlane) agreeing = lat_plane_new_like (fields[0]);

  LAT_EACH (i, agreeing)
    {
      gfloat squares = 0, total = LAT_TINY;

      for (gint c = 0; c < 3; c++)
        {
          squares += ratios->weight[c]->data[i]
                     * lat_square (ratios->stops[c]->data[i] - fields[c]->data[i]);
          total += ratios->weight[c]->data[i];
        }
      agreeing->data[i] = lat_square (lat_max (1 - squares / total / lat_square (tolerance), 0));
    }
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) weight = lat_plane_product (ratios->weight[c], agreeing);

      lat_plane_scale (fields[c], 0, usual[c]);
      refine_field (fields[c], ratios->stops[c], weight, 2.5 * sigma, PRIOR_WEIGHT / 4);
      refine_field (fields[c], ratios->stops[c], weight, sigma, PRIOR_WEIGHT);
    }
}

static void
even_shot (const LatMerge *merge, LatShot *shot, const LatShot *neighbour)
{
  static const gfloat tolerances[] = { 0.5f, 0.35f, 0.25f };
  const Ratios ratios = measure (merge, shot, neighbour);
  LatPlane *fields[3];
  gfloat usual[3], largest = 0;

  for (gint c = 0; c < 3; c++)
    {
      usual[c] = overall (ratios.stops[c], ratios.weight[c]);
      fields[c] = lat_plane_new_filled (ratios.stops[c]->width, ratios.stops[c]->height, usual[c]);
    }
  for (gsize round = 0; round < G_N_ELEMENTS (tolerances); round++)
    smooth (&ratios, usual, tolerances[round], fields);

  /* Exposures that the user gave hold for the picture as a whole.  */
  const gfloat held = shot->origin == LAT_STOPS_GIVEN ? usual[1] : 0;
  for (gint c = 0; c < 3; c++)
    {
      LAT_EACH (i, fields[c])
        {
          const gfloat stops = lat_clamp (fields[c]->data[i] - held, -LARGEST_STOPS, LARGEST_STOPS),
                       kept = stops * lat_smoothstep (QUIET_STOPS, 3 * QUIET_STOPS, fabsf (stops));

          largest = lat_max (largest, fabsf (kept));
          fields[c]->data[i] = lat_exp2 (kept);
        }
      lat_plane_free (ratios.stops[c]);
      lat_plane_free (ratios.weight[c]);
    }
  for (gint c = 0; c < 3; c++)
    if (largest > QUIET_STOPS)
      shot->gains[c] = fields[c];
    else
      lat_plane_free (fields[c]);
}

static void
even_side (gpointer data, gint side)
{
  LatMerge *merge = data;
  const gint direction = side ? 1 : -1;

  for (gint j = merge->moment + direction; j >= 0 && j < merge->n_shots; j += direction)
    even_shot (merge, &merge->shots[j], &merge->shots[j - direction]);
}

void
lat_even_out (LatMerge *merge)
{
  lat_each_side (merge, even_side, merge);
}
