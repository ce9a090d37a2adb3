/* Rendering the result: each tile is blended with its margins, denoised, and given its colours.  */
#include "merge/blend.h"
#include "merge/noise/denoise.h"

/* Noise below this share of the light is not seen, and is left alone.  */
#define CLEAN_NOISE 0.006f
#define FAINT_CHANNEL 0.4f /* of the lightness */

/* Stores SPAN, which may lack columns at either end, as row Y.  Returns whether it is noisy.  */
LAT_VECTORISED static gboolean
store_row (const LatSpan *span, const gfloat *restrict variance, gfloat strength, gint lead, gint y,
           LatGrain *grain)
{
  gfloat *restrict lightness = grain->channels[0][y] + LAT_GRAIN_PAD + lead,
                   *restrict red = grain->channels[1][y] + LAT_GRAIN_PAD + lead,
                   *restrict blue = grain->channels[2][y] + LAT_GRAIN_PAD + lead,
                   *restrict noise = grain->variance[y] + LAT_GRAIN_PAD + lead;
  const gint count = span->count;
  gint n_noisy = 0;

  for (gint i = 0; i < count; i++)
    {
      lightness[i] = (span->rgb[0][i] + 2 * span->rgb[1][i] + span->rgb[2][i]) / 4;
      red[i] = span->rgb[0][i] - span->rgb[1][i];
      blue[i] = span->rgb[2][i] - span->rgb[1][i];
    }
  for (gint i = 0; i < count; i++)
    {
      noise[i] = strength * lat_max (variance[i] - lat_square (CLEAN_NOISE * lightness[i]), 0);
      n_noisy += noise[i] > 0;
    }
  for (gint c = 0; c < 4; c++)
    {
      gfloat *row = (c < 3 ? grain->channels[c][y] : grain->variance[y]) + LAT_GRAIN_PAD;

      for (gint i = 0; i < lead; i++)
        row[i] = row[lead];
      for (gint i = lead + count; i < grain->width; i++)
        row[i] = row[i - 1];
    }
  return n_noisy > 0;
}

/* TILE's row Y holds the blend as it was, and is given the result.  */
LAT_VECTORISED static void
finish_row (const LatMerge *merge, const LatGrain *grain, gint y, LatTile *tile)
{
  const gint start = LAT_GRAIN_PAD + LAT_TILE_MARGIN, row = LAT_TILE_MARGIN + y;
  const gfloat *restrict lightness = grain->channels[0][row] + start,
                         *restrict red = grain->channels[1][row] + start,
                         *restrict blue = grain->channels[2][row] + start;
  const gfloat gain = merge->gain;
  const gsize first = (gsize) y * LAT_TILE_WIDTH;
  const gfloat *const noisy[]
      = { tile->planes[0] + first, tile->planes[1] + first, tile->planes[2] + first };
  const gint count = tile->width;
  LatSpan span;

  for (gint i = 0; i < count; i++)
    {
      const gfloat green = lightness[i] - (red[i] + blue[i]) / 4,
                   clean[] = { green + red[i], green, green + blue[i] },
                   of_lightness = 1 / lat_max (FAINT_CHANNEL * lightness[i], LAT_TINY);

      /* A channel that a strong colour all but lacks would only gain the others' noise.  */
      for (gint c = 0; c < 3; c++)
        span.rgb[c][i] = gain
                         * lat_mix (noisy[c][i], clean[c],
                                    lat_square (lat_clamp (clean[c] * of_lightness, 0, 1)));
    }
  span.count = count;
  lat_convert_colour (merge, merge->left - lat_merge_fade (merge) + tile->x,
                      merge->top + tile->y + y, &span);
  for (gint c = 0; c < 3; c++)
    memcpy (tile->planes[c] + first, span.rgb[c], count * sizeof (gfloat));
}

static void
make_tile (gconstpointer data, LatTile *tile)
{
  const LatMerge *merge = data;
  const gint fade = lat_merge_fade (merge), origin = merge->left - fade;
  const gint left = tile->x - LAT_TILE_MARGIN, from = MAX (left, 0),
             to = MIN (tile->x + tile->width + LAT_TILE_MARGIN, merge->source.width + 2 * fade);
  const gfloat strength = merge->n_shots > 1 ? 2 * (gfloat) lat_merge_options (merge)->denoise : 0;
  g_autoptr (LatBlender) blender = lat_blender_new (merge);
  LatGrain *grain = tile->scratch;
  gfloat variance[LAT_SPAN];
  gboolean noisy = FALSE;
  LatSpan span;

  grain->width = tile->width + 2 * LAT_TILE_MARGIN;
  grain->height = tile->height + 2 * LAT_TILE_MARGIN;
  for (gint row = 0; row < grain->height; row++)
    {
      const gint inside = row - LAT_TILE_MARGIN,
                 y = merge->top + CLAMP (tile->y + inside, 0, merge->source.height - 1);

      if (row == 0 || y != span.y)
        {
          lat_place_span (merge, origin + from, y, to - from, &span);
          lat_blend_row (blender, &span, variance);
        }
      noisy |= store_row (&span, variance, strength, from - left, row, grain);
      for (gint c = 0; c < 4 && tile->planes[c] && inside >= 0 && inside < tile->height; c++)
        memcpy (tile->planes[c] + (gsize) inside * LAT_TILE_WIDTH,
                (c < 3 ? span.rgb[c] : span.alpha) + (tile->x - from),
                tile->width * sizeof (gfloat));
    }
  if (noisy)
    lat_denoise (grain, &merge->noise);
  for (gint y = 0; y < tile->height; y++)
    finish_row (merge, grain, y, tile);
}

void
lat_assemble (LatMerge *merge)
{
  LatSource shape = merge->source;

  shape.width += 2 * lat_merge_fade (merge);
  merge->assembled = lat_tiled_new (&shape, make_tile, merge, sizeof (LatGrain));
}
