#include "formats/frame.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "base/parallel.h"

static const gsize sample_bytes[] = { 1, 2, 4 };

LatFrame *
lat_frame_new (const gchar *name, gint width, gint height, LatDepth depth, GError **error)
{
  g_autoptr (LatFrame) frame = g_atomic_rc_box_new0 (LatFrame);

  *frame = (LatFrame){ .name = g_utf8_make_valid (name, -1),
                       .width = width,
                       .height = height,
                       .depth = depth,
                       .step = depth == LAT_U8 ? 1 / 255.0f : 1 / 4095.0f,
                       .unit = 1,
                       .space = lat_srgb (),
                       .tags.orientation = 1 };
  for (gint c = 0; c < 3; c++)
    {
      frame->codes[c]
          = lat_try_alloc (sample_bytes[depth] * ((gsize) width * height + LAT_FRAME_SLACK), error);
      if (!frame->codes[c])
        return NULL;
    }
  return g_steal_pointer (&frame);
}

gchar *
lat_frame_short_name (const LatFrame *frame)
{
  return frame->path ? g_filename_display_basename (frame->path) : g_strdup (frame->name);
}

LatFrame *
lat_frame_ref (LatFrame *frame)
{
  return g_atomic_rc_box_acquire (frame);
}

static void
clear_frame (gpointer data)
{
  LatFrame *frame = data;

  for (gint c = 0; c < 3; c++)
    g_free (frame->codes[c]);
  g_free (frame->mask);
  g_free (frame->name);
  g_free (frame->path);
}

void
lat_frame_unref (LatFrame *frame)
{
  g_atomic_rc_box_release_full (frame, clear_frame);
}

static gboolean
add_mask (LatFrame *frame, GError **error)
{
  frame->mask = lat_try_alloc ((gsize) frame->width * frame->height, error);
  return frame->mask != NULL;
}

LatFrame *
lat_frame_like (const LatFrame *model, gint width, gint height, LatDepth depth, GError **error)
{
  g_autoptr (LatFrame) frame = lat_frame_new (model->name, width, height, depth, error);

  if (!frame || (model->mask && !add_mask (frame, error)))
    return NULL;

  const LatFrame own = *frame;
  *frame = *model;
  frame->name = own.name;
  frame->path = g_strdup (model->path);
  frame->width = width;
  frame->height = height;
  frame->depth = depth;
  frame->mask = own.mask;
  memcpy (frame->codes, own.codes, sizeof own.codes);
  return g_steal_pointer (&frame);
}

LatFrame *
lat_frame_wrapped (const LatFrame *frame, gint columns, GError **error)
{
  LatFrame *longer
      = lat_frame_like (frame, frame->width + 2 * columns, frame->height, frame->depth, error);

  for (gint c = 0; longer && c < (frame->mask ? 4 : 3); c++)
    {
      const gsize size = c < 3 ? sample_bytes[frame->depth] : 1, row = size * frame->width,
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

typedef struct
{
  LatFrame *frame;
  const LatSource *source;
  const gfloat *matrix;
} Encoding;

LAT_VECTORISED static void
encode_row (gpointer data, gint y)
{
  const Encoding *job = data;
  const LatFrame *frame = job->frame;
  LatSpan span;

  for (gint x = 0; x < frame->width; x += LAT_SPAN)
    {
      const gsize start = (gsize) y * frame->width + x;

      lat_source_read (job->source, &span, x, y, frame->width);
      if (job->matrix)
        lat_span_transform (&span, job->matrix);

      const gint count = span.count;
      for (gint c = 0; c < 3; c++)
        {
          gfloat *codes = span.rgb[c];

          for (gint i = 0; i < count; i++)
            codes[i] = lat_min (lat_encode (lat_max (codes[i] / frame->unit, 0)), 1);
          lat_frame_write (job->frame, c, x, y, count, codes);
        }
      for (gint i = 0; frame->mask && i < count; i++)
        frame->mask[start + i] = (guint8) (span.alpha[i] * 255 + 0.5f);
    }
}

LatFrame *
lat_frame_from_picture (const gchar *name, const LatPicture *picture, LatDepth depth,
                        GError **error)
{
  g_autoptr (LatFrame) frame
      = lat_frame_new (name, picture->source.width, picture->source.height, depth, error);
  gfloat low = 1, high;

  if (picture->alpha)
    lat_plane_range (picture->alpha, &low, &high);
  if (!frame || (low < 1 && !add_mask (frame, error)))
    return NULL;
  for (gint c = 0; depth == LAT_F32 && c < 3; c++)
    LAT_EACH (i, picture->rgb[c])
      if (picture->rgb[c]->data[i] > 1.001f * frame->unit
          && (!picture->alpha || picture->alpha->data[i] > 0))
        frame->unit = picture->rgb[c]->data[i];
  frame->space = picture->source.space;
  lat_parallel_for (frame->height, frame->width, encode_row,
                    &(Encoding){ frame, &picture->source, NULL });
  return g_steal_pointer (&frame);
}

LAT_VECTORISED void
lat_frame_read (const LatFrame *frame, gint channel, gint x, gint y, gint count,
                gfloat *restrict out)
{
  const gsize start = (gsize) y * frame->width + x;

  if (channel == 3 && !frame->mask)
    for (gint i = 0; i < count; i++)
      out[i] = 1;
  else if (channel == 3 || frame->depth == LAT_U8)
    {
      const guint8 *bytes = channel == 3 ? frame->mask : frame->codes[channel];

      for (gint i = 0; i < count; i++)
        out[i] = (gfloat) bytes[start + i] * (1 / 255.0f);
    }
  else if (frame->depth == LAT_U16)
    for (gint i = 0; i < count; i++)
      out[i] = (gfloat) ((const guint16 *) frame->codes[channel])[start + i] * (1 / 65535.0f);
  else
    memcpy (out, (const gfloat *) frame->codes[channel] + start, count * sizeof *out);
}

LAT_VECTORISED void
lat_frame_write (LatFrame *frame, gint channel, gint x, gint y, gint count,
                 const gfloat *restrict codes)
{
  const gsize start = (gsize) y * frame->width + x;
  guint8 *restrict bytes = frame->codes[channel];
  guint16 *restrict words = frame->codes[channel];

  if (frame->depth == LAT_U8)
    for (gint i = 0; i < count; i++)
      bytes[start + i] = (guint8) (codes[i] * 255 + 0.5f);
  else if (frame->depth == LAT_U16)
    for (gint i = 0; i < count; i++)
      words[start + i] = (guint16) (codes[i] * 65535 + 0.5f);
  else
    memcpy ((gfloat *) frame->codes[channel] + start, codes, count * sizeof *codes);
}

void
lat_frame_shading (const LatFrame *frame, gint x, gint y, gint count, gfloat gains[3][LAT_SPAN])
{
  const gfloat last = LAT_SHADING_SIDE - 1,
               down
               = lat_clamp (last * ((gfloat) y + 0.5f) / (gfloat) frame->height, 0, last - 1e-3f);

  for (gint c = 0; c < 3; c++)
    {
      gfloat row[LAT_SHADING_SIDE];

      for (gint k = 0; k < LAT_SHADING_SIDE; k++)
        row[k] = lat_mix (frame->shading[c][(gint) down][k], frame->shading[c][(gint) down + 1][k],
                          down - floorf (down));
      for (gint i = 0; i < count; i++)
        gains[c][i] = last * ((gfloat) (x + i) + 0.5f) / (gfloat) frame->width;
      lat_lookup_all (row, LAT_SHADING_SIDE, gains[c], count);
    }
}

void
lat_frame_prefetch (const LatFrame *frame, gint x, gint y, gint count)
{
  const gsize size = sample_bytes[frame->depth], start = size * ((gsize) y * frame->width + x);

  for (gint c = 0; c < 3 && y < frame->height; c++)
    for (gsize i = 0; i < size * count; i += 64)
      __builtin_prefetch ((const guint8 *) frame->codes[c] + start + i, 0, 2);
}

LAT_VECTORISED static void
read_view (const LatSource *source, LatSpan *span)
{
  const LatFrame *frame = ((const LatFrameView *) source)->frame;

  for (gint c = 0; c < 3; c++)
    {
      lat_frame_read (frame, c, span->x, span->y, span->count, span->rgb[c]);
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i] = lat_decode (span->rgb[c][i]) * frame->unit;
    }
  if (frame->has_matrix)
    lat_span_transform (span, frame->matrix);
  if (frame->mask)
    lat_frame_read (frame, 3, span->x, span->y, span->count, span->alpha);
}

LatFrameView
lat_frame_view (const LatFrame *frame)
{
  return (LatFrameView){
    { frame->width, frame->height, frame->mask != NULL, frame->space, read_view }, frame
  };
}

LatFrame *
lat_frame_converted (LatFrame *frame, const Babl *space, GError **error)
{
  if (!frame->has_matrix && lat_space_same_primaries (frame->space, space))
    return lat_frame_ref (frame);

  LatFrame *converted
      = lat_frame_like (frame, frame->width, frame->height, MAX (frame->depth, LAT_U16), error);
  const LatFrameView view = lat_frame_view (frame);
  gfloat matrix[9];

  if (!converted)
    return NULL;
  converted->space = space;
  converted->has_matrix = FALSE;
  lat_space_matrix (frame->space, space, matrix);
  lat_parallel_for (frame->height, frame->width, encode_row,
                    &(Encoding){ converted, &view.source, matrix });
  return converted;
}

#define TURNING_ROWS 32

typedef struct
{
  const LatFrame *in;
  LatFrame *out;
  gssize origin, across, down; /* steps in IN */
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
  const gssize step_x = flip_x ? -1 : 1, step_y = flip_y ? -frame->width : frame->width;
  Turning job = { frame,
                  lat_frame_like (frame, sideways ? frame->height : frame->width,
                                  sideways ? frame->width : frame->height, frame->depth, error),
                  (flip_x ? frame->width - 1 : 0)
                      + (flip_y ? (gssize) (frame->height - 1) * frame->width : 0),
                  sideways ? step_y : step_x, sideways ? step_x : step_y };

  if (!job.out)
    return NULL;
  for (gint side = 0; side < 4; side++)
    {
      const gint unturned = sideways ? side ^ 1 : side;

      job.out->border[side]
          = frame->border[(unturned % 2 ? flip_y : flip_x) ? unturned ^ 2 : unturned];
    }
  for (gint i = 0, last = LAT_SHADING_SIDE - 1; i < LAT_SHADING_SIDE * LAT_SHADING_SIDE; i++)
    {
      const gint x = i % LAT_SHADING_SIDE, y = i / LAT_SHADING_SIDE, u = sideways ? y : x,
                 v = sideways ? x : y;

      for (gint c = 0; c < 3; c++)
        job.out->shading[c][y][x] = frame->shading[c][flip_y ? last - v : v][flip_x ? last - u : u];
    }
  lat_parallel_for ((job.out->height + TURNING_ROWS - 1) / TURNING_ROWS,
                    (gsize) TURNING_ROWS * job.out->width, turn_rows, &job);
  return job.out;
}

static gboolean
is_filler (const LatFrame *frame, gint x, gint y)
{
  gint n_full = 0, n_empty = 0;

  for (gint c = 0; c < 3; c++)
    {
      n_full += lat_frame_at (frame, c, x, y) >= 0.999f;
      n_empty += lat_frame_at (frame, c, x, y) <= 0;
    }
  return n_full + n_empty == 3 && n_full > 0 && n_empty > 0;
}

/* Counts the filler pixels from SIDE inward at POSITION along it, masking them if asked.  More
 * than a tenth of the way in, it is no border but the picture's own colour.  */
static gint
filler_depth (LatFrame *frame, gint side, gint position, gboolean mask)
{
  const gint extent = side % 2 ? frame->height : frame->width;

  for (gint depth = 0; depth <= extent / 10; depth++)
    {
      const gint inward = side < 2 ? depth : extent - 1 - depth, x = side % 2 ? position : inward,
                 y = side % 2 ? inward : position;

      if (!is_filler (frame, x, y))
        return depth;
      if (mask)
        frame->mask[(gsize) y * frame->width + x] = 0;
    }
  return 0;
}

void
lat_frame_mask_filler (LatFrame *frame)
{
  for (gint side = 0; side < 4; side++)
    {
      const gint length = side % 2 ? frame->width : frame->height;
      g_autofree gfloat *depths = g_new (gfloat, length);

      for (gint i = 0; i < length; i++)
        depths[i] = (gfloat) filler_depth (frame, side, i, FALSE);
      if (lat_select (depths, length, 80) == 0)
        continue;
      if (!frame->mask)
        {
          if (!add_mask (frame, NULL))
            return;
          memset (frame->mask, 255, (gsize) frame->width * frame->height);
        }
      frame->border[side] = (gint) lat_select (depths, length, 95);
      for (gint i = 0; i < length; i++)
        filler_depth (frame, side, i, TRUE);
    }
}
