/* Reading a frame in the reference frame's geometry.  */
#include "merge/align/registration.h"

#include "base/parallel.h"
#include "merge/stages.h"

#define N_TAPS 6
#define TAPS_BEFORE 2
#define LONGEST_LINE (2 * LAT_SPAN)

/* Dersch's Spline36: as sharp as Lanczos's kernel, and a polynomial.  */
LAT_INLINE void
spline_taps (gfloat t, gfloat taps[N_TAPS])
{
  taps[0] = ((1 / 11.0f * t - 45 / 209.0f) * t + 26 / 209.0f) * t;
  taps[1] = ((-6 / 11.0f * t + 270 / 209.0f) * t - 156 / 209.0f) * t;
  taps[2] = ((13 / 11.0f * t - 453 / 209.0f) * t - 3 / 209.0f) * t + 1;
  taps[3] = ((-13 / 11.0f * t + 288 / 209.0f) * t + 168 / 209.0f) * t;
  taps[4] = ((6 / 11.0f * t - 72 / 209.0f) * t - 42 / 209.0f) * t;
  taps[5] = ((-1 / 11.0f * t + 12 / 209.0f) * t + 7 / 209.0f) * t;
}

/* The overshoot is limited, so that hard and clipped edges do not ring.  */
LAT_INLINE gfloat
interpolate (const gfloat taps[N_TAPS], gfloat a, gfloat b, gfloat c, gfloat d, gfloat e, gfloat f)
{
  const gfloat sum
      = taps[0] * a + taps[1] * b + taps[2] * c + taps[3] * d + taps[4] * e + taps[5] * f;

  return lat_clamp (sum, lat_min (c, d) * 0.9f, lat_max (c, d) * 1.1f);
}

/* How many entries from START, before END, have the same whole OFFSETS.  */
LAT_INLINE gint
run_end (const gint *offsets, gint start, gint end)
{
  gint i = start + 1;

  while (i + 16 < end && offsets[i + 16] == offsets[start] && offsets[i + 8] == offsets[start])
    i += 16;
  while (i < end && offsets[i] == offsets[start])
    i++;
  return i;
}

/* Runs are computed in whole blocks, which spill into room that the next run overwrites.  */
#define BLOCK LAT_FRAME_SLACK

/* One block of columns, from the six ROWS of CODES.  */
LAT_INLINE void
blend_rows (gconstpointer codes, LatDepth depth, const gssize *rows,
            const gfloat (*restrict all_taps)[LONGEST_LINE + BLOCK], gint start,
            gfloat *restrict line)
{
  const gfloat scale = depth == LAT_U8 ? 1 / 255.0f : depth == LAT_U16 ? 1 / 65535.0f : 1;
  gfloat in[N_TAPS][BLOCK];

  for (gint t = 0; t < N_TAPS; t++)
    for (gint k = 0; k < BLOCK; k++)
      if (depth == LAT_U8)
        in[t][k] = ((const guint8 *) codes)[rows[t] + start + k];
      else if (depth == LAT_U16)
        in[t][k] = ((const guint16 *) codes)[rows[t] + start + k];
      else
        in[t][k] = ((const gfloat *) codes)[rows[t] + start + k];
  for (gint k = 0; k < BLOCK; k++)
    {
      gfloat taps[N_TAPS];

      for (gint t = 0; t < N_TAPS; t++)
        taps[t] = all_taps[t][start + k];
      line[start + k]
          = scale * interpolate (taps, in[0][k], in[1][k], in[2][k], in[3][k], in[4][k], in[5][k]);
    }
}

/* Splits POSITIONS into the taps of their fractions and their whole parts, less SLOPE a step.  */
LAT_INLINE void
plan_taps (const gfloat *restrict positions, gint count, gint slope, gint *restrict offsets,
           gfloat (*restrict all_taps)[LONGEST_LINE + BLOCK])
{
  for (gint i = 0; i < count; i++)
    {
      const gint truncated = (gint) positions[i],
                 whole = truncated - ((gfloat) truncated > positions[i]);
      gfloat taps[N_TAPS];

      offsets[i] = whole - slope * i;
      spline_taps (positions[i] - (gfloat) whole, taps);
      for (gint t = 0; t < N_TAPS; t++)
        all_taps[t][i] = taps[t];
    }
  for (gint t = 0; t < N_TAPS; t++)
    memset (all_taps[t] + count, 0, BLOCK * sizeof (gfloat));
}

/* A homography takes a row to a straight line.  So the frame is interpolated down each column that
 * the line crosses, then along the line (Catmull and Smith, 1980).  Whole offsets change rarely,
 * and between the changes both passes read neighbouring memory, which vectorises.  */
LAT_VECTORISED static void
resample_line (const LatFrame *frame, const gfloat *xs, const gfloat *ys, LatSpan *restrict span)
{
  const gint last = span->count - 1, wanted = (gint) floorf (xs[0]) - TAPS_BEFORE,
             length = (gint) floorf (xs[last]) + N_TAPS - TAPS_BEFORE - wanted;
  const gint first = CLAMP (wanted, 0, frame->width - 1),
             inside = CLAMP (wanted + length, first + 1, frame->width) - first;
  const gint lead = CLAMP (first - wanted, 0, length);
  const gfloat slope = last > 0 ? (ys[last] - ys[0]) / (xs[last] - xs[0]) : 0;
  gfloat lines[3][LONGEST_LINE + 2 * BLOCK], positions[LONGEST_LINE],
      all_taps[N_TAPS][LONGEST_LINE + BLOCK];
  gint offsets[LONGEST_LINE];

  for (gint i = 0; i < inside; i++)
    positions[i] = ys[0] + slope * ((gfloat) (first + i) - xs[0]);
  plan_taps (positions, inside, 0, offsets, all_taps);
  for (gint start = 0, end; start < inside; start = end)
    {
      gssize rows[N_TAPS];

      end = run_end (offsets, start, inside);
      for (gint t = 0; t < N_TAPS; t++)
        rows[t]
            = (gssize) CLAMP (offsets[start] + t - TAPS_BEFORE, 0, frame->height - 1) * frame->width
              + first;
      for (gint c = 0; c < 3; c++)
        for (gint i = start; i < end; i += BLOCK)
          if (frame->depth == LAT_U8) /* a constant, so that the block's loops vectorise */
            blend_rows (frame->codes[c], LAT_U8, rows, all_taps, i, lines[c] + lead);
          else
            blend_rows (frame->codes[c], frame->depth, rows, all_taps, i, lines[c] + lead);
    }
  for (gint c = 0; c < 3; c++)
    {
      for (gint i = 0; i < lead; i++)
        lines[c][i] = lines[c][lead];
      for (gint i = lead + inside; i < length + BLOCK; i++)
        lines[c][i] = lines[c][i - 1];
    }

  plan_taps (xs, span->count, 1, offsets, all_taps);
  for (gint start = 0, end; start < span->count; start = end)
    {
      end = run_end (offsets, start, span->count);
      for (gint c = 0; c < 3; c++)
        {
          const gfloat *restrict in = lines[c] + (offsets[start] + start - TAPS_BEFORE - wanted);

          for (gint i = start; i < end; i++)
            {
              const gint k = i - start;
              gfloat taps[N_TAPS];

              for (gint t = 0; t < N_TAPS; t++)
                taps[t] = all_taps[t][i];
              span->rgb[c][i] = lat_min (
                  interpolate (taps, in[k], in[k + 1], in[k + 2], in[k + 3], in[k + 4], in[k + 5]),
                  1);
            }
        }
    }
}

/* The same for places that do not lie on a line.  */
static void
resample_points (const LatFrame *frame, const gfloat *xs, const gfloat *ys, LatSpan *span)
{
  for (gint i = 0; i < span->count; i++)
    {
      const gint left = (gint) floorf (xs[i]), top = (gint) floorf (ys[i]);
      gfloat across[N_TAPS], down[N_TAPS];

      spline_taps (xs[i] - (gfloat) left, across);
      spline_taps (ys[i] - (gfloat) top, down);
      for (gint c = 0; c < 3; c++)
        {
          gfloat line[N_TAPS], column[N_TAPS];

          for (gint x = 0; x < N_TAPS; x++)
            {
              for (gint y = 0; y < N_TAPS; y++)
                column[y]
                    = lat_frame_at (frame, c, CLAMP (left + x - TAPS_BEFORE, 0, frame->width - 1),
                                    CLAMP (top + y - TAPS_BEFORE, 0, frame->height - 1));
              line[x] = interpolate (down, column[0], column[1], column[2], column[3], column[4],
                                     column[5]);
            }
          span->rgb[c][i] = lat_min (
              interpolate (across, line[0], line[1], line[2], line[3], line[4], line[5]), 1);
        }
    }
}

/* The least of the mask around each place, since the taps reach that far.  */
static void
apply_mask (const LatFrame *frame, const gfloat *xs, const gfloat *ys, LatSpan *span)
{
  for (gint i = 0; i < span->count; i++)
    for (gint corner = 0; corner < 4 && span->alpha[i] > 0; corner++)
      {
        const gint x = (gint) xs[i] + (corner % 2 ? 2 : -1),
                   y = (gint) ys[i] + (corner >= 2 ? 2 : -1);

        span->alpha[i]
            = lat_min (span->alpha[i], lat_frame_at (frame, 3, CLAMP (x, 0, frame->width - 1),
                                                     CLAMP (y, 0, frame->height - 1)));
      }
}

LAT_VECTORISED void
lat_shot_read (const LatMerge *merge, const LatShot *shot, LatSpan *restrict span)
{
  const LatFrame *frame = shot->frame;
  const gint count = span->count;

  if (!shot->moved && !shot->flow[0])
    {
      for (gint c = 0; c < 4; c++)
        lat_frame_read (frame, c, span->x, span->y, count, c < 3 ? span->rgb[c] : span->alpha);
      return;
    }

  gfloat xs[LAT_SPAN], ys[LAT_SPAN], h[9];
  const gfloat right = (gfloat) frame->width - 1, bottom = (gfloat) frame->height - 1,
               reduction = (gfloat) merge->reduction;
  for (gint k = 0; k < 9; k++)
    h[k] = (gfloat) (shot->warp[k] / shot->warp[8]);
  for (gint axis = 0; axis < 2; axis++)
    if (shot->flow[axis])
      lat_span_sample (span, shot->flow[axis], FALSE, axis ? ys : xs);
    else
      memset (axis ? ys : xs, 0, sizeof xs);
  for (gint i = 0; i < count; i++)
    {
      const gfloat x = (gfloat) (span->x + i) + reduction * xs[i],
                   y = (gfloat) span->y + reduction * ys[i], near = 1 / (h[6] * x + h[7] * y + 1);

      xs[i] = lat_clamp ((h[0] * x + h[1] * y + h[2]) * near, -1e6f, 1e6f);
      ys[i] = lat_clamp ((h[3] * x + h[4] * y + h[5]) * near, -1e6f, 1e6f);
      span->alpha[i]
          = lat_min (lat_min (xs[i], right - xs[i]), lat_min (ys[i], bottom - ys[i])) >= -0.5f ? 1
                                                                                               : 0;
    }

  const gfloat stretch = (xs[count - 1] - xs[0] + 1) / (gfloat) count;
  if (shot->flow[0] || stretch < 0.6f || stretch > 1.6f)
    resample_points (frame, xs, ys, span);
  else
    resample_line (frame, xs, ys, span);
  if (frame->mask)
    apply_mask (frame, xs, ys, span);
}

enum
{
  PEAK = 3,
  COVER,
  N_PLANES
};

typedef struct
{
  const LatShot *shot;
  gdouble warp[9];
  LatPlane *in[N_PLANES], *out[N_PLANES];
} Warping;

static void
warp_reduced_row (gpointer data, gint y)
{
  const Warping *job = data;
  const gint width = job->in[0]->width, height = job->in[0]->height;

  for (gint x = 0; x < width; x++)
    {
      const gsize i = (gsize) y * width + x;
      gdouble u = x, v = y;

      if (job->shot->flow[0])
        {
          u += job->shot->flow[0]->data[i];
          v += job->shot->flow[1]->data[i];
        }
      lat_warp_point (job->warp, u, v, &u, &v);
      for (gint k = 0; k < N_PLANES; k++)
        job->out[k]->data[i] = k == COVER && !job->shot->frame->mask
                                   ? 1
                                   : lat_plane_sample (job->in[k], (gfloat) u, (gfloat) v);
      if (!(u >= -0.5 && v >= -0.5 && u <= width - 0.5 && v <= height - 0.5))
        job->out[COVER]->data[i] = 0;
    }
}

void
lat_shot_reduce (const LatMerge *merge, LatShot *shot)
{
  const gint reduction = merge->reduction, width = (shot->frame->width + reduction - 1) / reduction,
             height = (shot->frame->height + reduction - 1) / reduction;
  LatPlane **slots[N_PLANES]
      = { &shot->codes[0], &shot->codes[1], &shot->codes[2], &shot->peak, &shot->cover };
  const gboolean warped = shot->moved || shot->flow[0];
  Warping job = { .shot = shot };

  job.in[PEAK] = lat_plane_new_filled (width, height, 0);
  job.in[COVER] = shot->frame->mask ? lat_frame_reduce (shot->frame, 3, reduction, NULL)
                                    : lat_plane_new_filled (width, height, 1);
  for (gint c = 0; c < 3; c++)
    job.in[c] = lat_frame_reduce (shot->frame, c, reduction, job.in[PEAK]);
  for (gint k = 0; k < N_PLANES; k++)
    lat_plane_replace (slots[k], job.out[k] = warped ? lat_plane_new (width, height) : job.in[k]);
  if (!warped)
    return;

  memcpy (job.warp, shot->warp, sizeof job.warp);
  lat_warp_rescale (job.warp, reduction, (reduction - 1) / 2.0, (reduction - 1) / 2.0);
  lat_parallel_for (height, (gsize) 8 * width, warp_reduced_row, &job);
  for (gint k = 0; k < N_PLANES; k++)
    lat_plane_free (job.in[k]);
}

LAT_VECTORISED LatPlane *
lat_shot_light (const LatMerge *merge, const LatShot *shot, gint channel)
{
  LatPlane *light = lat_plane_copy (shot->codes[channel]);

  lat_plane_scale (light, LAT_CODE_TABLE - 1, 0);
  for (gint y = 0; y < light->height; y++)
    lat_lookup_all (merge->response.table[channel], LAT_CODE_TABLE, lat_plane_row (light, y),
                    light->width);
  lat_plane_scale (light, lat_shot_gain (shot), 0);
  return light;
}
