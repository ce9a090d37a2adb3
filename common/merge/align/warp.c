/* Reading a frame in the reference frame's geometry.  */
#include "merge/align/registration.h"

#include "merge/stages.h"

#define N_TAPS 6
#define TAPS_BEFORE 2
#define WINDOW 8 /* the taps, rounded up to a vector */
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

/* The six ROWS of CODES, blended with the taps DOWN, for eight columns.  */
LAT_INLINE void
blend_window (gconstpointer codes, LatDepth depth, const gssize *rows, const gfloat *down,
              gfloat *restrict line)
{
  gfloat in[N_TAPS][WINDOW];

  for (gint t = 0; t < N_TAPS; t++)
    if (depth == LAT_U8)
      {
        gint wide[WINDOW];

#pragma GCC unroll 1
        for (gint k = 0; k < WINDOW; k++)
          wide[k] = ((const guint8 *) codes)[rows[t] + k];
#pragma GCC unroll 1
        for (gint k = 0; k < WINDOW; k++)
          in[t][k] = (gfloat) wide[k];
      }
    else
#pragma GCC unroll 1
      for (gint k = 0; k < WINDOW; k++)
        in[t][k] = depth == LAT_U16 ? (gfloat) ((const guint16 *) codes)[rows[t] + k]
                                    : ((const gfloat *) codes)[rows[t] + k];
#pragma GCC unroll 1
  for (gint k = 0; k < WINDOW; k++)
    line[k] = interpolate (down, in[0][k], in[1][k], in[2][k], in[3][k], in[4][k], in[5][k]);
}

/* The same for places that do not lie on a line: those of SPAN that are WANTED.  */
LAT_VECTORISED static void
resample_points (const LatFrame *frame, const gfloat *xs, const gfloat *ys, const gint *wanted,
                 LatSpan *restrict span)
{
  const gfloat scale = frame->depth == LAT_U8    ? 1 / 255.0f
                       : frame->depth == LAT_U16 ? 1 / 65535.0f
                                                 : 1;
  gfloat across[N_TAPS][LONGEST_LINE + BLOCK], down[N_TAPS][LONGEST_LINE + BLOCK];
  gint lefts[LAT_SPAN], tops[LAT_SPAN];

  plan_taps (xs, span->count, 0, lefts, across);
  plan_taps (ys, span->count, 0, tops, down);
  for (gint i = 0; i < span->count; i++)
    {
      if (!wanted[i])
        continue;

      const gint first = CLAMP (lefts[i] - TAPS_BEFORE, 0, frame->width - 1);
      gfloat taps_across[N_TAPS], taps_down[N_TAPS];
      gssize rows[N_TAPS];
      gint at[N_TAPS];

      for (gint t = 0; t < N_TAPS; t++)
        {
          rows[t] = (gssize) CLAMP (tops[i] + t - TAPS_BEFORE, 0, frame->height - 1) * frame->width
                    + first;
          at[t] = CLAMP (lefts[i] + t - TAPS_BEFORE, 0, frame->width - 1) - first;
          taps_across[t] = across[t][i];
          taps_down[t] = down[t][i];
        }
      for (gint c = 0; c < 3; c++)
        {
          gfloat line[WINDOW];

          if (frame->depth == LAT_U8)
            blend_window (frame->codes[c], LAT_U8, rows, taps_down, line);
          else if (frame->depth == LAT_U16)
            blend_window (frame->codes[c], LAT_U16, rows, taps_down, line);
          else
            blend_window (frame->codes[c], LAT_F32, rows, taps_down, line);
          span->rgb[c][i] = lat_min (scale
                                         * interpolate (taps_across, line[at[0]], line[at[1]],
                                                        line[at[2]], line[at[3]], line[at[4]],
                                                        line[at[5]]),
                                     1);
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

/* Takes XS and YS from offsets, in pixels of the analysis, to places in the frame; and sets SPAN's
 * alpha to whether they lie in it.  */
LAT_INLINE void
find_places (const LatMerge *merge, const LatShot *shot, gfloat *restrict xs, gfloat *restrict ys,
             LatSpan *restrict span)
{
  const gfloat right = (gfloat) shot->frame->width - 1, bottom = (gfloat) shot->frame->height - 1,
               reduction = (gfloat) merge->reduction;
  gfloat h[9];

  for (gint k = 0; k < 9; k++)
    h[k] = (gfloat) (shot->warp[k] / shot->warp[8]);
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat x = (gfloat) (span->x + i) + reduction * xs[i],
                   y = (gfloat) span->y + reduction * ys[i], near = 1 / (h[6] * x + h[7] * y + 1);

      xs[i] = lat_clamp ((h[0] * x + h[1] * y + h[2]) * near, -1e6f, 1e6f);
      ys[i] = lat_clamp ((h[3] * x + h[4] * y + h[5]) * near, -1e6f, 1e6f);
      span->alpha[i]
          = lat_min (lat_min (xs[i], right - xs[i]), lat_min (ys[i], bottom - ys[i])) >= -0.5f ? 1
                                                                                               : 0;
    }
}

LAT_VECTORISED static void
read_without_flow (const LatMerge *merge, const LatShot *shot, LatSpan *restrict span)
{
  const gint count = span->count;

  if (!shot->moved)
    {
      for (gint c = 0; c < 4; c++)
        lat_frame_read (shot->frame, c, span->x, span->y, count,
                        c < 3 ? span->rgb[c] : span->alpha);
      return;
    }

  gfloat xs[LAT_SPAN] = { 0 }, ys[LAT_SPAN] = { 0 };
  find_places (merge, shot, xs, ys, span);

  const gfloat stretch = (xs[count - 1] - xs[0] + 1) / (gfloat) count;
  if (stretch > 0.6f && stretch < 1.6f)
    resample_line (shot->frame, xs, ys, span);
  else
    {
      gint all[LAT_SPAN];

      memset (all, 1, sizeof all);
      resample_points (shot->frame, xs, ys, all, span);
    }
  if (shot->frame->mask)
    apply_mask (shot->frame, xs, ys, span);
}

LAT_INLINE gboolean
is_zero_under (const LatSpan *span, const LatPlane *map)
{
  gfloat level = 0;

  return !map || (lat_span_is_level (span, map, &level) && level == 0);
}

LAT_VECTORISED void
lat_shot_read (const LatMerge *merge, const LatShot *shot, LatSpan *restrict span)
{
  read_without_flow (merge, shot, span);
  if (is_zero_under (span, shot->flow[0]) && is_zero_under (span, shot->flow[1]))
    return;

  gfloat xs[LAT_SPAN], ys[LAT_SPAN], cover[LAT_SPAN];
  gint flows[LAT_SPAN];

  lat_span_sample (span, shot->flow[0], FALSE, xs);
  lat_span_sample (span, shot->flow[1], FALSE, ys);
  for (gint i = 0; i < span->count; i++)
    {
      flows[i] = (xs[i] != 0) | (ys[i] != 0);
      cover[i] = span->alpha[i];
    }
  find_places (merge, shot, xs, ys, span);
  resample_points (shot->frame, xs, ys, flows, span);
  if (shot->frame->mask)
    apply_mask (shot->frame, xs, ys, span);
  for (gint i = 0; i < span->count; i++)
    span->alpha[i] = flows[i] ? span->alpha[i] : cover[i];
}
