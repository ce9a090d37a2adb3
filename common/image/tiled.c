#include "image/tiled.h"

#include "base/parallel.h"

#define TILE_PIXELS ((gsize) LAT_TILE_WIDTH * LAT_TILE_HEIGHT)

/* Readers move down the picture together, so they rarely need more rows of tiles than this.  */
#define BANDS_HELD 2

#define TILES_A_THREAD 24 /* that are rendered before the threads wait for each other */

typedef enum
{
  EMPTY,
  MAKING,
  MADE
} State;

/* A row of tiles.  */
typedef struct
{
  gint index, n_readers;
  gfloat *pixels;
  State *states;
} Band;

struct LatTiled
{
  LatSource source;
  void (*make) (gconstpointer data, LatTile *tile);
  gconstpointer data;
  gsize scratch_bytes;
  gint n_columns, n_planes;

  GMutex lock;
  GCond progress;
  GQueue bands; /* the last used first */
  GQueue scratches;
};

static Band *
enter_band (LatTiled *tiled, gint index)
{
  GList *found = tiled->bands.head, *idle = NULL;

  for (; found && ((Band *) found->data)->index != index; found = found->next)
    if (((Band *) found->data)->n_readers == 0)
      idle = found;
  if (!found && idle && tiled->bands.length >= BANDS_HELD)
    {
      found = idle;
      memset (((Band *) found->data)->states, 0, tiled->n_columns * sizeof (State));
    }
  if (found)
    {
      g_queue_unlink (&tiled->bands, found);
      g_queue_push_head_link (&tiled->bands, found);
    }
  else
    {
      Band *fresh = g_new0 (Band, 1);

      fresh->pixels = g_new (gfloat, TILE_PIXELS * tiled->n_planes * tiled->n_columns);
      fresh->states = g_new0 (State, tiled->n_columns);
      g_queue_push_head (&tiled->bands, fresh);
    }

  Band *band = tiled->bands.head->data;
  band->index = index;
  band->n_readers++;
  return band;
}

static gfloat *
plane_of (const LatTiled *tiled, const Band *band, gint column, gint channel)
{
  return band->pixels + TILE_PIXELS * (column * tiled->n_planes + channel);
}

static LatTile
tile_at (const LatTiled *tiled, gint column, gint row)
{
  const gint x = column * LAT_TILE_WIDTH, y = row * LAT_TILE_HEIGHT;

  return (LatTile){ x,
                    y,
                    MIN (LAT_TILE_WIDTH, tiled->source.width - x),
                    MIN (LAT_TILE_HEIGHT, tiled->source.height - y),
                    { NULL },
                    LAT_TILE_WIDTH,
                    NULL };
}

/* Call this with the lock held.  It releases the lock while the tile is computed.  */
static void
fill_tile (LatTiled *tiled, LatTile *tile)
{
  tile->scratch = g_queue_pop_head (&tiled->scratches);
  g_mutex_unlock (&tiled->lock);
  if (!tile->scratch)
    tile->scratch = g_aligned_alloc (1, tiled->scratch_bytes, 64);
  tiled->make (tiled->data, tile);
  g_mutex_lock (&tiled->lock);
  g_queue_push_head (&tiled->scratches, tile->scratch);
}

static void
make_tile (LatTiled *tiled, Band *band, gint column)
{
  LatTile tile = tile_at (tiled, column, band->index);

  for (gint c = 0; c < tiled->n_planes; c++)
    tile.planes[c] = plane_of (tiled, band, column, c);
  band->states[column] = MAKING;
  fill_tile (tiled, &tile);
  band->states[column] = MADE;
  g_cond_broadcast (&tiled->progress);
}

/* While another thread makes the tile, this one makes those that will be wanted next.  */
static void
await_tile (LatTiled *tiled, Band *band, gint column)
{
  while (band->states[column] != MADE)
    {
      gint next = column;

      while (next < tiled->n_columns && band->states[next] != EMPTY)
        next++;
      if (next < tiled->n_columns)
        make_tile (tiled, band, next);
      else
        g_cond_wait (&tiled->progress, &tiled->lock);
    }
}

static void
read_tiled (const LatSource *source, LatSpan *span)
{
  LatTiled *tiled = (LatTiled *) source;
  const gint end = span->x + span->count, first = span->x / LAT_TILE_WIDTH,
             last = (end - 1) / LAT_TILE_WIDTH;

  g_mutex_lock (&tiled->lock);
  Band *band = enter_band (tiled, span->y / LAT_TILE_HEIGHT);
  for (gint column = first; column <= last; column++)
    await_tile (tiled, band, column);
  g_mutex_unlock (&tiled->lock);

  for (gint column = first; column <= last; column++)
    {
      const gint left = column * LAT_TILE_WIDTH, from = MAX (span->x, left),
                 to = MIN (end, left + LAT_TILE_WIDTH);

      for (gint c = 0; c < tiled->n_planes; c++)
        memcpy ((c < 3 ? span->rgb[c] : span->alpha) + (from - span->x),
                plane_of (tiled, band, column, c)
                    + (gsize) (span->y % LAT_TILE_HEIGHT) * LAT_TILE_WIDTH + (from - left),
                (to - from) * sizeof (gfloat));
    }
  g_mutex_lock (&tiled->lock);
  band->n_readers--;
  g_mutex_unlock (&tiled->lock);
}

LatTiled *
lat_tiled_new (const LatSource *shape, void (*make) (gconstpointer data, LatTile *tile),
               gconstpointer data, gsize scratch_bytes)
{
  LatTiled *tiled = g_new0 (LatTiled, 1);

  tiled->source = *shape;
  tiled->source.read = read_tiled;
  tiled->make = make;
  tiled->data = data;
  tiled->scratch_bytes = scratch_bytes;
  tiled->n_columns = (shape->width + LAT_TILE_WIDTH - 1) / LAT_TILE_WIDTH;
  tiled->n_planes = shape->has_alpha ? 4 : 3;
  g_mutex_init (&tiled->lock);
  g_cond_init (&tiled->progress);
  return tiled;
}

void
lat_tiled_free (LatTiled *tiled)
{
  for (Band *band; (band = g_queue_pop_head (&tiled->bands)); g_free (band))
    {
      g_free (band->pixels);
      g_free (band->states);
    }
  g_queue_clear_full (&tiled->scratches, g_aligned_free);
  g_mutex_clear (&tiled->lock);
  g_cond_clear (&tiled->progress);
  g_free (tiled);
}

const LatSource *
lat_tiled_source (const LatTiled *tiled)
{
  return &tiled->source;
}

typedef struct
{
  LatTiled *tiled;
  LatPicture *picture;
  gint first_band;
} Rendering;

static void
render_tile (gpointer data, gint index)
{
  const Rendering *job = data;
  LatTiled *tiled = job->tiled;
  LatTile tile
      = tile_at (tiled, index % tiled->n_columns, job->first_band + index / tiled->n_columns);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&tiled->lock);

  tile.stride = tiled->source.width;
  for (gint c = 0; c < tiled->n_planes; c++)
    tile.planes[c]
        = lat_plane_row (c < 3 ? job->picture->rgb[c] : job->picture->alpha, tile.y) + tile.x;
  fill_tile (tiled, &tile);
}

LatPicture *
lat_tiled_render (LatTiled *tiled, void (*passed) (gconstpointer data, gint y), gconstpointer data,
                  GError **error)
{
  const LatSource *shape = &tiled->source;
  const gint n_bands = (shape->height + LAT_TILE_HEIGHT - 1) / LAT_TILE_HEIGHT,
             at_once
             = passed ? TILES_A_THREAD * lat_thread_count () / tiled->n_columns + 1 : n_bands;
  Rendering job
      = { tiled,
          lat_picture_new (shape->width, shape->height, shape->has_alpha, shape->space, error), 0 };

  for (; job.picture && job.first_band < n_bands; job.first_band += at_once)
    {
      if (passed)
        passed (data, job.first_band * LAT_TILE_HEIGHT);
      lat_parallel_for (tiled->n_columns * MIN (at_once, n_bands - job.first_band), LAT_HEAVY,
                        render_tile, &job);
    }
  return job.picture;
}
