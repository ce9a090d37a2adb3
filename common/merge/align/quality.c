/* Measures whether a fitted homography can be trusted.  */
#include "merge/align/level.h"

#define VISIBLE_SLOPE 0.02f /* in stops a pixel, on the middle level */
#define BLOCKS_A_SIDE 6
#define CELLS_A_SIDE 16
#define EXACT_PIXELS 0.1

#define BLOCK_EDGE_SHARE 0.1 /* a block counts only with this share of edge pixels */
#define BLOCK_EDGES 30
#define BLOCK_AGREEMENT 0.7  /* and is matched if they agree so well */
#define STEEPEST_WEIGHT 0.04 /* limits the weight of one hard edge */
#define CLEARLY_BETTER 0.8   /* fitting bloom and noise gains less than this */
#define FORGIVEN 0.9         /* this share of a cell's offset in brightness is ignored */
#define DAMPING 0.01         /* keeps a cell from sliding along its edge */
#define FEWEST_POINTS 12     /* for a cell to vote */
#define VOTE_RATIO 1.3       /* a cell votes only if one choice fits this much better */
#define VOTE_MARGIN 0.04     /* pixels */

typedef struct
{
  gdouble n_pixels, n_edges, agreeing;
} Block;

LatMatchQuality
lat_measure_match (const LatLevel *level, const gdouble *h)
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
            || (level->hidden && lat_plane_row (level->hidden, y)[x] > LAT_HIDDEN))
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
      n_matched += block->n_edges > fmax (BLOCK_EDGE_SHARE * block->n_pixels, BLOCK_EDGES)
                   && block->agreeing > BLOCK_AGREEMENT * block->n_edges;
    }
  return (LatMatchQuality){
    lat_trace ("align.detail", fmin (n_detailed[0], n_detailed[1]) / fmax (all.n_pixels, 1)),
    all.n_edges, lat_trace ("align.agreement", all.agreeing / fmax (all.n_edges, 1)),
    lat_trace ("align.matched", n_matched / (BLOCKS_A_SIDE * BLOCKS_A_SIDE))
  };
}

gdouble
lat_displacement (const LatLevel *level, const gdouble *h)
{
  const gdouble warp[9] = { h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1 };
  gdouble squares = 0, total = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const LatPoint *point = &g_array_index (level->points, LatPoint, i);
      const gdouble weight = fmin (
          point->slope_x * point->slope_x + point->slope_y * point->slope_y, STEEPEST_WEIGHT);
      gdouble x, y;

      lat_warp_point (warp, point->x, point->y, &x, &y);
      squares += weight * (pow (x - point->x, 2) + pow (y - point->y, 2));
      total += weight;
    }
  return lat_trace ("align.moved", level->unit * sqrt (squares / fmax (total, 1e-12)));
}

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
  return with < CLEARLY_BETTER * without;
}

/* The sums for one Lucas-Kanade iteration on a shift.  The three terms are the two slopes and the
 * residual.  */
typedef struct
{
  gdouble count, sums[3], products[3][3];
} Cell;

static void
add_to_cell (Cell *cell, const LatLevel *level, const LatEquation *equation)
{
  const gdouble terms[] = { equation->factors[2] / level->unit, equation->factors[5] / level->unit,
                            equation->residual };

  cell->count++;
  for (gint a = 0; a < 3; a++)
    {
      cell->sums[a] += terms[a];
      for (gint b = 0; b < 3; b++)
        cell->products[a][b] += terms[a] * terms[b];
    }
}

/* Returns the shift, in pixels, that would best match the cell.  MISFIT gets the residual that no
 * shift explains, also in pixels.  */
static gdouble
offset_of (const Cell *cell, gdouble *misfit)
{
  gdouble m[3][3];

  for (gint a = 0; a < 3; a++)
    for (gint b = 0; b < 3; b++)
      m[a][b] = cell->products[a][b] - FORGIVEN * cell->sums[a] * cell->sums[b] / cell->count;

  const gdouble slopes = m[0][0] + m[1][1] + 1e-12, xx = m[0][0] + DAMPING * slopes,
                yy = m[1][1] + DAMPING * slopes;
  const gdouble explained
      = (yy * m[0][2] * m[0][2] - 2 * m[0][1] * m[0][2] * m[1][2] + xx * m[1][2] * m[1][2])
        / (xx * yy - m[0][1] * m[0][1]);
  *misfit = sqrt (fmax (m[2][2] - explained, 0) / slopes);
  return sqrt (fmax (explained, 0) / slopes);
}

gint
lat_count_still_cells (const LatLevel *level, const gdouble *h)
{
  const gdouble unmoved[LAT_N_UNKNOWNS] = { 1, 0, 0, 0, 1, 0, 0, 0, h[8], h[9] };
  g_autofree Cell (*cells)[2] = g_malloc0 (sizeof *cells * CELLS_A_SIDE * CELLS_A_SIDE);
  gint votes[2] = { 0 };

  for (guint i = 0; i < level->points->len; i++)
    {
      const LatPoint *point = &g_array_index (level->points, LatPoint, i);
      const gint column = (gint) ((point->x * level->unit + level->centre_x) * CELLS_A_SIDE
                                  / level->fixed->width),
                 row = (gint) ((point->y * level->unit + level->centre_y) * CELLS_A_SIDE
                               / level->fixed->height);
      LatEquation still, warped;

      if (lat_linearise (level, point, unmoved, &still) && lat_linearise (level, point, h, &warped))
        {
          add_to_cell (&cells[row * CELLS_A_SIDE + column][0], level, &still);
          add_to_cell (&cells[row * CELLS_A_SIDE + column][1], level, &warped);
        }
    }
  for (gint k = 0; k < CELLS_A_SIDE * CELLS_A_SIDE; k++)
    {
      gdouble misfits[2];

      if (cells[k][0].count < FEWEST_POINTS)
        continue;

      const gdouble offsets[]
          = { offset_of (&cells[k][0], &misfits[0]), offset_of (&cells[k][1], &misfits[1]) };
      for (gint moved = 0; moved < 2; moved++)
        votes[moved] += offsets[moved] < EXACT_PIXELS && misfits[moved] < 5 * EXACT_PIXELS
                        && hypot (offsets[!moved], misfits[!moved])
                               > VOTE_RATIO * hypot (offsets[moved], misfits[moved]) + VOTE_MARGIN;
    }
  return 10 * votes[0] >= votes[1] ? votes[0] : 0;
}
