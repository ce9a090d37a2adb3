/* The default ghost removal.  Walking away from the reference frame, each frame is compared with
 * the best account so far of the reference's moment, and distrusted where the two differ by more
 * than noise explains.  */
#include "merge/ghosts/ghosts.h"

#include "base/numeric.h"
#include "base/parallel.h"
#include "image/blur.h"

#define TOLERANCE 0.05f         /* of the light, for errors of response and alignment */
#define CLIPPED_TOLERANCE 0.09f /* cameras bend colours near their ceiling */
#define CLIPPED_CODE 0.94f
#define NOISY_CODE 0.08f
#define N_LEVELS 12
#define MOST_LENIENCE 3.0f
#define MOST_LOST_SHARE 0.002
#define DARKEST_STAND_IN 2.6 /* stops */

/* What a frame says of each place, as the reference frame's light.  */
typedef struct
{
  LatPlane *light[3];
  LatPlane *ceiling; /* more light than this it cannot tell apart */
  LatPlane *variance;
  LatPlane *exact; /* 0 where something nearby is clipped */
  LatPlane *known; /* 0 where it says nothing */
} Account;

static Account
account_of (const LatMerge *merge, const LatShot *shot)
{
  Account account = { .variance = lat_plane_new_like (shot->peak),
                      .exact = lat_dilate (shot->peak, 1),
                      .known = lat_erode (shot->cover, 1) };
  gfloat variances[LAT_KNOTS];

  /* Cameras and RAW converters crush their blacks, so a nearly black code may hide this much.  More
   * would lose dark figures in the shade.  */
  const gfloat hidden = lat_response_light (&merge->response, 1, merge->black[1] + NOISY_CODE) / 10;
  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gfloat code = (gfloat) k / (LAT_KNOTS - 1),
                   crushed = 1 - lat_smoothstep (0, 1.5f * NOISY_CODE, code - merge->black[1]);

      variances[k] = (lat_noise_variance (merge, shot, code) + lat_square (crushed * hidden))
                     * lat_square (lat_shot_gain (shot));
    }
  for (gint c = 0; c < 3; c++)
    account.light[c] = lat_shot_light (merge, shot, c);
  account.ceiling = lat_plane_new_filled (
      shot->peak->width, shot->peak->height,
      lat_response_light (&merge->response, 1, CLIPPED_CODE * shot->white) * lat_shot_gain (shot));
  LAT_EACH (i, shot->peak)
    {
      account.variance->data[i]
          = variances[(gint) (lat_max3 (shot->codes[0]->data[i], shot->codes[1]->data[i],
                                        shot->codes[2]->data[i])
                              * (LAT_KNOTS - 1))];
      account.exact->data[i] = (gfloat) (account.exact->data[i] < CLIPPED_CODE * shot->white);
      account.known->data[i] = (gfloat) (account.known->data[i] > 0.5f);
    }
  return account;
}

static void
clear_account (Account *account)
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
variance_under (const Account *account, gsize i, gfloat ceiling)
{
  const gfloat light = lat_max3 (account->light[0]->data[i], account->light[1]->data[i],
                                 account->light[2]->data[i]);

  return account->variance->data[i] * lat_square (ceiling / lat_max (light, ceiling));
}

/* The largest difference among the channels, in units of what is to be expected.  Both accounts are
 * cut off at the lower ceiling first, so that a dark figure shows against a clipped wall.  */
LAT_VECTORISED static LatPlane *
surprise_at (const Account *standard, const Account *frame)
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
    if (surprise->data[i] > 0)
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

/* Drops specks, and gives what is left a margin and a soft edge.  */
static LatPlane *
trust_from (const LatPlane *surprise, gfloat sensitivity)
{
  g_autoptr (LatPlane) doubt = lat_erode (surprise, 1);

  LAT_EACH (i, doubt)
    doubt->data[i] = lat_smoothstep (2, 4, sensitivity * doubt->data[i]);
  lat_plane_replace (&doubt, lat_dilate (doubt, 4));

  LatPlane *trust = lat_gaussian_blur (doubt, 2);
  LAT_EACH (i, trust)
    trust->data[i] = lat_square (lat_max (1 - lat_max (doubt->data[i], trust->data[i]), 0));
  return trust;
}

/* Where the standard is black, a mask's margin would show as a dark square.  There a frame that
 * agrees is let in.  */
static void
spare_black (LatPlane *trust, const LatPlane *surprise, const Account *standard, gfloat black)
{
  LAT_EACH (i, trust)
    {
      const gfloat light = lat_max3 (standard->light[0]->data[i], standard->light[1]->data[i],
                                     standard->light[2]->data[i]);

      trust->data[i]
          = lat_max (trust->data[i], (1 - lat_smoothstep (black / 2, black, light))
                                         * (1 - lat_smoothstep (1.5f, 2.5f, surprise->data[i])));
    }
}

/* A trusted frame takes over where it knows more: a darker one where the standard is clipped, a
 * brighter one wherever it is not clipped itself.  */
static void
update_standard (Account *standard, const Account *frame, const LatPlane *trust, gboolean darker)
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

gfloat
lat_ghost_sensitivity (const LatMerge *merge)
{
  return (gfloat) pow (3, 2 * lat_merge_options (merge)->ghost_strength - 1);
}

static void
walk (gpointer data, gint side)
{
  LatMerge *merge = data;
  const gint direction = side ? 1 : -1;
  const LatShot *kept = &merge->shots[merge->moment];
  const gfloat black = lat_shot_gain (kept)
                       * lat_response_light (&merge->response, 1, merge->black[1] + NOISY_CODE);
  Account standard = account_of (merge, kept);

  for (gint j = merge->moment + direction; j >= 0 && j < merge->n_shots; j += direction)
    {
      LatShot *shot = &merge->shots[j];
      Account frame = account_of (merge, shot);
      g_autoptr (LatPlane) surprise = surprise_at (&standard, &frame);

      discount_usual (surprise, shot);
      lat_plane_replace (&shot->trust, trust_from (surprise, lat_ghost_sensitivity (merge)));
      if (direction > 0)
        spare_black (shot->trust, surprise, &standard, black);
      if (j > 0 && j + 1 < merge->n_shots)
        update_standard (&standard, &frame, shot->trust, direction < 0);
      clear_account (&frame);
    }
  clear_account (&standard);
}

/* A figure that is partly clipped cannot be kept whole: where it is white, nothing tells it from
 * the wall behind.  A darker frame is worth having unless far more of what moves sinks into its
 * noise.  */
static gboolean
darker_shows_more (const LatMerge *merge)
{
  const LatShot *kept = &merge->shots[merge->moment], *darker = kept - 1;

  gsize n_lost = 0, n_sunk = 0;

  LAT_EACH (i, kept->peak)
    {
      n_lost
          += darker->trust->data[i] < 0.5f && kept->codes[1]->data[i] > CLIPPED_CODE * kept->white;
      n_sunk += darker->trust->data[i] < 0.5f && darker->peak->data[i] < NOISY_CODE
                && kept->peak->data[i] >= NOISY_CODE;
    }

  return 2 * n_lost > n_sunk
         && (gdouble) n_lost > MOST_LOST_SHARE * (gdouble) lat_plane_size (kept->peak);
}

void
lat_ghosts_by_reference (LatMerge *merge)
{
  lat_parallel_for (2, LAT_HEAVY, walk, merge);
  while (lat_merge_options (merge)->reference == LAT_AUTO && merge->moment > 0
         && merge->shots[merge->moment - 1].stops > -DARKEST_STAND_IN && darker_shows_more (merge))
    {
      lat_plane_replace (&merge->shots[--merge->moment].trust, NULL);
      lat_parallel_for (2, LAT_HEAVY, walk, merge);
    }
  if (merge->moment != merge->reference)
    lat_note (merge->notes,
              _ ("What moves is clipped in the reference frame, so it was taken from '%s'."),
              merge->shots[merge->moment].frame->name);
}
