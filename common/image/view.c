#include "image/view.h"

#include "base/parallel.h"

/* A smaller copy would average lights with shadows before the tone curve, and so look too
 * bright.  */
#define LEAST_FILTERED_SIDE 1024

LatView
lat_view_of (LatPicture *picture, const LatFilter *filter)
{
  return (LatView){ .full = &picture->source,
                    .proxy = lat_picture_within (picture, LAT_PROXY_SIDE),
                    .filter = filter };
}

/* A part of INPUT, seen through a view's filter.  */
typedef struct
{
  LatSource source;
  LatFiltered filtered;
  gint x, y;
} Part;

static void
read_part (const LatSource *source, LatSpan *span)
{
  const Part *part = (const Part *) source;

  lat_source_read (part->filtered.filter ? &part->filtered.source : part->filtered.input, span,
                   span->x + part->x, span->y + part->y, span->x + part->x + span->count);
}

static LatPicture *
render_part (const LatView *view, const LatSource *input, gint x, gint y, gint width, gint height,
             GError **error)
{
  Part part = { { width, height, input->has_alpha, input->space, read_part },
                lat_filtered (input, view->filter, view->selection),
                x,
                y };

  part.filtered.removed = view->removed;
  return lat_picture_render (&part.source, error);
}

LatPicture *
lat_view_crop (const LatView *view, gint x, gint y, gint width, gint height, GError **error)
{
  return render_part (view, view->full, x, y, width, height, error);
}

LatPicture *
lat_view_fit (const LatView *view, gint width, gint height, GError **error)
{
  const gint factor = (LEAST_FILTERED_SIDE - 1) / MAX (width, height) + 1;
  g_autoptr (LatPicture) input
      = factor * width < view->proxy->source.width
            ? lat_picture_for_screen (view->proxy, factor * width, factor * height)
            : lat_picture_ref (view->proxy),
      large
      = render_part (view, &input->source, 0, 0, input->source.width, input->source.height, error);

  return large ? lat_picture_ref (lat_picture_resized (large, width, height)) : NULL;
}

LatPicture *
lat_view_zoom (const LatView *view, const GeglRectangle *area, gint width, gint height,
               GError **error)
{
  const LatSource *proxy = &view->proxy->source,
                  *from = (gint64) proxy->width * area->width >= (gint64) width * view->full->width
                              ? proxy
                              : view->full;

  if (from == proxy && area->width == view->full->width && area->height == view->full->height)
    return lat_view_fit (view, width, height, error);

  const gdouble across = (gdouble) from->width / view->full->width,
                down = (gdouble) from->height / view->full->height;
  const gint left = MIN ((gint) round (area->x * across), from->width - 1),
             top = MIN ((gint) round (area->y * down), from->height - 1);
  g_autoptr (LatPicture) large = render_part (
      view, from, left, top, CLAMP ((gint) round (area->width * across), 1, from->width - left),
      CLAMP ((gint) round (area->height * down), 1, from->height - top), error);

  return large ? lat_picture_ref (lat_picture_resized (large, width, height)) : NULL;
}

typedef struct
{
  const LatSource *source;
  gint factor;
  LatPicture *picture;
} Sampling;

static void
sample_row (gpointer data, gint y)
{
  const Sampling *job = data;
  const LatPicture *picture = job->picture;
  const gint end = picture->source.width * job->factor;
  LatPlane *planes[] = { picture->rgb[0], picture->rgb[1], picture->rgb[2], picture->alpha };
  LatSpan span;

  for (gint c = 0; c < 4 && planes[c]; c++)
    memset (lat_plane_row (planes[c], y), 0, picture->source.width * sizeof (gfloat));
  for (gint x = 0; x < end; x += span.count)
    {
      lat_source_read (job->source, &span, x, y * job->factor + job->factor / 2,
                       MIN (x + LAT_SPAN / job->factor * job->factor, end));
      for (gint c = 0; c < 4 && planes[c]; c++)
        {
          const gfloat *in = c < 3 ? span.rgb[c] : span.alpha;
          gfloat *out = lat_plane_row (planes[c], y) + x / job->factor;

          for (gint k = 0; k < job->factor; k++)
            for (gint i = 0; i < span.count / job->factor; i++)
              out[i] += in[i * job->factor + k] / (gfloat) job->factor;
        }
    }
}

LatPicture *
lat_view_sample (const LatSource *source, GError **error)
{
  const gint factor
      = MIN ((MAX (source->width, source->height) + LAT_PROXY_SIDE - 1) / LAT_PROXY_SIDE,
             MIN (source->width, source->height));
  LatPicture *picture = lat_picture_new (source->width / factor, source->height / factor,
                                         source->has_alpha, source->space, error);

  if (picture)
    lat_parallel_for (picture->source.height, source->width, sample_row,
                      &(Sampling){ source, factor, picture });
  return picture;
}
