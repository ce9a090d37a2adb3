#include "image/span.h"

/* Where a span lies on a map, in the map's pixels.  */
typedef struct
{
  const gfloat *above, *below;
  gfloat down, start, scale;
  gint first, count;
} Footprint;

static Footprint
footprint (const LatSpan *span, const LatPlane *map)
{
  const gdouble scale = (gdouble) map->width / span->width, start = (span->x + 0.5) * scale - 0.5;
  const gdouble y = CLAMP ((span->y + 0.5) * map->height / span->height - 0.5, 0, map->height - 1);
  const gint first = (gint) floor (start);

  return (Footprint){ lat_plane_row (map, (gint) y),
                      lat_plane_row (map, MIN ((gint) y + 1, map->height - 1)),
                      (gfloat) (y - floor (y)),
                      (gfloat) (start - first),
                      (gfloat) scale,
                      first,
                      (gint) (start - first + scale * (span->count - 1)) + 3 };
}

#define LANES 8
#define MOST_SCALE_IN_LANES 0.75f /* so that one vector of the map serves all lanes */

/* When a map is enlarged, neighbouring pixels read the same few entries of LINE, and shuffling
 * those is several times faster than fetching each.  Returns how many pixels were done.  */
LAT_INLINE gint
enlarge_in_lanes (const Footprint *on, const gfloat *line, gint count, gfloat *restrict out)
{
  gint i = 0;

#if __has_builtin(__builtin_shuffle)
  typedef gfloat Floats __attribute__ ((vector_size (4 * LANES)));
  typedef gint Indices __attribute__ ((vector_size (4 * LANES)));

  for (; i + LANES <= count && on->scale <= MOST_SCALE_IN_LANES; i += LANES)
    {
      const Floats position
          = on->start + on->scale * ((Floats){ 0, 1, 2, 3, 4, 5, 6, 7 } + (gfloat) i);
      const Indices index = __builtin_convertvector(position, Indices);
      Floats left, right;

      memcpy (&left, line + index[0], sizeof left);
      memcpy (&right, line + index[0] + 1, sizeof right);
      left = __builtin_shuffle (left, index - index[0]);
      right = __builtin_shuffle (right, index - index[0]);
      left += (right - left) * (position - __builtin_convertvector(index, Floats));
      memcpy (out + i, &left, sizeof left);
    }
#else
  (void) on, (void) line, (void) count, (void) out;
#endif
  return i;
}

LAT_VECTORISED void
lat_span_sample (const LatSpan *span, const LatPlane *map, gboolean wrap, gfloat *restrict out)
{
  const Footprint on = footprint (span, map);
  const gint count = span->count, width = map->width;

  if (width == span->width && map->height == span->height)
    {
      memcpy (out, lat_plane_row (map, span->y) + span->x, count * sizeof *out);
      return;
    }

  gfloat nearby[2 * LAT_SPAN];
  g_autofree gfloat *spilled = on.count > 2 * LAT_SPAN ? g_new (gfloat, on.count) : NULL;
  gfloat *restrict line = spilled ? spilled : nearby;
  const gint from = MAX (-on.first, 0), to = MIN (on.count, width - on.first);
  const gfloat left = lat_mix (on.above[0], on.below[0], on.down),
               right = lat_mix (on.above[width - 1], on.below[width - 1], on.down);

  for (gint i = 0; i < from; i++)
    line[i] = wrap ? right : left;
  for (gint i = from; i < to; i++)
    line[i] = lat_mix (on.above[on.first + i], on.below[on.first + i], on.down);
  for (gint i = to; i < on.count; i++)
    line[i] = wrap ? left : right;
  for (gint i = enlarge_in_lanes (&on, line, count, out); i < count; i++)
    {
      const gfloat position = on.start + on.scale * (gfloat) i;
      const gint index = (gint) position;

      out[i] = lat_mix (line[index], line[index + 1], position - (gfloat) index);
    }
}

gboolean
lat_span_is_constant (const LatSpan *span, const LatPlane *map, gfloat *value)
{
  const Footprint on = footprint (span, map);
  const gint from = MAX (on.first, 0), to = MIN (on.first + on.count, map->width);
  const gfloat level = on.above[from];
  gint n_different = 0;

  for (gint i = from; i < to; i++)
    n_different += (on.above[i] != level) | (on.below[i] != level);
  *value = level;
  return n_different == 0;
}

LAT_VECTORISED void
lat_span_luminance (const LatSpan *span, const gfloat weights[3], gfloat *restrict out)
{
  for (gint i = 0; i < span->count; i++)
    out[i] = weights[0] * span->rgb[0][i] + weights[1] * span->rgb[1][i]
             + weights[2] * span->rgb[2][i];
}

LAT_VECTORISED void
lat_span_transform (LatSpan *restrict span, const gfloat matrix[9])
{
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat r = span->rgb[0][i], g = span->rgb[1][i], b = span->rgb[2][i];

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = matrix[3 * c] * r + matrix[3 * c + 1] * g + matrix[3 * c + 2] * b;
    }
}

LAT_VECTORISED void
lat_span_scale (LatSpan *span, gfloat factor)
{
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] *= factor;
}

LAT_VECTORISED void
lat_span_fit_gamut (LatSpan *restrict span, const gfloat weights[3], gfloat low, gfloat high)
{
  for (gint i = 0; i < span->count; i++)
    {
      const gfloat r = span->rgb[0][i], g = span->rgb[1][i], b = span->rgb[2][i];
      const gfloat grey = lat_clamp (weights[0] * r + weights[1] * g + weights[2] * b, 0, high);
      const gfloat most = lat_max3 (r, g, b), least = lat_min3 (r, g, b);
      const gfloat under_top = (high - grey) / lat_max (most - grey, LAT_TINY),
                   over_bottom = (grey - low) / lat_max (grey - least, LAT_TINY);
      const gfloat kept = lat_min (most > high ? under_top : 1, least < low ? over_bottom : 1);

      for (gint c = 0; c < 3; c++)
        span->rgb[c][i] = lat_clamp (kept * span->rgb[c][i] + (1 - kept) * grey, low, high);
    }
}
