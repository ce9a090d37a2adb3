/* A source that is computed in tiles, because its pixels depend on their neighbours, but is read in
 * spans like any other.  Only a few rows of tiles are held at a time.  */
#pragma once

#include "image/picture.h"

/* A tile's row, with a margin at both ends, is exactly one span.  */
#define LAT_TILE_MARGIN 8
#define LAT_TILE_WIDTH (LAT_SPAN - 2 * LAT_TILE_MARGIN)
#define LAT_TILE_HEIGHT 128

typedef struct
{
  gint x, y, width, height;
  gfloat *planes[4]; /* red, green, blue and alpha, or NULL */
  gsize stride;      /* between their rows */
  gpointer scratch;  /* SCRATCH_BYTES of uninitialised working memory */
} LatTile;

typedef struct LatTiled LatTiled;

/* MAKE fills a tile's planes, on any thread.  SHAPE gives the size, alpha and space.  */
LatTiled *lat_tiled_new (const LatSource *shape, void (*make) (gconstpointer data, LatTile *tile),
                         gconstpointer data, gsize scratch_bytes);
void lat_tiled_free (LatTiled *tiled);
const LatSource *lat_tiled_source (const LatTiled *tiled);

/* Renders all of it into a new picture, which is quicker than reading spans.  PASSED, unless NULL,
 * is called now and then with DATA and a row above which all tiles are finished.  */
LatPicture *lat_tiled_render (LatTiled *tiled, void (*passed) (gconstpointer data, gint y),
                              gconstpointer data, GError **error);
