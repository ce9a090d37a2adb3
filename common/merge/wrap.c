#include "merge/wrap.h"

#define OVERLAP_SHARE 8

gboolean
lat_wrap_frames (LatShot *shots, gint n_shots, gboolean wanted, gint *overlap, GError **error)
{
  gint n_tagged = 0;

  for (gint j = 0; j < n_shots; j++)
    n_tagged += shots[j].frame->tags.wraps;
  *overlap = wanted || 2 * n_tagged >= n_shots ? shots->frame->width / OVERLAP_SHARE : 0;
  for (gint j = 0; *overlap > 0 && j < n_shots; j++)
    if (!lat_shot_replace_frame (&shots[j], lat_frame_wrapped (shots[j].frame, *overlap, error)))
      return FALSE;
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
lat_read_across_join (const LatSource *wide, gint width, LatSpan *span)
{
  const gint fade = (wide->width - width) / 2;

  span->x += fade;
  wide->read (wide, span);
  span->x -= fade;
  fade_edge (wide, fade, width, span);
  fade_edge (wide, fade, -width, span);
}
