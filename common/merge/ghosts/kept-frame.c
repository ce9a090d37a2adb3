/* Chooses the frame that shows moving things best.  Each frame has a loss, from 0 to about 1, for
 * every moving pixel, and the smallest total wins.  */
#include "merge/ghosts/estimate.h"
#include "merge/ghosts/methods.h"

#define RUINOUS_ERROR 0.2f /* a relative error at which a pixel is useless */
#define CLIPPED_LOSS 0.7f  /* a white patch still has its outline */
#define SHAKEN_LOSS 0.5    /* reached as the relative sharpness falls from the next value to half */
#define SHAKEN_SHARPNESS 0.5f
#define SMEARED_LOSS 0.15 /* the longest of several exposures smears what moves */

/* A frame that is black where the next one is not may hide motion.  This share of that area is
 * assumed to have moved.  */
#define HIDDEN_MOVEMENT 0.02

/* Another frame than the reference must be better by this share of the picture.  */
#define LEAST_ADVANTAGE 0.0005

/* The shot's loss over the MOVING pixels, as a share of the picture.  */
static gdouble
loss_of (const LatShot *shot, gboolean longest, const LatPlane *moving)
{
  const gdouble blur
      = SHAKEN_LOSS * (1 - lat_smoothstep (SHAKEN_SHARPNESS / 2, SHAKEN_SHARPNESS, shot->sharpness))
        + longest * SMEARED_LOSS;
  gfloat losses[LAT_LEVELS];
  gdouble loss = 0;

  lat_shot_errors (shot, losses);
  for (gint level = 0; level < LAT_LEVELS; level++)
    {
      const gfloat code = (gfloat) level / (LAT_LEVELS - 1),
                   ruinous = lat_square (RUINOUS_ERROR * lat_shot_light_at (shot, code));

      losses[level] = lat_mix (CLIPPED_LOSS, lat_min (losses[level] / (ruinous + LAT_TINY), 1),
                               lat_unclipped (code, shot->white));
    }
  LAT_EACH (i, moving)
    if (moving->data[i] != 0)
      {
        /* One clipped channel does little harm, so the second largest channel gives half of the
         * loss.  */
        const gfloat red = shot->codes[0]->data[i], green = shot->codes[1]->data[i],
                     blue = shot->codes[2]->data[i];
        const gfloat largest = lat_max3 (red, green, blue),
                     second = lat_max (lat_min (red, green), lat_min (lat_max (red, green), blue));

        loss += blur
                + (losses[lat_level (largest)]
                   + losses[lat_level (largest > 0.5f ? second : largest)])
                      / 2;
      }
  return loss / (gdouble) lat_plane_size (moving);
}

/* The share of the picture that SHOT shows above black.  */
static gdouble
lit_share (const LatShot *shot)
{
  gdouble sum = 0;

  for (gint rank = 0; rank < LAT_PERCENTILES; rank++)
    sum += lat_above_black (shot, shot->ranked[1][rank]);
  return sum / LAT_PERCENTILES;
}

gint
lat_choose_kept_frame (const LatShot *shots, gint n_shots, gint reference,
                       const LatMergeSettings *options)
{
  gdouble least = INFINITY;
  gint kept = reference;

  if (options->reference != LAT_AUTO || !lat_ghosts_keep_one_frame (options) || n_shots < 2)
    return reference;

  g_autoptr (LatPlane) moving = lat_find_movement (shots, n_shots, lat_ghost_sensitivity (options));
  for (gint j = 0; j < (options->ghosts == LAT_GHOSTS_AUTO ? n_shots : reference + 1); j++)
    {
      const gdouble hidden = lit_share (&shots[MIN (j + 1, n_shots - 1)]) - lit_share (&shots[j]);
      const gdouble loss = loss_of (&shots[j], n_shots > 2 && j == n_shots - 1, moving)
                           + HIDDEN_MOVEMENT * pow (hidden, 4)
                           + LEAST_ADVANTAGE * ABS (j - reference);

      if (lat_trace ("kept.loss", loss) < least)
        {
          least = loss;
          kept = j;
        }
    }
  return kept;
}
