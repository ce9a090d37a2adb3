/* Turning a frame, cropping it, and continuing a panorama past its edges.  */
#include "frame/frame.h"

#include "base/parallel.h"

#define TURNING_ROWS 32

typedef struct
{
  const LatFrame *in;
  LatFrame *out;
  gssize origin, across, down; /* IN's first pixel, and its strides for OUT's x and y */
} Turning;

LAT_INLINE void
turn_band (const Turning *job, guint8 *restrict out, const guint8 *restrict in, gssize size,
           gint top)
{
  const gssize width = job->out->width, bottom = MIN (top + TURNING_ROWS, job->out->height);

  for (gssize left = 0; left < width; left += TURNING_ROWS)
    for (gssize y = top; y < bottom; y++)
      for (gssize x = left; x < MIN (left + TURNING_ROWS, width); x++)
        memcpy (out + size * (y * width + x),
                in + size * (job->origin + x * job->across + y * job->down), size);
}

static void
turn_rows (gpointer data, gint band)
{
  const Turning *job = data;

  for (gint c = 0; c < 3; c++)
    if (job->in->depth == LAT_U8)
      turn_band (job, job->out->codes[c], job->in->codes[c], 1, band * TURNING_ROWS);
    else if (job->in->depth == LAT_U16)
      turn_band (job, job->out->codes[c], job->in->codes[c], 2, band * TURNING_ROWS);
    else
      turn_band (job, job->out->codes[c], job->in->codes[c], 4, band * TURNING_ROWS);
  if (job->in->mask)
    turn_band (job, job->out->mask, job->in->mask, 1, band * TURNING_ROWS);
}

LatFrame *
lat_frame_turned (LatFrame *frame, gint orientation, gboolean undo, GError **error)
{
  if (orientation <= 1 || orientation > 8)
    return lat_frame_ref (frame);
  if (undo && (orientation == 6 || orientation == 8))
    orientation = 14 - orientation;

  const gboolean sideways = orientation >= 5;
  const gboolean flip_x
      = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const gboolean flip_y
      = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const gssize stride_x = flip_x ? -1 : 1, stride_y = flip_y ? -frame->width : frame->width;
  Turning job = { frame,
                  lat_frame_like (frame, sideways ? frame->height : frame->width,
                                  sideways ? frame->width : frame->height, frame->depth, error),
                  (flip_x ? frame->width - 1 : 0)
                      + (flip_y ? (gssize) (frame->height - 1) * frame->width : 0),
                  sideways ? stride_y : stride_x, sideways ? stride_x : stride_y };

  if (!job.out)
    return NULL;
  for (gint side = 0; side < 4; side++)
    {
      const gint unturned = sideways ? side ^ 1 : side;

      const gint from = (unturned % 2 ? flip_y : flip_x) ? unturned ^ 2 : unturned;

      job.out->border[side] = frame->border[from];
      job.out->camera_crop[side] = frame->camera_crop[from];
    }
  for (gint axis = 0; axis < 2; axis++)
    {
      const gint from = sideways ? 1 - axis : axis;
      const gboolean flipped = from ? flip_y : flip_x;

      job.out->lens.centre[axis]
          = flipped ? (from ? frame->height : frame->width) - 1 - frame->lens.centre[from]
                    : frame->lens.centre[from];
      for (gint c = 0; c < 3; c++)
        job.out->lens.tangential[c][1 - axis]
            = (flipped ? -1 : 1) * frame->lens.tangential[c][1 - from];
    }
  for (gint i = 0, last = LAT_SHADING_SIDE - 1; i < LAT_SHADING_SIDE * LAT_SHADING_SIDE; i++)
    {
      const gint x = i % LAT_SHADING_SIDE, y = i / LAT_SHADING_SIDE, u = sideways ? y : x,
                 v = sideways ? x : y;

      for (gint c = 0; c < 3; c++)
        job.out->shading.gains[c][y][x]
            = frame->shading.gains[c][flip_y ? last - v : v][flip_x ? last - u : u];
    }
  lat_parallel_for ((job.out->height + TURNING_ROWS - 1) / TURNING_ROWS,
                    (gsize) TURNING_ROWS * job.out->width, turn_rows, &job);
  return job.out;
}

LatFrame *
lat_frame_wrapped (const LatFrame *frame, gint columns, GError **error)
{
  LatFrame *longer
      = lat_frame_like (frame, frame->width + 2 * columns, frame->height, frame->depth, error);

  if (longer)
    longer->has_lens = FALSE;
  for (gint c = 0; longer && c < (frame->mask ? 4 : 3); c++)
    {
      const gsize size = c < 3 ? lat_depth_bytes (frame->depth) : 1, row = size * frame->width,
                  extra = size * columns;
      const guint8 *in = c < 3 ? frame->codes[c] : frame->mask;
      guint8 *out = c < 3 ? longer->codes[c] : longer->mask;

      for (gint y = 0; y < frame->height; y++, in += row, out += row + 2 * extra)
        {
          memcpy (out, in + row - extra, extra);
          memcpy (out + extra, in, row);
          memcpy (out + extra + row, in, extra);
        }
    }
  return longer;
}

LatFrame *
lat_frame_cropped (const LatFrame *frame, gint width, gint height, GError **error)
{
  LatFrame *part = lat_frame_like (frame, width, height, frame->depth, error);

  for (gint c = 0; part && c < (frame->mask ? 4 : 3); c++)
    {
      const gsize size = c < 3 ? lat_depth_bytes (frame->depth) : 1;
      const guint8 *in = c < 3 ? frame->codes[c] : frame->mask;
      guint8 *out = c < 3 ? part->codes[c] : part->mask;

      for (gsize y = 0; y < (gsize) height; y++)
        memcpy (out + y * size * width, in + y * size * frame->width, size * width);
    }
  return part;
}
