#include "merge/assemble.h"
#include "merge/noise/denoise.h"

/* Noise below this share of the light is not seen, and is left alone.  */
#define CLEAN_NOISE 0.006f
#define FAINT_CHANNEL 0.4f /* of the lightness */

/* Stores SPAN as row Y of the tile to be denoised, starting at column LEAD, and repeats its end
 * pixels to fill the row.  Returns whether the row has any noise to remove.  */
LAT_VECTORISED static gboolean
store_row (const LatSpan *span, const gfloat *restrict variance, gfloat strength, gint lead, gint y,
           LatDenoiseTile *padded)
{
  gfloat *restrict lightness = padded->channels[0][y] + LAT_DENOISE_PAD + lead,
                   *restrict red = padded->channels[1][y] + LAT_DENOISE_PAD + lead,
                   *restrict blue = padded->channels[2][y] + LAT_DENOISE_PAD + lead,
                   *restrict noise = padded->variance[y] + LAT_DENOISE_PAD + lead;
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
      gfloat *row = (c < 3 ? padded->channels[c][y] : padded->variance[y]) + LAT_DENOISE_PAD;

      for (gint i = 0; i < lead; i++)
        row[i] = row[lead];
      for (gint i = lead + count; i < padded->width; i++)
        row[i] = row[i - 1];
    }
  return n_noisy > 0;
}

/* Replaces row Y of TILE, which holds the noisy blend, with the finished pixels.  */
LAT_VECTORISED static void
finish_row (const LatAssembly *assembly, const LatDenoiseTile *padded, gint y, LatTile *tile)
{
  const gint start = LAT_DENOISE_PAD + LAT_TILE_MARGIN, row = LAT_TILE_MARGIN + y;
  const gfloat *restrict lightness = padded->channels[0][row] + start,
                         *restrict red = padded->channels[1][row] + start,
                         *restrict blue = padded->channels[2][row] + start;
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

      /* Keep the original of a channel that a saturated colour nearly lacks.  Denoising would only
       * leak the other channels' noise into it.  */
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
  LatDenoiseTile *padded = tile->scratch;
  gfloat variance[LAT_SPAN];
  gboolean noisy = FALSE;
  LatSpan span;

  padded->width = tile->width + 2 * LAT_TILE_MARGIN;
  padded->height = tile->height + 2 * LAT_TILE_MARGIN;
  for (gint row = 0; row < padded->height; row++)
    {
      const gint inside = row - LAT_TILE_MARGIN,
                 y = canvas->top + CLAMP (tile->y + inside, 0, canvas->height - 1);

      if (row == 0 || y != span.y)
        lat_blend_row (blender, canvas->left + from, y, to - from, &span, variance);
      noisy |= store_row (&span, variance, 2 * assembly->denoise, from - left, row, padded);
      for (gint c = 0; c < 4 && tile->planes[c] && inside >= 0 && inside < tile->height; c++)
        memcpy (tile->planes[c] + (gsize) inside * tile->stride,
                (c < 3 ? span.rgb[c] : span.alpha) + (tile->x - from),
                tile->width * sizeof (gfloat));
    }
  if (noisy)
    lat_denoise (padded, &assembly->spectrum);
  for (gint y = 0; y < tile->height; y++)
    finish_row (assembly, padded, y, tile);
}

LatTiled *
lat_assemble (const LatAssembly *assembly)
{
  const LatCanvas *canvas = &assembly->canvas;

  return lat_tiled_new (
      &(LatSource){ canvas->width, canvas->height, canvas->has_alpha, canvas->space, NULL },
      make_tile, assembly, sizeof (LatDenoiseTile));
}
