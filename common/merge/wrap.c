/* 360 panoramas.  Their frames are lengthened with columns from the other end, and the two copies
 * of the join that result are faded into one.  */
#include "merge/stages.h"

#define OVERLAP_SHARE 8

gboolean
lat_wrap_frames (LatMerge *merge, GError **error)
{
  gint n_tagged = 0;

  for (gint j = 0; j < merge->n_shots; j++)
    n_tagged += merge->shots[j].frame->tags.wraps;
  if (!lat_merge_options (merge)->wrap && 2 * n_tagged < merge->n_shots)
    return TRUE;
  merge->overlap = merge->shots[0].frame->width / OVERLAP_SHARE;
  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatFrame *longer = lat_frame_wrapped (merge->shots[j].frame, merge->overlap, error);

      if (!longer)
        return FALSE;
      lat_frame_unref (merge->shots[j].frame);
      merge->shots[j].frame = longer;
    }
  return TRUE;
}

/* Blends SPAN, as far as it lies within FADE of an edge, with what WIDE has SHIFT columns away.  */
static void
fade_edge (const LatSource *wide, gint fade, gint shift, LatSpan *span)
{
  const gint width = ABS (shift), from = MAX (span->x, shift > 0 ? 0 : width - fade),
             to = MIN (span->x + span->count, shift > 0 ? fade : width);
  LatSpan twin;

  if (from >= to)
    return;
  lat_source_read (wide, &twin, fade + from + shift, span->y, fade + to + shift);
  for (gint x = from; x < to; x++)
    {
      const gfloat inward = shift > 0 ? (gfloat) x + 0.5f : (gfloat) (width - x) - 0.5f,
                   own = lat_smoothstep ((gfloat) -fade, (gfloat) fade, inward);

      for (gint c = 0; c < 3; c++)
        span->rgb[c][x - span->x] = lat_mix (twin.rgb[c][x - from], span->rgb[c][x - span->x], own);
    }
}

void
lat_read_result (const LatSource *source, LatSpan *span)
{
  const LatMerge *merge = (const LatMerge *) source;
  const LatSource *wide
      = merge->fused ? &merge->fused->source : lat_tiled_source (merge->assembled);
  const gint fade = lat_merge_fade (merge);

  span->x += fade;
  wide->read (wide, span);
  span->x -= fade;
  fade_edge (wide, fade, source->width, span);
  fade_edge (wide, fade, -source->width, span);
}
