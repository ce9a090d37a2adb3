/* Whether a fitted homography deserves belief.  */
#include "merge/align/level.h"

#define VISIBLE_SLOPE 0.02f /* in stops a pixel, on the middle level */
#define BLOCKS_A_SIDE 6
#define CELLS_A_SIDE 12

typedef struct
{
  gdouble n_pixels, n_edges, agreeing;
} Block;

LatVerdict
lat_judge (const LatLevel *level, const gdouble *h)
{
  const LatPlane *fixed = level->fixed, *moving = level->moving;
  const gdouble warp[9] = { h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1 };
  Block blocks[BLOCKS_A_SIDE * BLOCKS_A_SIDE] = { { 0 } }, all = { 0 };
  gdouble n_detailed[2] = { 0 }, n_matched = 0;

  for (gint y = 1; y + 1 < fixed->height; y++)
    for (gint x = 1; x + 1 < fixed->width; x++)
      {
        Block *block = &blocks[y * BLOCKS_A_SIDE / fixed->height * BLOCKS_A_SIDE
                               + x * BLOCKS_A_SIDE / fixed->width];
        gdouble to_x, to_y;

        lat_warp_point (warp, (x - level->centre_x) / level->unit,
                        (y - level->centre_y) / level->unit, &to_x, &to_y);

        const gfloat u = (gfloat) (to_x * level->unit + level->centre_x),
                     v = (gfloat) (to_y * level->unit + level->centre_y);
        const gfloat a[] = { lat_plane_at (fixed, x + 1, y) - lat_plane_at (fixed, x - 1, y),
                             lat_plane_at (fixed, x, y + 1) - lat_plane_at (fixed, x, y - 1) };
        const gfloat b[]
            = { lat_plane_sample (moving, u + 1, v) - lat_plane_sample (moving, u - 1, v),
                lat_plane_sample (moving, u, v + 1) - lat_plane_sample (moving, u, v - 1) };
        const gfloat length_a = sqrtf (a[0] * a[0] + a[1] * a[1]),
                     length_b = sqrtf (b[0] * b[0] + b[1] * b[1]);

        if (!(u >= 0 && v >= 0 && u <= (gfloat) moving->width - 1
              && v <= (gfloat) moving->height - 1)
            || (level->hidden && lat_plane_row (level->hidden, y)[x] > 0.01f))
          continue;
        block->n_pixels++;
        n_detailed[0] += length_a > 2 * VISIBLE_SLOPE;
        n_detailed[1] += length_b > 2 * VISIBLE_SLOPE;
        if (lat_min (length_a, length_b) > 2 * VISIBLE_SLOPE)
          {
            block->n_edges++;
            block->agreeing += (a[0] * b[0] + a[1] * b[1]) / (length_a * length_b);
          }
      }
  for (const Block *block = blocks; block < blocks + G_N_ELEMENTS (blocks); block++)
    {
      all.n_pixels += block->n_pixels;
      all.n_edges += block->n_edges;
      all.agreeing += block->agreeing;
      n_matched += block->n_edges > fmax (0.1 * block->n_pixels, 30)
                   && block->agreeing > 0.7 * block->n_edges;
    }
  return (LatVerdict){ fmin (n_detailed[0], n_detailed[1]) / fmax (all.n_pixels, 1), all.n_edges,
                       all.agreeing / fmax (all.n_edges, 1),
                       n_matched / (BLOCKS_A_SIDE * BLOCKS_A_SIDE) };
}

/* How many pixels the warp moves the picture's edges, as a root mean square.  */
gdouble
lat_displacement (const LatLevel *level, const gdouble *h)
{
  const gdouble warp[9] = { h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1 };
  gdouble squares = 0, total = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const LatPoint *point = &g_array_index (level->points, LatPoint, i);
      const gdouble weight
          = fmin (point->slope_x * point->slope_x + point->slope_y * point->slope_y, 0.04);
      gdouble x, y;

      lat_warp_point (warp, point->x, point->y, &x, &y);
      squares += weight * (pow (x - point->x, 2) + pow (y - point->y, 2));
      total += weight;
    }
  return level->unit * sqrt (squares / fmax (total, 1e-12));
}

/* Whether the edges match clearly better with the warp than without it.  Bloom and noise, which
 * differ between exposures, can always be fitted a little.  */
gboolean
lat_is_improvement (const LatLevel *level, const gdouble *h)
{
  const gdouble unmoved[LAT_N_UNKNOWNS] = { 1, 0, 0, 0, 1, 0, 0, 0, h[8], h[9] };
  gdouble with = 0, without = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const LatPoint *point = &g_array_index (level->points, LatPoint, i);
      LatEquation warped, still;

      if (lat_linearise (level, point, h, &warped) && lat_linearise (level, point, unmoved, &still))
        {
          const gfloat limit = hypotf (point->slope_x, point->slope_y);

          with += lat_square (lat_min (fabsf (warped.residual), limit));
          without += lat_square (lat_min (fabsf (still.residual), limit));
        }
    }
  return with < 0.8 * without;
}

/* Squared residuals, each cut off at one pixel's worth.  */
typedef struct
{
  gdouble warped, still, most;
  gint count;
} Cell;

/* Clouds and waves may fill most of a picture, and pull the warp along.  But in a hand-held frame
 * nothing lies exactly where it did: if a good part does, and the warp would move it, the camera
 * stood still.  */
gboolean
lat_stands_on_tripod (const LatLevel *level, const gdouble *h)
{
  const gdouble unmoved[LAT_N_UNKNOWNS] = { 1, 0, 0, 0, 1, 0, 0, 0, h[8], h[9] };
  Cell cells[CELLS_A_SIDE * CELLS_A_SIDE] = { { 0 } };
  gint n_detailed = 0, n_still = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const LatPoint *point = &g_array_index (level->points, LatPoint, i);
      const gint column = (gint) ((point->x * level->unit + level->centre_x) * CELLS_A_SIDE
                                  / level->fixed->width),
                 row = (gint) ((point->y * level->unit + level->centre_y) * CELLS_A_SIDE
                               / level->fixed->height);
      const gfloat limit = hypotf (point->slope_x, point->slope_y);
      Cell *cell = &cells[row * CELLS_A_SIDE + column];
      LatEquation warped, still;

      if (limit > VISIBLE_SLOPE && lat_linearise (level, point, h, &warped)
          && lat_linearise (level, point, unmoved, &still))
        {
          cell->warped += lat_square (lat_min (fabsf (warped.residual), limit));
          cell->still += lat_square (lat_min (fabsf (still.residual), limit));
          cell->most += lat_square (limit);
          cell->count++;
        }
    }
  for (const Cell *cell = cells; cell < cells + G_N_ELEMENTS (cells); cell++)
    if (cell->count >= 12)
      {
        n_detailed++;
        n_still += cell->still < 0.1 * cell->most && cell->still < 0.25 * cell->warped;
      }
  return n_still >= MAX (n_detailed / 8, 5);
}
