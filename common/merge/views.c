/* Single frames as the merge sees them.  */
#include "merge/stages.h"

LAT_VECTORISED void
lat_read_trust (const LatShot *shot, const LatSpan *span, gfloat *trust)
{
  gfloat level = 1;

  if (shot->trust && !lat_span_is_level (span, shot->trust, &level))
    lat_span_sample (span, shot->trust, FALSE, trust);
  else
    for (gint i = 0; i < span->count; i++)
      trust[i] = level;
}

void
lat_convert_colour (const LatMerge *merge, gint x, gint y, LatSpan *span)
{
  const LatFrame *reference = merge->shots[merge->reference].frame;
  gfloat weights[3];

  if (reference->has_shading)
    {
      gfloat gains[3][LAT_SPAN];

      lat_frame_shading (reference, x, y, span->count, gains);
      for (gint c = 0; c < 3; c++)
        for (gint i = 0; i < span->count; i++)
          span->rgb[c][i] *= gains[c][i];
    }
  if (!merge->has_matrix)
    return;
  lat_space_luminance (merge->source.space, weights);
  lat_span_transform (span, merge->matrix);
  lat_span_fit_gamut (span, weights, 0, G_MAXFLOAT);
}

LAT_VECTORISED static void
read_shot_view (const LatSource *source, LatSpan *span)
{
  const LatShotView *view = (const LatShotView *) source;
  gfloat trust[LAT_SPAN];
  LatSpan part;

  lat_place_span (view->merge, span->x + view->left, span->y + view->merge->top, span->count,
                  &part);
  lat_shot_read (view->merge, view->shot, &part);
  lat_read_trust (view->shot, &part, trust);
  for (gint i = 0; i < span->count; i++)
    {
      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_decode (part.rgb[c][i]) * view->shot->frame->unit;
      span->alpha[i] = part.alpha[i] * trust[i];
    }
  lat_convert_colour (view->merge, part.x, part.y, span);
}

LatShotView
lat_shot_view (const LatMerge *merge, const LatShot *shot)
{
  return (LatShotView){ { merge->source.width, merge->source.height, TRUE, merge->source.space,
                          read_shot_view },
                        merge,
                        shot,
                        merge->left };
}

LatShotView
lat_shot_wide_view (const LatMerge *merge, const LatShot *shot)
{
  LatShotView view = lat_shot_view (merge, shot);

  view.left -= lat_merge_fade (merge);
  view.source.width += 2 * lat_merge_fade (merge);
  return view;
}

LatPlane *
lat_merge_ghost_map (const LatMerge *merge)
{
  const gint step = merge->reduction;
  LatPlane *map = lat_plane_new_filled (MAX (merge->source.width / step, 1),
                                        MAX (merge->source.height / step, 1), 0);

  for (gint j = 0; j < merge->n_shots; j++)
    for (gint y = 0; merge->shots[j].trust && y < map->height; y++)
      for (gint x = 0; x < map->width; x++)
        {
          gfloat *doubt = lat_plane_row (map, y) + x;

          *doubt
              = lat_max (*doubt, 1
                                     - lat_plane_at (merge->shots[j].trust, x + merge->left / step,
                                                     y + merge->top / step));
        }
  return map;
}
