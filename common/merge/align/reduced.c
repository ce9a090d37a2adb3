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
warp_span (const Warping *job, gint x, gint y, gint count)
{
  const gint width = job->in[0]->width, height = job->in[0]->height, across = width > 1,
             down = height > 1 ? width : 0;
  const gsize start = (gsize) y * width + x;
  gfloat us[LAT_SPAN], vs[LAT_SPAN], inside[LAT_SPAN], h[9];
  gint corners[LAT_SPAN];

  for (gint k = 0; k < 9; k++)
    h[k] = job->flow ? (gfloat) (k % 4 == 0) : (gfloat) (job->warp[k] / job->warp[8]);
  for (gint i = 0; i < count; i++)
    {
      const gfloat from_x = (gfloat) (x + i), from_y = (gfloat) y,
                   near = 1 / (h[6] * from_x + h[7] * from_y + 1);

      us[i] = (h[0] * from_x + h[1] * from_y + h[2]) * near;
      vs[i] = (h[3] * from_x + h[4] * from_y + h[5]) * near;
    }
  for (gint axis = 0; job->flow && axis < 2; axis++)
    for (gint i = 0; i < count; i++)
      (axis ? vs : us)[i] += job->flow[axis]->data[start + i];
  for (gint i = 0; i < count; i++)
    {
      const gfloat u = lat_clamp (us[i], 0, (gfloat) width - 1),
                   v = lat_clamp (vs[i], 0, (gfloat) height - 1);
      const gint left = MIN ((gint) u, width - 1 - across),
                 top = MIN ((gint) v, height - 1 - !!down);

      inside[i] = lat_max (fabsf (us[i] - u), fabsf (vs[i] - v)) <= 0.5f ? 1 : 0;
      corners[i] = top * width + left;
      us[i] = u - (gfloat) left;
      vs[i] = v - (gfloat) top;
    }
  for (gint k = 0; k < N_PLANES; k++)
    {
      const gfloat *restrict in = job->in[k]->data;
      gfloat *restrict out = job->out[k]->data + start;

      for (gint i = 0; i < count; i++)
        out[i] = lat_mix (lat_mix (in[corners[i]], in[corners[i] + across], us[i]),
                          lat_mix (in[corners[i] + down], in[corners[i] + down + across], us[i]),
                          vs[i]);
      for (gint i = 0; k == COVER && !job->flow && i < count; i++)
        out[i] *= inside[i];
    }
}

static void
warp_row (gpointer data, gint y)
{
  const Warping *job = data;

  for (gint x = 0; x < job->in[0]->width; x += LAT_SPAN)
    warp_span (job, x, y, MIN (job->in[0]->width - x, LAT_SPAN));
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
