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
  gfloat *planes[4]; /* red, green, blue and alpha, or NULL */
  gsize stride;      /* between their rows */
  gpointer scratch;  /* as much as was asked for, holding anything */
} LatTile;

typedef struct LatTiled LatTiled;

/* MAKE fills a tile's planes, on any thread.  SHAPE gives the size, alpha and space.  */
LatTiled *lat_tiled_new (const LatSource *shape, void (*make) (gconstpointer data, LatTile *tile),
                         gconstpointer data, gsize scratch_bytes);
void lat_tiled_free (LatTiled *tiled);
const LatSource *lat_tiled_source (const LatTiled *tiled);

/* A new picture of all of it.  That is quicker than reading it in spans.  Now and then PASSED,
 * unless NULL, is called with DATA and a row above which all is done.  */
LatPicture *lat_tiled_render (LatTiled *tiled, void (*passed) (gconstpointer data, gint y),
                              gconstpointer data, GError **error);
