#include "merge/ghosts/estimate.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/regions.h"
#include "image/resize.h"

/* The share of the light by which a tiny misalignment can change a pixel.  */
#define TOLERANCE 0.05f

/* Thresholds in standard deviations, for hysteresis as in Canny's edge detector.  A likely
 * difference counts only if it is connected to a sure one within LIKELY_REACH pixels.  */
#define SURE 3.0f
#define LIKELY 1.8f
#define LIKELY_REACH 8

/* Tones are binned by half stops, into this many bins.  */
#define N_TONES 64
#define SAMPLE_STRIDE 13
#define LOW_PERCENT 15

LAT_VECTORISED LatEstimate
lat_estimate_of (const LatShot *shot)
{
  const LatPlane *grid = shot->peak;
  const gfloat clipped = LAT_CLIPPED * shot->white;
  LatEstimate estimate = { .variance = lat_plane_new_like (grid),
                           .ceiling = lat_plane_new_filled (grid->width, grid->height,
                                                            lat_shot_light_at (shot, clipped)),
                           .unclipped = lat_dilate (shot->peak, 1),
                           .lit = lat_plane_new_like (grid),
                           .known = lat_erode (shot->cover, 1) };
  gfloat variances[LAT_LEVELS];

  lat_shot_errors (shot, variances);
  for (gint c = 0; c < 3; c++)
    estimate.light[c] = lat_shot_light (shot, c);
  if (shot->gain_field)
    {
      g_autoptr (LatPlane) field = lat_resize (shot->gain_field, grid->width, grid->height);

      lat_plane_replace (&estimate.ceiling, lat_plane_product (estimate.ceiling, field));
    }
  LAT_EACH (i, grid)
    estimate.variance->data[i] = variances[lat_level (lat_shot_largest (shot, i))];
  LAT_EACH (i, grid)
    estimate.lit->data[i] = lat_above_black (shot, lat_shot_largest (shot, i));
  lat_plane_threshold (estimate.unclipped, clipped);
  lat_plane_scale (estimate.unclipped, -1, 1);
  lat_plane_threshold (estimate.known, 0.5f);
  return estimate;
}

#define PLANES_OF(estimate)                                                                        \
  {                                                                                                \
    (estimate)->light[0], (estimate)->light[1], (estimate)->light[2], (estimate)->variance,        \
        (estimate)->ceiling, (estimate)->unclipped, (estimate)->lit, (estimate)->known             \
  }

void
lat_estimate_clear (LatEstimate *estimate)
{
  LatPlane *const planes[] = PLANES_OF (estimate);

  for (gsize k = 0; k < G_N_ELEMENTS (planes); k++)
    lat_plane_free (planes[k]);
}

/* The variance of pixel I after clamping to CEILING, which also removes noise far above that.  */
LAT_INLINE gfloat
variance_under (const LatEstimate *estimate, gsize i, gfloat ceiling)
{
  const gfloat light = lat_max3 (estimate->light[0]->data[i], estimate->light[1]->data[i],
                                 estimate->light[2]->data[i]);

  return estimate->variance->data[i] * lat_square (ceiling / lat_max (light, ceiling));
}

/* The largest difference among the channels, in standard deviations.  Both estimates are first
 * clamped to the lower of their ceilings, since a clipped value is only a lower bound.  A dark
 * figure then still differs from a clipped wall.  */
LAT_VECTORISED static LatPlane *
normalised_residual (const LatEstimate *one, const LatEstimate *other)
{
  LatPlane *residual = lat_plane_new_filled (one->variance->width, one->variance->height, 0);
  g_autoptr (LatPlane) brightest = lat_plane_copy (residual),
                       difference = lat_plane_new_like (residual);
  gfloat *restrict out = residual->data, *restrict level = brightest->data,
                   *restrict change = difference->data;

  for (gint c = 0; c < 3; c++)
    {
      LAT_EACH (i, residual)
        {
          const gfloat ceiling = lat_min (one->ceiling->data[i], other->ceiling->data[i]);
          const gfloat expected = lat_min (one->light[c]->data[i], ceiling),
                       seen = lat_min (other->light[c]->data[i], ceiling);

          change[i] = seen - expected;
          level[i] = lat_max3 (level[i], expected, seen);
        }

      g_autoptr (LatPlane) smooth = lat_box_blur (difference, 1);
      LAT_EACH (i, residual)
        out[i] = lat_max (out[i], fabsf (smooth->data[i]));
    }
  lat_plane_replace (&brightest, lat_box_blur (brightest, 1));
  LAT_EACH (i, residual)
    {
      const gfloat ceiling = lat_min (one->ceiling->data[i], other->ceiling->data[i]);
      /* Cameras distort clipped colours, so the tolerance is doubled there.  */
      const gfloat tolerance
          = TOLERANCE * (2 - one->unclipped->data[i] * other->unclipped->data[i]);

      out[i] *= one->known->data[i] * other->known->data[i]
                / sqrtf (variance_under (one, i, ceiling) + variance_under (other, i, ceiling)
                         + lat_square (tolerance * brightest->data[i]));
    }
  return residual;
}

static gint
tone_of (const LatEstimate *estimate, gsize i)
{
  return (gint) lat_clamp (N_TONES / 2.0f + 2 * lat_log2 (estimate->light[1]->data[i]), 0,
                           N_TONES - 1);
}

/* Sets USUAL to a low percentile of the RESIDUAL at each of the ESTIMATE's tones.  */
static void
residual_by_tone (const LatPlane *residual, const LatEstimate *estimate, gfloat usual[N_TONES])
{
  GArray *values[N_TONES];

  for (gint tone = 0; tone < N_TONES; tone++)
    values[tone] = g_array_new (FALSE, FALSE, sizeof (gfloat));
  for (gsize i = 0; i < lat_plane_size (residual); i += SAMPLE_STRIDE)
    g_array_append_val (values[tone_of (estimate, i)], residual->data[i]);
  for (gint tone = 0; tone < N_TONES; tone++)
    {
      usual[tone] = lat_select ((gfloat *) values[tone]->data, values[tone]->len, LOW_PERCENT);
      g_array_unref (values[tone]);
    }
}

/* Divides out a residual that one tone has all over the picture, since that is an error in the
 * response and not motion.  The tone must show it in both estimates, because in one of them it may
 * occur only on a moving object.  */
static void
discount_curve_error (LatPlane *residual, const LatEstimate *one, const LatEstimate *other)
{
  gfloat usual[2][N_TONES];

  residual_by_tone (residual, one, usual[0]);
  residual_by_tone (residual, other, usual[1]);
  LAT_EACH (i, residual)
    if (residual->data[i] > 1)
      residual->data[i]
          /= lat_max (lat_min (usual[0][tone_of (one, i)], usual[1][tone_of (other, i)]), 1);
}

LatPlane *
lat_estimates_differ (const LatEstimate *one, const LatEstimate *other, gfloat sensitivity)
{
  g_autoptr (LatPlane) likely = normalised_residual (one, other);

  discount_curve_error (likely, one, other);

  g_autoptr (LatPlane) sure = lat_erode (likely, 1);

  if (lat_plane_threshold (sure, SURE / sensitivity) == 0)
    return g_steal_pointer (&sure);

  g_autoptr (LatPlane) near = lat_dilate (sure, LIKELY_REACH);
  LAT_EACH (i, likely)
    likely->data[i] *= near->data[i];
  lat_plane_threshold (likely, LIKELY / sensitivity);
  return lat_regions_touching (likely, sure);
}

void
lat_estimate_update (LatEstimate *best, const LatEstimate *frame, const LatPlane *ghost_mask,
                     gboolean darker)
{
  LatPlane *const to[] = PLANES_OF (best), *const from[] = PLANES_OF (frame);

  LAT_EACH (i, ghost_mask)
    {
      const gboolean better
          = darker ? best->unclipped->data[i] == 0 : frame->unclipped->data[i] != 0;

      if (frame->known->data[i] != 0 && ghost_mask->data[i] > 0.5f
          && (better || best->known->data[i] == 0))
        for (gsize k = 0; k < G_N_ELEMENTS (to); k++)
          to[k]->data[i] = from[k]->data[i];
    }
}

typedef struct
{
  const LatShot *shots;
  gfloat sensitivity;
  LatPlane *between[LAT_MAX_FRAMES]; /* shot J and the next */
} Comparing;

static void
compare_neighbours (gpointer data, gint j)
{
  Comparing *job = data;
  g_auto (LatEstimate) dark = lat_estimate_of (&job->shots[j]),
                       bright = lat_estimate_of (&job->shots[j + 1]);

  job->between[j] = lat_estimates_differ (&dark, &bright, job->sensitivity);
}

LatPlane *
lat_find_movement (const LatShot *shots, gint n_shots, gfloat sensitivity)
{
  Comparing job = { .shots = shots, .sensitivity = sensitivity };
  LatPlane *moving = lat_plane_new_filled (shots->peak->width, shots->peak->height, 0);

  lat_parallel_for (n_shots - 1, LAT_HEAVY, compare_neighbours, &job);
  for (gint j = 0; j + 1 < n_shots; j++)
    {
      lat_plane_add (moving, 1, job.between[j]);
      lat_plane_free (job.between[j]);
    }
  lat_plane_threshold (moving, 0);
  return moving;
}
