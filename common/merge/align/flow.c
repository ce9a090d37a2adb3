/* Optical flow for what a homography cannot follow: parallax, leaves and water.  The flow is kept
 * only where it clearly helps.  Still things are then not resampled, and whatever cannot be
 * followed is left to ghost removal.  */
#include "merge/align/registration.h"

#include "base/parallel.h"
#include "image/blur.h"
#include "image/resize.h"
#include "merge/align/align.h"
#include "merge/align/warp.h"

#define WINDOW_RADIUS 4
#define LARGEST_RESIDUAL 1.0f /* stops */
#define LEAST_GAIN 0.008f     /* stops */
#define DOUBTFUL_LENGTH 16.0f
#define LONGEST_CARRIED 5.0f
#define LEAST_SHIFT 0.1f

#define LEFT_OF_TEXTURE 0.5f  /* a true match leaves at most this share of the texture's energy */
#define LEFT_OF_RESIDUAL 0.1f /* or, in smooth areas, this share of the residual's energy */
#define WORTHWHILE 0.64f /* the flow must lower the residual by a fifth, or its energy to this */
#define TEXTURE_ENERGY_FROM 0.0005f /* enough to follow, in squared stops */
#define TEXTURE_ENERGY_TO 0.003f
/* In stops.  A greater difference is motion, and not a change of brightness.  */
#define LARGEST_OFFSET 0.2f

typedef struct
{
  const LatPlane *fixed, *moving;
  LatPlane *const *flow;
  LatPlane *before, *after; /* the squared residuals */
} Comparing;

LAT_VECTORISED static void
compare_row (gpointer data, gint y)
{
  const Comparing *job = data;
  const gfloat *fixed = lat_plane_row (job->fixed, y), *moving = lat_plane_row (job->moving, y),
               *across = lat_plane_row (job->flow[0], y), *down = lat_plane_row (job->flow[1], y);
  gfloat *restrict before = lat_plane_row (job->before, y), *restrict after
                                                            = lat_plane_row (job->after, y);

  for (gint x = 0; x < job->fixed->width; x++)
    after[x] = lat_plane_sample (job->moving, (gfloat) x + across[x], (gfloat) y + down[x]);
  for (gint x = 0; x < job->fixed->width; x++)
    {
      before[x] = lat_min (lat_square (moving[x] - fixed[x]), LARGEST_RESIDUAL);
      after[x] = lat_min (lat_square (after[x] - fixed[x]), LARGEST_RESIDUAL);
    }
}

static LatPlane *
local_variance (const LatPlane *plane)
{
  g_autoptr (LatPlane) mean = lat_box_blur (plane, WINDOW_RADIUS),
                       squares = lat_plane_product (plane, plane);
  LatPlane *variance = lat_box_blur (squares, WINDOW_RADIUS);

  LAT_EACH (i, variance)
    variance->data[i] -= lat_square (mean->data[i]);
  return variance;
}

/* A soft mask of where FLOW lowers the residual by a fifth, and leaves it well below the energy of
 * the TEXTURE.  */
LAT_VECTORISED static LatPlane *
where_it_helps (const LatPlane *fixed, const LatPlane *moving, const LatPlane *texture,
                LatPlane *const flow[2])
{
  Comparing job = { fixed, moving, flow, lat_plane_new_like (fixed), lat_plane_new_like (fixed) };
  g_autoptr (LatPlane) helps = lat_plane_new_like (fixed);

  lat_parallel_for (fixed->height, (gsize) 4 * fixed->width, compare_row, &job);
  lat_plane_replace (&job.before, lat_box_blur (job.before, WINDOW_RADIUS));
  lat_plane_replace (&job.after, lat_box_blur (job.after, WINDOW_RADIUS));
  LAT_EACH (i, helps)
    {
      const gfloat before = job.before->data[i],
                   after = job.after->data[i] + lat_square (LEAST_GAIN);

      /* A long flow is more likely a chance match, so it must fit better.  */
      const gfloat length = fabsf (flow[0]->data[i]) + fabsf (flow[1]->data[i]),
                   allowed = lat_max (LEFT_OF_TEXTURE * texture->data[i], LEFT_OF_RESIDUAL * before)
                             / (1 + lat_square (length / DOUBTFUL_LENGTH));

      helps->data[i] = (gfloat) ((after < WORTHWHILE * before) & (after < allowed));
    }
  lat_plane_free (job.before);
  lat_plane_free (job.after);
  lat_plane_replace (&helps, lat_dilate (helps, 2));
  return lat_box_blur (helps, 2);
}

/* Fills in the flow where FIXED is clipped, and so has nothing to match.  Such places take the flow
 * of their surroundings, but only if that is short: a long flow would drag the background along
 * with whatever passes in front of it.  */
LAT_VECTORISED static void
carry_into_clipped (LatPlane *const flow[2], const LatShot *fixed, const LatPlane *texture)
{
  const gint width = MAX (texture->width / 4, 1), height = MAX (texture->height / 4, 1);
  g_autoptr (LatPlane) clipped = lat_plane_new_like (texture),
                       reliable = lat_plane_new_like (texture);
  gint n_clipped = 0;

  LAT_EACH (i, clipped)
    {
      const gfloat length = fabsf (flow[0]->data[i]) + fabsf (flow[1]->data[i]);
      const gfloat slight = 1 - lat_smoothstep (LONGEST_CARRIED, 1.5f * LONGEST_CARRIED, length),
                   textured
                   = lat_smoothstep (TEXTURE_ENERGY_FROM, TEXTURE_ENERGY_TO, texture->data[i]);

      clipped->data[i]
          = (1 - lat_unclipped (fixed->peak->data[i], fixed->white)) * (1 - slight * textured);
      reliable->data[i] = slight * textured;
      n_clipped += clipped->data[i] > 0;
    }
  if (n_clipped == 0)
    return;

  g_autoptr (LatPlane) known = lat_resize (reliable, width, height);
  for (gint axis = 0; axis < 2; axis++)
    {
      g_autoptr (LatPlane) around = lat_resize_weighted (flow[axis], reliable, width, height);

      LAT_EACH (i, around)
        around->data[i] /= known->data[i] + LAT_TINY;
      lat_fill_holes (around, known);
      lat_plane_replace (&around, lat_resize (around, clipped->width, clipped->height));
      LAT_EACH (i, clipped)
        flow[axis]->data[i] = lat_mix (flow[axis]->data[i], around->data[i], clipped->data[i]);
    }
}

LAT_VECTORISED static void
apply_gate (LatPlane *const flow[2], const LatPlane *gate)
{
  for (gint axis = 0; axis < 2; axis++)
    LAT_EACH (i, gate)
      flow[axis]->data[i] *= gate->data[i];
}

/* Returns whether any flow is left.  */
LAT_VECTORISED static gboolean
drop_slight (LatPlane *const flow[2], gfloat least)
{
  gfloat *restrict across = flow[0]->data, *restrict down = flow[1]->data;
  gint n_moved = 0;

  LAT_EACH (i, flow[0])
    {
      const gfloat kept = lat_smoothstep (least, 2 * least, fabsf (across[i]) + fabsf (down[i]));

      across[i] *= kept;
      down[i] *= kept;
      n_moved += kept > 0;
    }
  return n_moved > 0;
}

/* SHOT in stops, slightly blurred.  Without the blur, any fractional shift would seem to help,
 * because interpolation smooths the noise.  */
static LatPlane *
matchable (const LatShot *shot, const LatShot *other)
{
  g_autoptr (LatPlane) stops = lat_shared_stops (shot, other, shot->codes);

  return lat_convolve (stops, (gfloat[]){ 0.2f, 0.6f, 0.2f }, 1, 1, LAT_BOTH_WAYS);
}

/* Removes broad differences in brightness from MOVING, and copies FIXED into it where either frame
 * has no pixels.  */
static void
level_with (LatPlane *moving, const LatPlane *fixed, const LatShot *shot, const LatShot *other)
{
  g_autoptr (LatPlane) offset = lat_plane_new_like (fixed);

  LAT_EACH (i, fixed)
    {
      moving->data[i]
          = lat_mix (fixed->data[i], moving->data[i], shot->cover->data[i] * other->cover->data[i]);
      offset->data[i]
          = lat_clamp (moving->data[i] - fixed->data[i], -LARGEST_OFFSET, LARGEST_OFFSET);
    }
  lat_plane_replace (&offset, lat_box_blur (offset, 4 * WINDOW_RADIUS));
  lat_plane_add (moving, -1, offset);
}

/* Finds SHOT's flow against its NEIGHBOUR, which has already been registered with the kept
 * frame.  */
static void
follow (LatShot *shot, const LatShot *neighbour, gpointer data G_GNUC_UNUSED)
{
  g_autoptr (LatPlane) fixed = matchable (neighbour, shot), moving = matchable (shot, neighbour);

  level_with (moving, fixed, shot, neighbour);
  lat_optical_flow (fixed, moving, shot->flow);

  g_autoptr (LatPlane) texture = local_variance (fixed),
                       gate = where_it_helps (fixed, moving, texture, shot->flow);
  apply_gate (shot->flow, gate);
  if (shot < neighbour)
    carry_into_clipped (shot->flow, neighbour, texture);
  if (drop_slight (shot->flow, LEAST_SHIFT))
    lat_shot_follow_flow (shot);
  else
    for (gint axis = 0; axis < 2; axis++)
      lat_plane_replace (&shot->flow[axis], NULL);
}

void
lat_find_flow (LatShot *shots, gint n_shots, gint kept)
{
  lat_walk_outward (shots, n_shots, kept, follow, NULL);
}
