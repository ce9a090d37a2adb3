/* Aligns each frame to its neighbour in brightness, which it resembles most, and chains the
 * results to the reference frame.  */
#include "merge/align/registration.h"

#include "base/parallel.h"
#include "merge/align/align.h"

#define ALIGNMENT_SIDE 2048
#define SMALLEST_ALIGNED_SIDE 32
#define PLANES_A_PAIR 8
#define REACH_PIXELS 320
#define REACH_SHARE 0.16

#define WIDEST_REACH 0.35 /* of the long side: frames that lie further apart share too little */

/* The alignment of shots J - 1 and J: from the one nearer the reference to the other.  */
typedef struct
{
  LatFit fit;
  gdouble warp[9];
} Link;

typedef struct
{
  const LatShot *shots;
  gint n_shots, reference;
  const LatMergeSettings *options;
  gboolean panorama;
  Link links[LAT_MAX_FRAMES];
} Aligning;

static gint
reduction_of (const LatFrame *frame)
{
  return (MAX (frame->width, frame->height) + ALIGNMENT_SIDE - 1) / ALIGNMENT_SIDE;
}

static LatPlane *
prepare (const LatShot *shot, const LatShot *other, gint reduction, LatPlane **hidden)
{
  LatPlane *codes[3];

  for (gint c = 0; c < 3; c++)
    codes[c] = lat_frame_reduce (shot->frame, c, reduction, NULL);

  LatPlane *stops = lat_shared_stops (shot, other, codes);
  for (gint c = 0; c < 3; c++)
    lat_plane_free (codes[c]);
  if (shot->frame->mask)
    {
      LatPlane *masked = lat_frame_reduce (shot->frame, 3, reduction, NULL);

      lat_plane_scale (masked, -1, 1);
      if (*hidden)
        lat_plane_add (masked, 1, *hidden);
      lat_plane_replace (hidden, masked);
    }
  return stops;
}

static void
link_pair (gpointer data, gint index)
{
  Aligning *job = data;
  const gint j = index + 1;
  const LatShot *fixed = &job->shots[j <= job->reference ? j : j - 1],
                *moving = &job->shots[j <= job->reference ? j - 1 : j];
  const gint long_side = MAX (fixed->frame->width, fixed->frame->height),
             reduction = reduction_of (fixed->frame);
  const gdouble reach = CLAMP ((gdouble) REACH_PIXELS / long_side, REACH_SHARE, WIDEST_REACH);
  Link *link = &job->links[j];
  LatPlane *hidden = NULL;

  if (job->options->align == LAT_ALIGN_MTB)
    {
      link->fit = lat_fit_bitmaps (fixed->frame, moving->frame, job->options->mtb_exclusion,
                                   (gint) (reach * long_side), link->warp);
      return;
    }

  LatPlane *fixed_stops = prepare (fixed, moving, reduction, &hidden),
           *moving_stops = prepare (moving, fixed, reduction, &hidden);
  link->fit
      = lat_fit_homography (fixed_stops, moving_stops, hidden, reach, job->panorama, link->warp);
  lat_warp_rescale (link->warp, 1.0 / reduction, (1.0 / reduction - 1) / 2,
                    (1.0 / reduction - 1) / 2);
}

/* Decides the doubtful pairs.  If the camera stood still for one pair, it most likely did so for
 * all.  */
static void
resolve_drift (Aligning *job)
{
  gboolean tripod = FALSE;

  for (gint j = 1; j < job->n_shots; j++)
    tripod |= job->links[j].fit == LAT_FIT_DRIFTING;
  for (gint j = 1; j < job->n_shots; j++)
    if (job->links[j].fit == LAT_FIT_PERHAPS_DRIFTING)
      job->links[j].fit = tripod ? LAT_FIT_DRIFTING : LAT_FIT_MOVED;
}

/* Fails if a pair is unrelated.  The error names the frame that matches the fewest of its
 * neighbours.  */
static gboolean
check_one_scene (const Aligning *job, GError **error)
{
  gint odd_one = -1, worst = 0;

  for (gint j = 0; j < job->n_shots; j++)
    {
      gint n_unrelated = 0, n_related = 0;

      for (gint k = MAX (j, 1); k <= MIN (j + 1, job->n_shots - 1); k++)
        *(job->links[k].fit == LAT_FIT_UNRELATED ? &n_unrelated : &n_related) += 1;

      const gint suspicion
          = n_unrelated ? 4 * n_unrelated - 2 * n_related + (j != job->reference) : 0;
      if (suspicion > worst)
        {
          worst = suspicion;
          odd_one = j;
        }
    }
  if (odd_one < 0)
    return TRUE;
  return lat_fail (
      error, LAT_ERROR_INPUT,
      _ ("'%s' seems to show another scene than '%s'. Leave it out, or merge without alignment "
         "(align=none)."),
      job->shots[odd_one].frame->name,
      job->shots[odd_one > 0 && job->links[odd_one].fit == LAT_FIT_UNRELATED ? odd_one - 1
                                                                             : odd_one + 1]
          .frame->name);
}

gdouble
lat_align_bytes (const LatFrame *frame, gint n_shots)
{
  return PLANES_A_PAIR * sizeof (gfloat) * MIN (n_shots - 1, lat_thread_count ())
         * (gdouble) frame->width * frame->height / pow (reduction_of (frame), 2);
}

gboolean
lat_align (LatShot *shots, gint n_shots, gint reference, const LatMergeSettings *options,
           gboolean panorama, GString *notes, GError **error)
{
  const LatFrame *frame = shots[0].frame;
  g_autofree Aligning *job = g_new0 (Aligning, 1);

  if (options->align == LAT_ALIGN_NONE || MIN (frame->width, frame->height) < SMALLEST_ALIGNED_SIDE)
    return TRUE;
  job->shots = shots;
  job->n_shots = n_shots;
  job->reference = reference;
  job->options = options;
  job->panorama = panorama;
  lat_parallel_for (n_shots - 1, LAT_HEAVY, link_pair, job);
  resolve_drift (job);
  if (!check_one_scene (job, error))
    return FALSE;

  for (gint direction = -1; direction <= 1; direction += 2)
    for (gint j = reference + direction; j >= 0 && j < n_shots; j += direction)
      {
        const Link *link = &job->links[direction < 0 ? j + 1 : j];
        LatShot *shot = &shots[j];

        memcpy (shot->warp, shot[-direction].warp, sizeof shot->warp);
        shot->moved = shot[-direction].moved || link->fit == LAT_FIT_MOVED;
        if (link->fit == LAT_FIT_MOVED)
          lat_warp_chain (shot->warp, link->warp, shot->warp);
        else if (link->fit == LAT_FIT_FAILED)
          lat_note (notes,
                    _ ("'%s' has too little detail in common with the others to be aligned, and "
                       "was left in place."),
                    shot->frame->name);
      }
  return TRUE;
}
