/* Between a frame's codes and linear light.  */
#include "frame/frame.h"

#include "base/parallel.h"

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
  if (!frame || (low < 1 && !lat_frame_add_mask (frame, error)))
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

  LatFrame *converted = lat_frame_like (frame, frame->width, frame->height,
                                        frame->depth == LAT_U8 ? LAT_U16 : frame->depth, error);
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
