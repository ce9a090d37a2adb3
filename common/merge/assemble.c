#include "merge/assemble.h"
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
finish_row (const LatAssembly *assembly, const LatGrain *grain, gint y, LatTile *tile)
{
  const gint start = LAT_GRAIN_PAD + LAT_TILE_MARGIN, row = LAT_TILE_MARGIN + y;
  const gfloat *restrict lightness = grain->channels[0][row] + start,
                         *restrict red = grain->channels[1][row] + start,
                         *restrict blue = grain->channels[2][row] + start;
  const gfloat gain = assembly->gain;
  const gsize first = (gsize) y * tile->stride;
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
  lat_canvas_convert (&assembly->canvas, assembly->canvas.left + tile->x,
                      assembly->canvas.top + tile->y + y, &span);
  for (gint c = 0; c < 3; c++)
    memcpy (tile->planes[c] + first, span.rgb[c], count * sizeof (gfloat));
}

static void
make_tile (gconstpointer data, LatTile *tile)
{
  const LatAssembly *assembly = data;
  const LatCanvas *canvas = &assembly->canvas;
  const gint left = tile->x - LAT_TILE_MARGIN, from = MAX (left, 0),
             to = MIN (tile->x + tile->width + LAT_TILE_MARGIN, canvas->width);

  g_autoptr (LatBlender) blender = lat_blender_new (assembly->blend);
  LatGrain *grain = tile->scratch;
  gfloat variance[LAT_SPAN];
  gboolean noisy = FALSE;
  LatSpan span;

  grain->width = tile->width + 2 * LAT_TILE_MARGIN;
  grain->height = tile->height + 2 * LAT_TILE_MARGIN;
  for (gint row = 0; row < grain->height; row++)
    {
      const gint inside = row - LAT_TILE_MARGIN,
                 y = canvas->top + CLAMP (tile->y + inside, 0, canvas->height - 1);

      if (row == 0 || y != span.y)
        lat_blend_row (blender, canvas->left + from, y, to - from, &span, variance);
      noisy |= store_row (&span, variance, 2 * assembly->denoise, from - left, row, grain);
      for (gint c = 0; c < 4 && tile->planes[c] && inside >= 0 && inside < tile->height; c++)
        memcpy (tile->planes[c] + (gsize) inside * tile->stride,
                (c < 3 ? span.rgb[c] : span.alpha) + (tile->x - from),
                tile->width * sizeof (gfloat));
    }
  if (noisy)
    lat_denoise (grain, &assembly->spectrum);
  for (gint y = 0; y < tile->height; y++)
    finish_row (assembly, grain, y, tile);
}

LatTiled *
lat_assemble (const LatAssembly *assembly)
{
  const LatCanvas *canvas = &assembly->canvas;

  return lat_tiled_new (
      &(LatSource){ canvas->width, canvas->height, canvas->has_alpha, canvas->space, NULL },
      make_tile, assembly, sizeof (LatGrain));
}
