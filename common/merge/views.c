#include "merge/views.h"

#include "merge/align/warp.h"

LAT_VECTORISED void
lat_read_ghost_mask (const LatShot *shot, const LatSpan *span, gfloat *mask)
{
  gfloat level = 1;

  if (shot->ghost_mask && !lat_span_is_constant (span, shot->ghost_mask, &level))
    lat_span_sample (span, shot->ghost_mask, FALSE, mask);
  else
    for (gint i = 0; i < span->count; i++)
      mask[i] = level;
}

LAT_VECTORISED static void
read_shot_view (const LatSource *source, LatSpan *span)
{
  const LatShotView *view = (const LatShotView *) source;
  gfloat mask[LAT_SPAN];
  LatSpan part;

  lat_place_span (view->shot, span->x + view->canvas->left, span->y + view->canvas->top,
                  span->count, &part);
  lat_shot_read (view->shot, &part);
  lat_read_ghost_mask (view->shot, &part, mask);
  for (gint i = 0; i < span->count; i++)
    {
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_decode (part.rgb[c][i]) * view->shot->frame->unit;
      span->alpha[i] = part.alpha[i] * mask[i];
    }
  lat_canvas_convert (view->canvas, part.x, part.y, span);
}

LatShotView
lat_shot_view (const LatCanvas *canvas, const LatShot *shot)
{
  return (LatShotView){ { canvas->width, canvas->height, TRUE, canvas->space, read_shot_view },
                        canvas,
                        shot };
}

LatPlane *
lat_ghost_map (const LatCanvas *canvas, const LatShot *shots, gint n_shots)
{
  const gint reduction = shots->reduction;
  LatPlane *map = lat_plane_new_filled (MAX (canvas->width / reduction, 1),
                                        MAX (canvas->height / reduction, 1), 0);

  for (gint j = 0; j < n_shots; j++)
    for (gint y = 0; shots[j].ghost_mask && y < map->height; y++)
      for (gint x = 0; x < map->width; x++)
        {
          gfloat *masked = lat_plane_row (map, y) + x;

          *masked = lat_max (*masked,
                             1
                                 - lat_plane_at (shots[j].ghost_mask, x + canvas->left / reduction,
                                                 y + canvas->top / reduction));
        }
  return map;
}
