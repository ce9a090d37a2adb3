/* Keeps the moving things of one frame.  Working outward from that frame, it compares each frame
 * with the best estimate so far, and masks the whole of each object in which they differ.  */
#include "merge/ghosts/estimate.h"
#include "merge/ghosts/methods.h"

#include "image/blur.h"
#include "image/regions.h"

#define WIDEST_GAP 0.016 /* the widest gap that is closed, as a share of the long side */
#define MARGIN 3         /* of a mask, in pixels */

/* Gives MASK a margin and a soft edge.  */
static LatPlane *
softened (const LatPlane *mask, gint margin)
{
  g_autoptr (LatPlane) wide = lat_dilate (mask, margin);
  LatPlane *soft = lat_gaussian_blur (wide, margin / 2.0);

  LAT_EACH (i, soft)
    soft->data[i] = 1 - lat_square (lat_max (1 - lat_max (wide->data[i], soft->data[i]), 0));
  return soft;
}

typedef struct
{
  const LatShot *shots;
  gint n_shots, kept;
  gfloat sensitivity;
  LatEstimate best[2]; /* toward the darker frames, and toward the brighter */
} Masking;

/* Masks SHOT.  The mask is grown over whole objects only where the best estimate can replace the
 * frame.  Where that estimate is clipped or black, this frame is the only source, so just the
 * differing pixels are masked.  */
static void
mask_shot (LatShot *shot, const LatShot *neighbour, gpointer data)
{
  Masking *job = data;
  const gboolean darker = shot < neighbour;
  LatEstimate *best = &job->best[!darker];

  if (neighbour == &job->shots[job->kept])
    *best = lat_estimate_of (neighbour);

  const gint radius = (gint) (WIDEST_GAP / 2 * MAX (shot->peak->width, shot->peak->height));
  g_auto (LatEstimate) frame = lat_estimate_of (shot);
  g_autoptr (LatPlane) differing = lat_estimates_differ (best, &frame, job->sensitivity),
                       whole = lat_regions_whole (differing, radius, LAT_LARGEST_HOLE),
                       sees = darker ? lat_erode (best->unclipped, 1) : lat_plane_copy (best->lit);

  shot->ghost_mask = softened (whole, MARGIN);
  LAT_EACH (i, differing)
    differing->data[i]
        *= (gfloat) (darker ? best->unclipped->data[i] == 0
                                  && lat_max3 (frame.light[0]->data[i], frame.light[1]->data[i],
                                               frame.light[2]->data[i])
                                         < 0.6f * best->ceiling->data[i]
                            : sees->data[i] < 1);
  lat_plane_replace (&differing, lat_erode (differing, 1));
  lat_plane_replace (&differing, softened (differing, MARGIN + darker));
  LAT_EACH (i, sees)
    shot->ghost_mask->data[i]
        = 1 - lat_mix (differing->data[i], shot->ghost_mask->data[i], sees->data[i]);
  lat_trace ("ghosts", 1 - lat_plane_mean (shot->ghost_mask, NULL));
  if (shot > job->shots && shot < &job->shots[job->n_shots - 1])
    lat_estimate_update (best, &frame, shot->ghost_mask, darker);
  else
    lat_estimate_clear (best);
}

void
lat_ghosts_by_reference (LatShot *shots, gint n_shots, gint kept, gfloat sensitivity)
{
  lat_walk_outward (
      shots, n_shots, kept, mask_shot,
      &(Masking){ .shots = shots, .n_shots = n_shots, .kept = kept, .sensitivity = sensitivity });
}
