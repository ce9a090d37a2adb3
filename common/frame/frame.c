#include "frame/frame.h"

#include "base/limits.h"

LatFrame *
lat_frame_new (const gchar *name, gint width, gint height, LatDepth depth, GError **error)
{
  g_autoptr (LatFrame) frame = g_atomic_rc_box_new0 (LatFrame);

  *frame = (LatFrame){ .name = g_utf8_make_valid (name, -1),
                       .width = width,
                       .height = height,
                       .depth = depth,
                       .quantum = depth == LAT_U8 ? 1 / 255.0f : 1 / 4095.0f,
                       .unit = 1,
                       .space = lat_srgb (),
                       .tags.orientation = 1 };
  for (gint c = 0; c < 3; c++)
    {
      frame->codes[c] = lat_try_alloc (
          lat_depth_bytes (depth) * ((gsize) width * height + LAT_FRAME_SLACK), error);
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

gboolean
lat_frame_add_mask (LatFrame *frame, GError **error)
{
  frame->mask = lat_try_alloc ((gsize) frame->width * frame->height, error);
  return frame->mask != NULL;
}

LatFrame *
lat_frame_like (const LatFrame *model, gint width, gint height, LatDepth depth, GError **error)
{
  g_autoptr (LatFrame) frame = lat_frame_new (model->name, width, height, depth, error);

  if (!frame || (model->mask && !lat_frame_add_mask (frame, error)))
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
lat_frame_prefetch (const LatFrame *frame, gint x, gint y, gint count)
{
  const gsize size = lat_depth_bytes (frame->depth), start = size * ((gsize) y * frame->width + x);

  for (gint c = 0; c < 3 && y < frame->height; c++)
    for (gsize i = 0; i < size * count; i += 64)
      __builtin_prefetch ((const guint8 *) frame->codes[c] + start + i, 0, 2);
}
