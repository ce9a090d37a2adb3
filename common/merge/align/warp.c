/* Resamples a frame at full size.  Framing, flow, warp and lens are combined first, so that each
 * pixel is interpolated only once.  */
#include "merge/align/geometry.h"
#include "merge/align/registration.h"

#include "merge/align/warp.h"

#define N_TAPS 6
#define TAPS_BEFORE 2
#define MOST_SWAY 16        /* pixels by which flow may take a place past its span's ends */
#define STEEPEST_LINE 0.15f /* steeper rows change their offsets too often for two passes */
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

/* Runs are computed in whole blocks.  The excess spills into space that the next run
 * overwrites.  */
#define BLOCK LAT_FRAME_SLACK
#define LANES 16

LAT_INLINE gfloat
code_at (gconstpointer codes, LatDepth depth, gssize i)
{
  return depth == LAT_U8    ? (gfloat) (gint) ((const guint8 *) codes)[i]
         : depth == LAT_U16 ? (gfloat) (gint) ((const guint16 *) codes)[i]
                            : ((const gfloat *) codes)[i];
}

/* One block of columns, from the six ROWS of CODES.  */
LAT_INLINE void
blend_rows (gconstpointer restrict codes, LatDepth depth, const gssize *restrict rows,
            const gfloat (*restrict all_taps)[LONGEST_LINE + BLOCK], gint start,
            gfloat *restrict line)
{
  const gfloat scale = depth == LAT_U8 ? 1 / 255.0f : depth == LAT_U16 ? 1 / 65535.0f : 1;

  LAT_INDEPENDENT
  for (gssize i = start; i < (gssize) start + BLOCK; i++)
    {
      gfloat taps[N_TAPS], in[N_TAPS];

      for (gint t = 0; t < N_TAPS; t++)
        {
          taps[t] = all_taps[t][i];
          in[t] = code_at (codes, depth, rows[t] + i);
        }
      line[i] = scale * interpolate (taps, in[0], in[1], in[2], in[3], in[4], in[5]);
    }
}

/* Splits each of POSITIONS into a fraction, for which it computes the taps, and a whole part.
 * OFFSETS gets the whole part minus SLOPE times the index.  */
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
find_crossings (const gfloat *restrict xs, const gfloat *restrict ys, gint count, gboolean straight,
                gint first, gint inside, gfloat *restrict crossings)
{
  const gfloat last = (gfloat) count - 1, length = lat_max (xs[count - 1] - xs[0], 1),
               slope = (ys[count - 1] - ys[0]) / length;

  if (straight)
    {
      for (gint i = 0; i < inside; i++)
        crossings[i] = ys[0] + slope * ((gfloat) (first + i) - xs[0]);
      return;
    }

  /* Find the place nearest each column: estimate it from the curve's ends, and correct that
   * once.  */
  for (gint i = 0; i < inside; i++)
    crossings[i] = lat_clamp (((gfloat) (first + i) - xs[0]) * (last / length) + 0.5f, 0, last);
  for (gint i = 0; i < inside; i++)
    crossings[i]
        = lat_clamp (crossings[i] + (gfloat) (first + i) - xs[(gint) crossings[i]], 0, last);
  for (gint i = 0; i < inside; i++)
    crossings[i]
        = ys[(gint) crossings[i]] + slope * ((gfloat) (first + i) - xs[(gint) crossings[i]]);
}

/* Resamples a row in two passes (Catmull and Smith, 1980).  A homography maps the row to a STRAIGHT
 * line, which flow may bend gently.  The first pass interpolates down each column that the line
 * crosses, and the second along the line.  The whole-pixel offsets change rarely, so both passes
 * mostly read consecutive memory, and vectorise.  */
LAT_VECTORISED static void
resample_line (const LatFrame *frame, gint from, gint to, gfloat *xs, const gfloat *ys,
               gboolean straight, LatSpan *restrict span)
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
      for (gint c = from; c < to; c++)
        for (gint i = start; i < end; i += BLOCK)
          {
            /* A tile is read downwards, in strides too long for the hardware prefetcher.  */
            __builtin_prefetch ((const guint8 *) frame->codes[c] + size * (ahead + i), 0, 2);
            if (frame->depth == LAT_U8) /* a constant, so that the block's loops vectorise */
              blend_rows (frame->codes[c], LAT_U8, rows, all_taps, i, lines[c] + lead);
            else if (frame->depth == LAT_U16)
              blend_rows (frame->codes[c], LAT_U16, rows, all_taps, i, lines[c] + lead);
            else
              blend_rows (frame->codes[c], LAT_F32, rows, all_taps, i, lines[c] + lead);
          }
    }
  for (gint c = from; c < to; c++)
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
      for (gint c = from; c < to; c++)
        {
          const gfloat *restrict in = lines[c] + (offsets[start] + start - TAPS_BEFORE - wanted);

          /* The last block of a run spills into the next, if there is room for that.  */
          const gint padded = MIN (start + (end - start + LANES - 1) / LANES * LANES, LAT_SPAN);

          LAT_INDEPENDENT
          for (gint i = start; i < padded; i++)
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

/* The same spline, one place at a time, for a picture that is turned a long way.  */
LAT_VECTORISED static void
resample_places (const LatFrame *frame, gint from, gint to, const gfloat *xs, const gfloat *ys,
                 LatSpan *restrict span)
{
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat x = lat_clamp (xs[i], 0, (gfloat) frame->width - 1),
                   y = lat_clamp (ys[i], 0, (gfloat) frame->height - 1);
      const gint left = (gint) x - TAPS_BEFORE, top = (gint) y - TAPS_BEFORE;
      gfloat across[N_TAPS], down[N_TAPS], in[N_TAPS][N_TAPS], line[N_TAPS];

      spline_taps (x - floorf (x), across);
      spline_taps (y - floorf (y), down);
      for (gint c = from; c < to; c++)
        {
          for (gint t = 0; t < N_TAPS; t++)
            for (gint k = 0; k < N_TAPS; k++)
              in[t][k] = lat_frame_at (frame, c, CLAMP (left + k, 0, frame->width - 1),
                                       CLAMP (top + t, 0, frame->height - 1));
          for (gint k = 0; k < N_TAPS; k++)
            line[k]
                = interpolate (down, in[0][k], in[1][k], in[2][k], in[3][k], in[4][k], in[5][k]);
          span->rgb[c][i] = lat_min (
              interpolate (across, line[0], line[1], line[2], line[3], line[4], line[5]), 1);
        }
    }
}

/* Fills SPAN's channels FROM up to TO from those places in FRAME.  It may change XS.  */
static void
resample (const LatFrame *frame, gint from, gint to, gfloat *xs, const gfloat *ys,
          gboolean straight, LatSpan *span)
{
  const gint last = span->count - 1;
  const gfloat length = xs[last] - xs[0];

  if (fabsf (ys[last] - ys[0]) <= STEEPEST_LINE * length + MOST_SWAY
      && length < LONGEST_LINE - 4 * MOST_SWAY)
    resample_line (frame, from, to, xs, ys, straight, span);
  else
    resample_places (frame, from, to, xs, ys, span);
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

/* Sets XS and YS to SPAN's positions in the frame, before lens distortion.  SPAN's alpha becomes 1
 * where they lie inside the frame.  */
LAT_INLINE void
find_places (const LatShot *shot, gboolean flows, gfloat *restrict xs, gfloat *restrict ys,
             LatSpan *restrict span)
{
  const gfloat right = (gfloat) shot->frame->width - 1, bottom = (gfloat) shot->frame->height - 1,
               reduction = (gfloat) shot->reduction;
  const gint count = span->count;
  gfloat h[9], flow[2][LAT_SPAN];

  for (gint k = 0; k < 9; k++)
    h[k] = (gfloat) (shot->warp[k] / shot->warp[8]);
  for (gint axis = 0; axis < 2; axis++)
    if (flows)
      lat_span_sample (span, shot->flow[axis], FALSE, flow[axis]);
    else
      memset (flow[axis], 0, sizeof flow[axis]);
  for (gint i = 0; i < count; i++)
    {
      xs[i] = (gfloat) (span->x + i);
      ys[i] = (gfloat) span->y;
    }
  if (shot->framing)
    lat_framing_map (shot->framing, xs, ys, count);
  for (gint i = 0; i < count; i++)
    {
      /* Flow may point past the frame's edge.  That must not make the pixel transparent.  */
      const gfloat slack = 0.5f + reduction * lat_max (fabsf (flow[0][i]), fabsf (flow[1][i]));
      const gfloat x = xs[i] + reduction * flow[0][i], y = ys[i] + reduction * flow[1][i],
                   near = 1 / (h[6] * x + h[7] * y + 1);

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

  return !map || (lat_span_is_constant (span, map, &level) && level == 0);
}

LAT_VECTORISED void
lat_shot_read (const LatShot *shot, LatSpan *restrict span)
{
  const LatFrame *frame = shot->frame;
  const gboolean flows
      = !is_zero_under (span, shot->flow[0]) || !is_zero_under (span, shot->flow[1]);
  /* Correcting fringes bends a span by far less than a pixel, so it still counts as straight.  */
  const gboolean straight
      = !flows && !frame->has_lens && !(shot->framing && shot->framing->has_profile),
      still = straight && !shot->moved && !shot->framing;
  const gint at_once
      = shot->fringes || (frame->has_lens && !lat_lens_is_achromatic (&frame->lens)) ? 1 : 3;
  gfloat places[2][LAT_SPAN], bent[2][LAT_SPAN];

  if (!still || shot->fringes)
    find_places (shot, flows, places[0], places[1], span);
  for (gint c = 0; c < 3; c += at_once)
    if (still && (!shot->fringes || c == 1))
      for (gint k = c; k < c + at_once; k++)
        lat_frame_read (frame, k, span->x, span->y, span->count, span->rgb[k]);
    else
      {
        gfloat (*own)[LAT_SPAN] = at_once == 1 ? memcpy (bent, places, sizeof bent) : places;

        if (frame->has_lens)
          lat_lens_map (&frame->lens, c, own[0], own[1], span->count);
        if (shot->fringes && c != 1)
          lat_lens_map (shot->fringes, c, own[0], own[1], span->count);
        resample (frame, c, c + at_once, own[0], own[1], straight, span);
      }
  if (still)
    {
      lat_frame_read (frame, 3, span->x, span->y, span->count, span->alpha);
      lat_frame_prefetch (frame, span->x, span->y + 2, span->count);
    }
  else if (frame->mask)
    apply_mask (frame, places[0], places[1], span);
}

gint
lat_shot_first_row (const LatShot *shot, gint x, gint y, gint width)
{
  enum
  {
    N_PLACES = 65,
    SAFETY = 8 * N_TAPS
  };
  gfloat xs[N_PLACES], ys[N_PLACES], first = G_MAXFLOAT, reach = 0;

  for (gint axis = 0; axis < 2 && shot->flow[axis]; axis++)
    {
      gfloat low, high;

      lat_plane_range (shot->flow[axis], &low, &high);
      reach += (gfloat) shot->reduction * lat_max (-low, high);
    }
  for (gint i = 0; i < N_PLACES; i++)
    {
      gdouble u, v;

      xs[i] = (gfloat) x + (gfloat) width * (gfloat) i / (N_PLACES - 1);
      ys[i] = (gfloat) y;
      if (shot->framing)
        lat_framing_map (shot->framing, xs + i, ys + i, 1);
      lat_warp_point (shot->warp, xs[i], ys[i], &u, &v);
      xs[i] = (gfloat) u;
      ys[i] = (gfloat) v;
    }
  if (shot->frame->has_lens)
    lat_lens_map (&shot->frame->lens, 1, xs, ys, N_PLACES);
  for (gint i = 0; i < N_PLACES; i++)
    first = lat_min (first, ys[i]);
  return (gint) lat_clamp (first - 2 * reach - SAFETY, 0, (gfloat) shot->frame->height - SAFETY);
}
