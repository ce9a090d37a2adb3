/* Reading a frame in the reference frame's geometry.  */
#include "merge/align/registration.h"

#include "merge/align/warp.h"

#define N_TAPS 6
#define TAPS_BEFORE 2
#define MOST_SWAY 16 /* pixels by which flow may take a place past its span's ends */
#define LONGEST_LINE (2 * LAT_SPAN)

#define LEAST_UNDERSHOOT 0.9f /* of the darker neighbour */
#define MOST_OVERSHOOT 1.1f   /* of the brighter */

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

  return lat_clamp (sum, lat_min (c, d) * LEAST_UNDERSHOOT, lat_max (c, d) * MOST_OVERSHOOT);
}

/* Where the run of equal OFFSETS from START ends, at END or before.  */
LAT_INLINE gint
run_end (const gint *offsets, gint start, gint end)
{
  const gint offset = offsets[start];
  gint i = start + 1;

  for (; i + 8 <= end; i += 8)
    {
      guint64 pairs[4];
      const guint64 twice = (guint64) (guint32) offset * 0x100000001;

      memcpy (pairs, offsets + i, sizeof pairs);
      if ((pairs[0] ^ twice) | (pairs[1] ^ twice) | (pairs[2] ^ twice) | (pairs[3] ^ twice))
        break;
    }
  while (i < end && offsets[i] == offset)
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

/* Where the curve XS, YS, of COUNT places, crosses each of the INSIDE columns from FIRST.  */
LAT_INLINE void
find_crossings (const gfloat *xs, const gfloat *ys, gint count, gboolean straight, gint first,
                gint inside, gfloat *restrict crossings)
{
  const gfloat slope
      = straight && count > 1 ? (ys[count - 1] - ys[0]) / lat_max (xs[count - 1] - xs[0], 1) : 0;

  if (straight)
    for (gint i = 0; i < inside; i++)
      crossings[i] = ys[0] + slope * ((gfloat) (first + i) - xs[0]);
  else
    for (gint i = 0, column = 0; i < count; i++)
      {
        const gint until = i + 1 < count ? MIN ((gint) (xs[i] + 1.5f) - first, inside) : inside;

        for (; column < until; column++)
          crossings[column] = ys[i];
      }
}

/* A homography takes a row to a STRAIGHT line, and flow bends that gently.  So the frame is
 * interpolated down each column that the line crosses, then along the line (Catmull and Smith,
 * 1980).  Whole offsets change rarely, and between the changes both passes read neighbouring
 * memory, which vectorises.  */
LAT_VECTORISED static void
resample_line (const LatFrame *frame, gfloat *xs, const gfloat *ys, gboolean straight,
               LatSpan *restrict span)
{
  const gint last = span->count - 1, sway = straight ? 0 : MOST_SWAY;
  const gfloat least = floorf (xs[0]) - (gfloat) sway,
               most
               = lat_clamp (xs[last] + (gfloat) sway, least, least + LONGEST_LINE - 2 * N_TAPS);
  const gint wanted = (gint) least - TAPS_BEFORE,
             length = (gint) floorf (most) + N_TAPS - TAPS_BEFORE - wanted;
  const gint first = CLAMP (wanted, 0, frame->width - 1),
             inside = CLAMP (wanted + length, first + 1, frame->width) - first;
  const gint lead = CLAMP (first - wanted, 0, length);
  const gssize size = frame->depth == LAT_U8 ? 1 : frame->depth == LAT_U16 ? 2 : 4;
  gfloat lines[3][LONGEST_LINE + 2 * BLOCK], positions[LONGEST_LINE],
      all_taps[N_TAPS][LONGEST_LINE + BLOCK];
  gint offsets[LONGEST_LINE];

  for (gint i = 0; i <= last; i++)
    xs[i] = lat_clamp (xs[i], least, most);
  find_crossings (xs, ys, span->count, straight, first, inside, positions);
  plan_taps (positions, inside, 0, offsets, all_taps);
  for (gint start = 0, end; start < inside; start = end)
    {
      const gssize ahead
          = (gssize) CLAMP (offsets[start] + N_TAPS, 0, frame->height - 1) * frame->width + first;
      gssize rows[N_TAPS];

      end = run_end (offsets, start, inside);
      for (gint t = 0; t < N_TAPS; t++)
        rows[t]
            = (gssize) CLAMP (offsets[start] + t - TAPS_BEFORE, 0, frame->height - 1) * frame->width
              + first;
      for (gint c = 0; c < 3; c++)
        for (gint i = start; i < end; i += BLOCK)
          {
            /* Tiles are read downward, in strides too long for the processor to foresee.  */
            __builtin_prefetch ((const guint8 *) frame->codes[c] + size * (ahead + i), 0, 2);
            if (frame->depth == LAT_U8) /* a constant, so that the block's loops vectorise */
              blend_rows (frame->codes[c], LAT_U8, rows, all_taps, i, lines[c] + lead);
            else if (frame->depth == LAT_U16)
              blend_rows (frame->codes[c], LAT_U16, rows, all_taps, i, lines[c] + lead);
            else
              blend_rows (frame->codes[c], LAT_F32, rows, all_taps, i, lines[c] + lead);
          }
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
find_places (const LatShot *shot, gfloat *restrict xs, gfloat *restrict ys, LatSpan *restrict span)
{
  const gfloat right = (gfloat) shot->frame->width - 1, bottom = (gfloat) shot->frame->height - 1,
               reduction = (gfloat) shot->reduction;
  gfloat h[9];

  for (gint k = 0; k < 9; k++)
    h[k] = (gfloat) (shot->warp[k] / shot->warp[8]);
  for (gint i = 0; i < span->count; i++)
    {
      /* Flow may point past the frame's edge, but does not move that edge.  */
      const gfloat slack = 0.5f + reduction * lat_max (fabsf (xs[i]), fabsf (ys[i]));
      const gfloat x = (gfloat) (span->x + i) + reduction * xs[i],
                   y = (gfloat) span->y + reduction * ys[i], near = 1 / (h[6] * x + h[7] * y + 1);

      xs[i] = lat_clamp ((h[0] * x + h[1] * y + h[2]) * near, -1e6f, 1e6f);
      ys[i] = lat_clamp ((h[3] * x + h[4] * y + h[5]) * near, -1e6f, 1e6f);
      span->alpha[i]
          = lat_min (lat_min (xs[i], right - xs[i]), lat_min (ys[i], bottom - ys[i])) >= -slack ? 1
                                                                                                : 0;
    }
}

LAT_INLINE gboolean
is_zero_under (const LatSpan *span, const LatPlane *map)
{
  gfloat level = 0;

  return !map || (lat_span_is_level (span, map, &level) && level == 0);
}

LAT_VECTORISED void
lat_shot_read (const LatShot *shot, LatSpan *restrict span)
{
  const gboolean straight
      = is_zero_under (span, shot->flow[0]) && is_zero_under (span, shot->flow[1]);
  gfloat xs[LAT_SPAN], ys[LAT_SPAN];

  if (straight && !shot->moved)
    {
      for (gint c = 0; c < 4; c++)
        lat_frame_read (shot->frame, c, span->x, span->y, span->count,
                        c < 3 ? span->rgb[c] : span->alpha);
      lat_frame_prefetch (shot->frame, span->x, span->y + 2, span->count);
      return;
    }
  for (gint axis = 0; axis < 2; axis++)
    if (straight)
      memset (axis ? ys : xs, 0, sizeof xs);
    else
      lat_span_sample (span, shot->flow[axis], FALSE, axis ? ys : xs);
  find_places (shot, xs, ys, span);
  resample_line (shot->frame, xs, ys, straight, span);
  if (shot->frame->mask)
    apply_mask (shot->frame, xs, ys, span);
}
