#include "merge/ghosts/account.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/regions.h"

#define TOLERANCE 0.05f         /* of the light, for errors of response and alignment */
#define CLIPPED_TOLERANCE 0.09f /* cameras bend colours near their ceiling */
#define N_LEVELS 12
#define MOST_LENIENCE 3.0f
#define SURE_SURPRISE 3.0f
#define LIKELY_SURPRISE 1.8f
#define LIKELY_REACH 8

LAT_VECTORISED LatAccount
lat_account_of (const LatMerge *merge, const LatShot *shot)
{
  LatAccount account = { .variance = lat_plane_new_like (shot->peak),
                         .exact = lat_dilate (shot->peak, 1),
                         .known = lat_erode (shot->cover, 1) };
  gfloat variances[LAT_KNOTS];

  /* Cameras and RAW converters crush their blacks, so a nearly black code may hide this much.  More
   * would lose dark figures in the shade.  */
  const gfloat hidden
      = lat_response_light (&merge->response, 1, merge->black[1] + LAT_NOISY_CODE) / 10;
  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gfloat code = (gfloat) k / (LAT_KNOTS - 1),
                   crushed = 1 - lat_smoothstep (0, 1.5f * LAT_NOISY_CODE, code - merge->black[1]);

      variances[k] = (lat_max (lat_noise_variance (merge, shot, code),
                               lat_typical_variance (merge, shot, code))
                      + lat_square (crushed * hidden))
                     * lat_square (lat_shot_gain (shot));
    }
  for (gint c = 0; c < 3; c++)
    account.light[c] = lat_shot_light (merge, shot, c);
  account.ceiling = lat_plane_new_filled (
      shot->peak->width, shot->peak->height,
      lat_response_light (&merge->response, 1, LAT_CLIPPED_CODE * shot->white)
          * lat_shot_gain (shot));
  LAT_EACH (i, shot->peak)
    {
      account.variance->data[i]
          = variances[(gint) (lat_max3 (shot->codes[0]->data[i], shot->codes[1]->data[i],
                                        shot->codes[2]->data[i])
                              * (LAT_KNOTS - 1))];
      account.exact->data[i] = (gfloat) (account.exact->data[i] < LAT_CLIPPED_CODE * shot->white);
      account.known->data[i] = (gfloat) (account.known->data[i] > 0.5f);
    }
  return account;
}

void
lat_account_clear (LatAccount *account)
{
  for (gint c = 0; c < 3; c++)
    lat_plane_free (account->light[c]);
  lat_plane_free (account->ceiling);
  lat_plane_free (account->variance);
  lat_plane_free (account->exact);
  lat_plane_free (account->known);
}

/* Noise far above the CEILING is cut off with the light.  */
LAT_INLINE gfloat
variance_under (const LatAccount *account, gsize i, gfloat ceiling)
{
  return account->variance->data[i]
         * lat_square (ceiling / lat_max (lat_account_peak (account, i), ceiling));
}

/* The largest difference among the channels, in units of what is to be expected.  Both accounts are
 * cut off at the lower ceiling first, so that a dark figure shows against a clipped wall.  */
LAT_VECTORISED static LatPlane *
surprise_at (const LatAccount *standard, const LatAccount *frame)
{
  LatPlane *surprise = lat_plane_new_filled (frame->variance->width, frame->variance->height, 0);
  g_autoptr (LatPlane) brightest = lat_plane_copy (surprise),
                       difference = lat_plane_new_like (surprise);
  gfloat *restrict out = surprise->data, *restrict level = brightest->data,
                   *restrict change = difference->data;

  for (gint c = 0; c < 3; c++)
    {
      LAT_EACH (i, surprise)
        {
          const gfloat ceiling = lat_min (standard->ceiling->data[i], frame->ceiling->data[i]);
          const gfloat expected = lat_min (standard->light[c]->data[i], ceiling),
                       seen = lat_min (frame->light[c]->data[i], ceiling);

          change[i] = seen - expected;
          level[i] = lat_max3 (level[i], expected, seen);
        }

      g_autoptr (LatPlane) smooth = lat_box_blur (difference, 1);
      LAT_EACH (i, surprise)
        out[i] = lat_max (out[i], fabsf (smooth->data[i]));
    }
  lat_plane_replace (&brightest, lat_box_blur (brightest, 1));
  LAT_EACH (i, surprise)
    {
      const gfloat ceiling = lat_min (standard->ceiling->data[i], frame->ceiling->data[i]);
      const gfloat tolerance = lat_mix (CLIPPED_TOLERANCE, TOLERANCE,
                                        standard->exact->data[i] * frame->exact->data[i]);

      out[i] *= standard->known->data[i] * frame->known->data[i]
                / sqrtf (variance_under (standard, i, ceiling) + variance_under (frame, i, ceiling)
                         + lat_square (tolerance * brightest->data[i]));
    }
  return surprise;
}

/* Real cameras are noisier than the model, and phones bend each frame's tones differently.  Most
 * of a scene is still, so the usual surprise at each brightness is no ghost, and is divided out. */
static void
discount_usual (LatPlane *surprise, const LatShot *shot)
{
  const gsize stride = 7, most = lat_plane_size (surprise) / stride + 1;
  g_autofree gfloat *values = g_new (gfloat, N_LEVELS * most);
  gsize counts[N_LEVELS] = { 0 }, total = 0;
  gfloat factors[N_LEVELS];

  for (gsize i = 0; i < lat_plane_size (surprise); i += stride)
    if (shot->cover->data[i] > 0.5f)
      {
        const gint level = (gint) (shot->peak->data[i] * (N_LEVELS - 1) + 0.5f);

        values[level * most + counts[level]++] = surprise->data[i];
        total++;
      }
  for (gint level = 0; level < N_LEVELS; level++)
    {
      /* A rare brightness may be all ghost, so a low rank speaks for it.  */
      const gdouble rank = 20 * counts[level] > total ? 30 : 10;

      factors[level] = 1
                       / lat_clamp (1.5f * lat_select (values + level * most, counts[level], rank),
                                    1, MOST_LENIENCE);
    }
  LAT_EACH (i, surprise)
    surprise->data[i] *= lat_lookup (factors, N_LEVELS, shot->peak->data[i] * (N_LEVELS - 1));
}

/* A trusted frame takes over where it knows more: a darker one where the standard is clipped, a
 * brighter one wherever it is not clipped itself.  */
void
lat_account_update (LatAccount *standard, const LatAccount *frame, const LatPlane *trust,
                    gboolean darker)
{
  LAT_EACH (i, trust)
    {
      const gboolean better = darker ? standard->exact->data[i] == 0 : frame->exact->data[i] != 0;

      if (frame->known->data[i] == 0 || trust->data[i] <= 0.5f
          || !(better || standard->known->data[i] == 0))
        continue;
      for (gint c = 0; c < 3; c++)
        standard->light[c]->data[i] = frame->light[c]->data[i];
      standard->ceiling->data[i] = frame->ceiling->data[i];
      standard->variance->data[i] = frame->variance->data[i];
      standard->exact->data[i] = frame->exact->data[i];
      standard->known->data[i] = 1;
    }
}

/* Faint differences count only where they run on from sure ones, as in Canny's hysteresis.  */
LatPlane *
lat_account_disagreement (const LatMerge *merge, const LatAccount *standard,
                          const LatAccount *frame, const LatShot *shot)
{
  const gfloat sensitivity = lat_ghost_sensitivity (merge);
  g_autoptr (LatPlane) likely = surprise_at (standard, frame);

  discount_usual (likely, shot);

  g_autoptr (LatPlane) sure = lat_erode (likely, 1);
  if (lat_plane_threshold (sure, SURE_SURPRISE / sensitivity) == 0)
    return g_steal_pointer (&sure);

  g_autoptr (LatPlane) near = lat_dilate (sure, LIKELY_REACH);
  LAT_EACH (i, likely)
    likely->data[i] *= near->data[i];
  lat_plane_threshold (likely, LIKELY_SURPRISE / sensitivity);
  return lat_regions_touching (likely, sure);
}
