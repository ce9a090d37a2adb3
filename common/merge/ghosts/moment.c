/* Which frame shows the moving things best: neither clipped, nor in its noise, nor shaken.  */
#include "merge/ghosts/account.h"

#include "image/blur.h"
#include "image/regions.h"

/* What it costs to show a moving pixel clipped, beside 1 for showing it as mere noise.  */
#define CLIPPED_LOSS 0.7f

/* Another frame than the reference must be better by this share of the picture.  */
#define LEAST_ADVANTAGE 0.0005
#define LOSS_OF_SHAKE 0.5
#define LOSS_OF_SMEAR 0.15

/* Of the picture.  A frame far below the next is too black to show what moves in it.  */
#define LOSS_OF_GAP 0.005

#define GAP_RADIUS 8      /* pixels: a figure's parts this near are one thing */
#define LARGEST_HOLE 0.02 /* of the picture: a larger one is background */
#define SHARP_FROM 0.25f  /* as a share of the sharpest frame */
#define SHARP_TO 0.55f
#define NOISE_THAT_RUINS 25 /* a signal of five times its noise is as bad as none */
#define LOSS_A_STOP 0.03    /* among equals, the frame nearest the reference wins */

typedef struct
{
  const LatMerge *merge;
  LatPlane *between[LAT_MAX_FRAMES]; /* shot J and the next */
} Comparing;

static void
compare_neighbours (gpointer data, gint j)
{
  Comparing *job = data;
  const LatShot *shots = job->merge->shots;
  LatAccount dark = lat_account_of (job->merge, &shots[j]),
             bright = lat_account_of (job->merge, &shots[j + 1]);

  job->between[j] = lat_account_disagreement (job->merge, &dark, &bright, &shots[j + 1]);
  lat_account_clear (&dark);
  lat_account_clear (&bright);
}

/* The mask of where any two neighbouring frames differ.  */
static LatPlane *
find_movement (const LatMerge *merge)
{
  Comparing job = { .merge = merge };
  LatPlane *moving
      = lat_plane_new_filled (merge->shots[0].peak->width, merge->shots[0].peak->height, 0);

  lat_parallel_for (merge->n_shots - 1, LAT_HEAVY, compare_neighbours, &job);
  for (gint j = 0; j + 1 < merge->n_shots; j++)
    {
      lat_plane_add (moving, 1, job.between[j]);
      lat_plane_free (job.between[j]);
    }
  lat_plane_threshold (moving, 0);
  return moving;
}

LatPlane *
lat_find_backlit_movement (const LatMerge *merge)
{
  const LatShot *longest = &merge->shots[merge->n_shots - 1];
  g_autoptr (LatPlane) moving = find_movement (merge), clipped = lat_erode (longest->peak, 2);

  lat_plane_threshold (clipped, LAT_CLIPPED_CODE * longest->white);
  lat_plane_replace (&moving, lat_regions_whole (moving, GAP_RADIUS, LARGEST_HOLE));
  return lat_regions_touching (moving, clipped);
}

/* In pixels' worth.  */
static gdouble
loss_of (const LatMerge *merge, const LatShot *shot, const LatPlane *moving)
{
  /* The longest of several exposures smears what moves, even on a tripod.  */
  const gboolean longest = merge->n_shots > 2 && shot == &merge->shots[merge->n_shots - 1];
  const gdouble shake = LOSS_OF_SHAKE * (1 - lat_smoothstep (SHARP_FROM, SHARP_TO, shot->sharpness))
                        + longest * LOSS_OF_SMEAR;
  gfloat losses[LAT_KNOTS];
  const gboolean below_gap
      = shot + 1 < merge->shots + merge->n_shots && shot[1].stops - shot->stops > LAT_WIDE_GAP;
  gdouble loss = below_gap * LOSS_OF_GAP * (gdouble) lat_plane_size (moving);

  for (gint k = 0; k < LAT_KNOTS; k++)
    {
      const gfloat code = (gfloat) k / (LAT_KNOTS - 1);
      const gfloat variance = lat_max (lat_noise_variance (merge, shot, code),
                                       lat_typical_variance (merge, shot, code)),
                   light = lat_response_light (&merge->response, 1, code);

      losses[k] = lat_min (NOISE_THAT_RUINS * variance / (light * light + LAT_TINY), 1);
      losses[k] = lat_mix (CLIPPED_LOSS, losses[k], lat_unclipped (code, shot->white));
    }
  LAT_EACH (i, moving)
    if (moving->data[i] != 0)
      {
        /* One clipped channel spoils little, and one that is not black shows something.  */
        const gfloat red = shot->codes[0]->data[i], green = shot->codes[1]->data[i],
                     blue = shot->codes[2]->data[i], most = lat_max3 (red, green, blue),
                     middle = red + green + blue - most - lat_min3 (red, green, blue);

        loss += shake
                + (losses[(gint) (most * (LAT_KNOTS - 1))]
                   + losses[(gint) (lat_clamp (most > 0.5f ? middle : most, 0, 1)
                                    * (LAT_KNOTS - 1))])
                      / 2;
      }
  return loss;
}

void
lat_choose_moment (LatMerge *merge)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const gboolean any = options->ghosts == LAT_GHOSTS_AUTO;

  if (options->reference != LAT_AUTO || options->ghosts > LAT_GHOSTS_FLOW
      || options->ghost_strength == 0 || merge->n_shots < 2)
    return;

  g_autoptr (LatPlane) moving = find_movement (merge);
  const gdouble size = (gdouble) lat_plane_size (moving);
  gdouble least = INFINITY;
  for (gint j = 0; j < (any ? merge->n_shots : merge->reference + 1); j++)
    {
      const LatShot *shot = &merge->shots[j];
      const gdouble loss = loss_of (merge, shot, moving) * (1 + LOSS_A_STOP * fabs (shot->stops))
                           + (j != merge->reference) * LEAST_ADVANTAGE * size;

      if (lat_trace ("moment.loss", loss) < least)
        {
          least = loss;
          merge->moment = j;
        }
    }
  if (merge->moment != merge->reference)
    lat_note (merge->notes, _ ("What moves was taken from '%s', which shows it best."),
              merge->shots[merge->moment].frame->name);
}
