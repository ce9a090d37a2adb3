/* A picture that is made in tiles, because its pixels depend on their neighbours, and is read in
 * spans like any other.  Only a few rows of tiles are held at a time.  */
#pragma once

#include "image/picture.h"

/* With a margin all round, a tile's rows are spans.  */
#define LAT_TILE_MARGIN 8
#define LAT_TILE_WIDTH (LAT_SPAN - 2 * LAT_TILE_MARGIN)
#define LAT_TILE_HEIGHT 128

typedef struct
{
  gint x, y, width, height;
  gfloat *planes[4]; /* red, green, blue and alpha, with rows of LAT_TILE_WIDTH */
  gpointer scratch;  /* as much as was asked for, holding anything */
} LatTile;

typedef struct LatTiled LatTiled;

/* MAKE fills a tile's planes, on any thread.  SHAPE gives the size, alpha and space.  */
LatTiled *lat_tiled_new (const LatSource *shape, void (*make) (gconstpointer data, LatTile *tile),
                         gconstpointer data, gsize scratch_bytes);
void lat_tiled_free (LatTiled *tiled);
const LatSource *lat_tiled_source (const LatTiled *tiled);
