/* A shot's planes at the size of the analysis, in the reference frame's geometry.  */
#include "merge/align/registration.h"

#include "merge/align/warp.h"

enum
{
  PEAK = 3,
  COVER,
  N_PLANES
};

typedef struct
{
  gdouble warp[9];
  LatPlane *const *flow; /* in place of the warp, unless NULL */
  LatPlane *in[N_PLANES], *out[N_PLANES];
} Warping;

LAT_VECTORISED static void
warp_row (gpointer data, gint y)
{
  const Warping *job = data;
  const gint width = job->in[0]->width, height = job->in[0]->height;
  const gint across = width > 1, down = height > 1 ? width : 0;

  for (gint x = 0; x < width; x++)
    {
      const gsize i = (gsize) y * width + x;
      gdouble to_x, to_y;

      if (job->flow)
        {
          to_x = (gfloat) x + job->flow[0]->data[i];
          to_y = (gfloat) y + job->flow[1]->data[i];
        }
      else
        lat_warp_point (job->warp, x, y, &to_x, &to_y);

      const gfloat u = lat_clamp ((gfloat) to_x, 0, (gfloat) width - 1),
                   v = lat_clamp ((gfloat) to_y, 0, (gfloat) height - 1);
      const gint left = MIN ((gint) u, width - 1 - across),
                 top = MIN ((gint) v, height - 1 - !!down);
      for (gint k = 0; k < N_PLANES; k++)
        {
          const gfloat *at = job->in[k]->data + (gsize) top * width + left;

          job->out[k]->data[i] = lat_mix (lat_mix (at[0], at[across], u - (gfloat) left),
                                          lat_mix (at[down], at[down + across], u - (gfloat) left),
                                          v - (gfloat) top);
        }
      if (!job->flow && !(fabs (to_x - u) <= 0.5 && fabs (to_y - v) <= 0.5))
        job->out[COVER]->data[i] = 0;
    }
}

static void
warp_planes (LatShot *shot, Warping *job)
{
  LatPlane **slots[N_PLANES]
      = { &shot->codes[0], &shot->codes[1], &shot->codes[2], &shot->peak, &shot->cover };

  for (gint k = 0; k < N_PLANES; k++)
    {
      job->in[k] = *slots[k];
      job->out[k] = lat_plane_new_like (job->in[k]);
    }
  lat_parallel_for (shot->peak->height, (gsize) 8 * shot->peak->width, warp_row, job);
  for (gint k = 0; k < N_PLANES; k++)
    lat_plane_replace (slots[k], job->out[k]);
}

void
lat_shot_reduce (LatShot *shot, gint reduction)
{
  const gint width = (shot->frame->width + reduction - 1) / reduction,
             height = (shot->frame->height + reduction - 1) / reduction;
  Warping job = { .flow = NULL };

  shot->reduction = reduction;
  shot->peak = lat_plane_new_filled (width, height, 0);
  shot->cover = shot->frame->mask ? lat_frame_reduce (shot->frame, 3, reduction, NULL)
                                  : lat_plane_new_filled (width, height, 1);
  for (gint c = 0; c < 3; c++)
    shot->codes[c] = lat_frame_reduce (shot->frame, c, reduction, shot->peak);
  if (!shot->moved)
    return;
  memcpy (job.warp, shot->warp, sizeof job.warp);
  lat_warp_rescale (job.warp, reduction, (reduction - 1) / 2.0, (reduction - 1) / 2.0);
  warp_planes (shot, &job);
}

void
lat_shot_follow_flow (LatShot *shot)
{
  warp_planes (shot, &(Warping){ .flow = shot->flow });
}
