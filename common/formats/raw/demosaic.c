/* Ratio-corrected demosaicing, after Luis Sanz Rodriguez (RCD 2.3, 2017).  Each missing sample is a
 * blend of estimates along two directions, by how smooth the mosaic is along each.  It departs
 * from him in working on codes of the sRGB curve, where an error is as large as it looks.  */
#include "formats/raw/demosaic.h"

#include "base/parallel.h"

/* A tile's own sites, and those around them that it reads.  All are even.  */
#define TILE_WIDTH 232
#define TILE_HEIGHT 104
#define MARGIN 12
#define COLUMNS (TILE_WIDTH + 2 * MARGIN)
#define ROWS (TILE_HEIGHT + 2 * MARGIN)
#define HALF (COLUMNS / 2)
#define SPARE_ROWS 1 /* padding, so that loops may run over whole rows */

#define LEAST_GRADIENT 1e-5f
#define LEAST_ENERGY 1e-10f

/* A row holds its even columns and then its odd ones, so that sites of one colour lie side by side
 * and the loops vectorise.  A tile starts on a red site: blue ones have odd rows and columns.  */
typedef gfloat Sites[(ROWS + 2 * SPARE_ROWS) * COLUMNS];

typedef struct
{
  Sites mosaic, green;
  Sites opposite; /* blue at red sites, and red at blue ones */
  Sites smooth, energy[2], direction;
} Tile;

/* The site DY, DX away from the current one.  It needs the variables y (the row), odd (the column's
 * parity) and i (the index within that parity).  */
#define AT(plane, dy, dx)                                                                          \
  (plane)[(y + SPARE_ROWS + (dy)) * COLUMNS + ((odd + (dx)) & 1) * HALF + i + ((odd + (dx)) >> 1)]
#define EACH_SITE for (gint i = 0; i < HALF; i++)

/* Runs PASS on the green sites, or else on the red and blue ones, of all rows at least REACH from
 * the tile's edge.  */
#define ON_SITES(green, reach, pass)                                                               \
  for (gint y = (reach); y < ROWS - (reach); y++)                                                  \
    if ((y + (green)) % 2)                                                                         \
      pass (tile, y, 1);                                                                           \
    else                                                                                           \
      pass (tile, y, 0)

/* The squared response of a high-pass filter along DY, DX.  The filter does not respond to the
 * pattern of colour filters.  */
LAT_INLINE gfloat
energy_along (const gfloat *mosaic, gint y, gint odd, gint i, gint dy, gint dx)
{
  return lat_square (AT (mosaic, -3 * dy, -3 * dx) + AT (mosaic, 3 * dy, 3 * dx)
                     - AT (mosaic, -dy, -dx) - AT (mosaic, dy, dx)
                     - 3 * (AT (mosaic, -2 * dy, -2 * dx) + AT (mosaic, 2 * dy, 2 * dx))
                     + 6 * AT (mosaic, 0, 0));
}

LAT_INLINE void
measure_straight (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE
  {
    AT (tile->energy[0], 0, 0) = energy_along (tile->mosaic, y, odd, i, 1, 0);
    AT (tile->energy[1], 0, 0) = energy_along (tile->mosaic, y, odd, i, 0, 1);
  }
}

LAT_INLINE void
measure_diagonal (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE
  {
    AT (tile->energy[0], 0, 0) = energy_along (tile->mosaic, y, odd, i, 1, 1);
    AT (tile->energy[1], 0, 0) = energy_along (tile->mosaic, y, odd, i, 1, -1);
  }
}

/* RCD's directional discrimination: the share of the energy that lies along 1, FIRST_DX rather than
 * along SECOND_DY, SECOND_DX.  */
LAT_INLINE gfloat
direction_at (const Tile *tile, gint y, gint odd, gint i, gint first_dx, gint second_dy,
              gint second_dx)
{
  const gfloat first = AT (tile->energy[0], -1, -first_dx) + AT (tile->energy[0], 0, 0)
                       + AT (tile->energy[0], 1, first_dx) + LEAST_ENERGY,
               second = AT (tile->energy[1], -second_dy, -second_dx) + AT (tile->energy[1], 0, 0)
                        + AT (tile->energy[1], second_dy, second_dx) + LEAST_ENERGY;

  return first / (first + second);
}

LAT_INLINE void
direct_straight (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE AT (tile->direction, 0, 0) = direction_at (tile, y, odd, i, 0, 0, 1);
}

/* This overwrites the vertical and horizontal directions at red and blue sites, which are no longer
 * needed.  */
LAT_INLINE void
direct_diagonal (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE AT (tile->direction, 0, 0) = direction_at (tile, y, odd, i, 1, 1, -1);
}

/* The site's own direction, or the mean of its diagonal neighbours' if that is further from
 * 0.5.  */
LAT_INLINE gfloat
refined_direction (const Tile *tile, gint y, gint odd, gint i)
{
  const gfloat own = AT (tile->direction, 0, 0),
               around = 0.25f
                        * (AT (tile->direction, -1, -1) + AT (tile->direction, -1, 1)
                           + AT (tile->direction, 1, -1) + AT (tile->direction, 1, 1));

  return fabsf (own - 0.5f) < fabsf (around - 0.5f) ? around : own;
}

LAT_INLINE void
smooth_mosaic (Tile *restrict tile, gint y, gint odd)
{
  const gfloat *mosaic = tile->mosaic;

  EACH_SITE AT (tile->smooth, 0, 0)
      = AT (mosaic, 0, 0)
        + 0.5f * (AT (mosaic, -1, 0) + AT (mosaic, 1, 0) + AT (mosaic, 0, -1) + AT (mosaic, 0, 1))
        + 0.25f
              * (AT (mosaic, -1, -1) + AT (mosaic, -1, 1) + AT (mosaic, 1, -1) + AT (mosaic, 1, 1));
}

/* How rough the mosaic is toward DY, DX.  */
LAT_INLINE gfloat
gradient_toward (const gfloat *mosaic, gint y, gint odd, gint i, gint dy, gint dx)
{
  return LEAST_GRADIENT + fabsf (AT (mosaic, dy, dx) - AT (mosaic, -dy, -dx))
         + fabsf (AT (mosaic, 0, 0) - AT (mosaic, 2 * dy, 2 * dx))
         + fabsf (AT (mosaic, dy, dx) - AT (mosaic, 3 * dy, 3 * dx))
         + fabsf (AT (mosaic, 2 * dy, 2 * dx) - AT (mosaic, 4 * dy, 4 * dx));
}

/* Each green neighbour along DY, DX, corrected by the ratio of the smooth mosaic here and there. */
LAT_INLINE gfloat
green_along (const Tile *tile, gint y, gint odd, gint i, gint dy, gint dx)
{
  const gfloat here = AT (tile->smooth, 0, 0) + LEAST_GRADIENT,
               ahead = here + AT (tile->smooth, 2 * dy, 2 * dx),
               behind = here + AT (tile->smooth, -2 * dy, -2 * dx);
  const gfloat rough_ahead = gradient_toward (tile->mosaic, y, odd, i, dy, dx),
               rough_behind = gradient_toward (tile->mosaic, y, odd, i, -dy, -dx);

  return 2 * here
         * (rough_behind * AT (tile->mosaic, dy, dx) * behind
            + rough_ahead * AT (tile->mosaic, -dy, -dx) * ahead)
         / ((rough_ahead + rough_behind) * ahead * behind);
}

LAT_INLINE void
find_green (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE
  {
    AT (tile->green, 0, 0) = lat_min (lat_mix (green_along (tile, y, odd, i, 1, 0),
                                               green_along (tile, y, odd, i, 0, 1),
                                               refined_direction (tile, y, odd, i)),
                                      1);
  }
}

/* The difference between COLOUR and green, from the two neighbours along DY, DX.  */
LAT_INLINE gfloat
difference_along (const gfloat *colour, const gfloat *green, gint y, gint odd, gint i, gint dy,
                  gint dx)
{
  const gfloat across = LEAST_GRADIENT + fabsf (AT (colour, dy, dx) - AT (colour, -dy, -dx)),
               rough_ahead = across + fabsf (AT (colour, dy, dx) - AT (colour, 3 * dy, 3 * dx))
                             + fabsf (AT (green, 0, 0) - AT (green, 2 * dy, 2 * dx)),
               rough_behind = across + fabsf (AT (colour, -dy, -dx) - AT (colour, -3 * dy, -3 * dx))
                              + fabsf (AT (green, 0, 0) - AT (green, -2 * dy, -2 * dx));

  return (rough_behind * (AT (colour, dy, dx) - AT (green, dy, dx))
          + rough_ahead * (AT (colour, -dy, -dx) - AT (green, -dy, -dx)))
         / (rough_ahead + rough_behind);
}

/* Blue at red sites, and red at blue ones.  */
LAT_INLINE void
find_opposite (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE AT (tile->opposite, 0, 0)
      = AT (tile->green, 0, 0)
        + lat_mix (difference_along (tile->mosaic, tile->green, y, odd, i, 1, 1),
                   difference_along (tile->mosaic, tile->green, y, odd, i, 1, -1),
                   refined_direction (tile, y, odd, i));
}

/* At green sites, finds the colour of the row's other sites, and that of the column's.  The results
 * reuse the two planes of energy.  */
LAT_INLINE void
find_colours (Tile *restrict tile, gint y, gint odd)
{
  EACH_SITE
  {
    const gfloat direction = refined_direction (tile, y, odd, i), *green = tile->green;

    AT (tile->energy[0], 0, 0)
        = AT (green, 0, 0)
          + lat_mix (difference_along (tile->opposite, green, y, odd, i, 1, 0),
                     difference_along (tile->mosaic, green, y, odd, i, 0, 1), direction);
    AT (tile->energy[1], 0, 0)
        = AT (green, 0, 0)
          + lat_mix (difference_along (tile->mosaic, green, y, odd, i, 1, 0),
                     difference_along (tile->opposite, green, y, odd, i, 0, 1), direction);
  }
}

LAT_VECTORISED static void
interpolate (Tile *restrict tile)
{
  memcpy (tile->green, tile->mosaic, sizeof tile->green);
  ON_SITES (0, 3, measure_straight);
  ON_SITES (1, 3, measure_straight);
  ON_SITES (0, 4, direct_straight);
  ON_SITES (1, 4, direct_straight);
  ON_SITES (0, 1, smooth_mosaic);
  ON_SITES (0, 5, find_green);
  ON_SITES (0, 3, measure_diagonal);
  ON_SITES (0, 4, direct_diagonal);
  ON_SITES (0, 7, find_opposite);
  ON_SITES (1, 10, find_colours);
}

/* INDEX reflected about the first and last sites, which keeps the filters' pattern.  */
LAT_INLINE gint
reflect (gint index, gint size)
{
  const gint period = MAX (2 * size - 2, 1), folded = ABS (index) % period;

  return MIN (folded, period - folded);
}

/* Sets CODES to COUNT sites from X, Y, with their black taken off, balanced and encoded.  */
LAT_VECTORISED static void
read_sites (const LatBayer *bayer, gint x, gint y, gint count, gfloat *restrict codes)
{
  const gint row = reflect (y, bayer->height), from = CLAMP (-x, 0, count),
             to = CLAMP (bayer->width - x, from, count);
  const gfloat *pattern = bayer->blacks + (gsize) (row % bayer->black_rows) * bayer->black_columns;
  const gfloat *floats
      = (const gfloat *) bayer->samples + (bayer->floating ? row * bayer->pitch : 0);
  const guint16 *words = (const guint16 *) bayer->samples + row * bayer->pitch;
  const gfloat gains[] = { bayer->gains[bayer->colours[row & 1][x & 1]],
                           bayer->gains[bayer->colours[row & 1][~x & 1]] };
  const gboolean is_simple = bayer->black_columns <= 2 && !bayer->floating;
  const gfloat blacks[]
      = { pattern[(x & 1) % bayer->black_columns], pattern[(~x & 1) % bayer->black_columns] };

  for (gint i = from; is_simple && i < to; i++)
    codes[i] = (gfloat) words[x + i] - (i & 1 ? blacks[1] : blacks[0]);
  for (gint i = is_simple && from == 0 ? to : 0; i < count;
       i = is_simple && i + 1 == from ? to : i + 1)
    {
      const gint column = reflect (x + i, bayer->width);

      codes[i] = (bayer->floating ? floats[column] : (gfloat) words[column])
                 - pattern[column % bayer->black_columns];
    }
  for (gint i = 0; i < count; i++)
    codes[i] = lat_min (lat_encode (lat_max (codes[i] * (i & 1 ? gains[1] : gains[0]), 0)), 1);
}

typedef struct
{
  const LatBayer *bayer;
  LatFrame *frame;
  gint left, top;    /* of the frame on the mosaic */
  gint red_x, red_y; /* the red site at that corner or just before it */
} Job;

LAT_VECTORISED static void
load_tile (const Job *job, gint left, gint top, Tile *restrict tile)
{
  gfloat codes[COLUMNS];

  for (gint y = 0, odd = 0; y < ROWS; y++)
    {
      read_sites (job->bayer, left - MARGIN, top - MARGIN + y, COLUMNS, codes);
      EACH_SITE
      {
        AT (tile->mosaic, 0, 0) = codes[2 * i];
        AT (tile->mosaic, 0, 1) = codes[2 * i + 1];
      }
    }
}

LAT_VECTORISED static void
store_tile (const Job *job, gint left, gint top, const Tile *restrict tile)
{
  const gint from = MAX (left, job->left),
             count = MIN (left + TILE_WIDTH, job->left + job->frame->width) - from;
  gfloat codes[COLUMNS];

  for (gint row = MAX (top, job->top); row < MIN (top + TILE_HEIGHT, job->top + job->frame->height);
       row++)
    for (gint c = 0; c < 3; c++)
      {
        const gint y = row - top + MARGIN, odd = 0;
        const gboolean in_row = c == 2 * (y % 2); /* the row has sites of that colour */
        const gfloat *at_green = c == 1 ? tile->green : tile->energy[!in_row],
                     *elsewhere = c == 1   ? tile->green
                                  : in_row ? tile->mosaic
                                           : tile->opposite;
        const gfloat *evens = y % 2 ? at_green : elsewhere, *odds = y % 2 ? elsewhere : at_green;

        EACH_SITE
        {
          codes[2 * i] = lat_clamp (AT (evens, 0, 0), 0, 1);
          codes[2 * i + 1] = lat_clamp (AT (odds, 0, 1), 0, 1);
        }
        lat_frame_write (job->frame, c, from - job->left, row - job->top, count,
                         codes + MARGIN + from - left);
      }
}

static void
demosaic_band (gpointer data, gint band)
{
  const Job *job = data;
  const gint top = job->red_y + band * TILE_HEIGHT;
  g_autofree Tile *tile = g_new0 (Tile, 1);

  for (gint left = job->red_x; left < job->left + job->frame->width; left += TILE_WIDTH)
    {
      load_tile (job, left, top, tile);
      interpolate (tile);
      store_tile (job, left, top, tile);
    }
}

static Job
plan (const LatBayer *bayer, gint left, gint top, LatFrame *frame)
{
  Job job = { bayer, frame, left, top, left, top };

  for (gint k = 0; k < 4; k++)
    if (bayer->colours[k / 2][k % 2] == 0)
      {
        job.red_x = left - ((left ^ k) & 1);
        job.red_y = top - ((top ^ k / 2) & 1);
      }
  return job;
}

void
lat_demosaic (const LatBayer *bayer, gint left, gint top, LatFrame *frame)
{
  Job job = plan (bayer, left, top, frame);

  lat_parallel_for ((top + frame->height - job.red_y + TILE_HEIGHT - 1) / TILE_HEIGHT, LAT_HEAVY,
                    demosaic_band, &job);
}

LAT_VECTORISED static void
bin_row (gpointer data, gint y)
{
  const Job *job = data;
  gfloat rows[2][2 * LAT_SPAN], codes[3][LAT_SPAN];

  for (gint x = 0; x < job->frame->width; x += LAT_SPAN)
    {
      const gint count = MIN (job->frame->width - x, LAT_SPAN);

      for (gint k = 0; k < 2; k++)
        read_sites (job->bayer, job->red_x + 2 * x, job->red_y + 2 * y + k, 2 * count, rows[k]);
      for (gint i = 0; i < count; i++)
        {
          codes[0][i] = rows[0][2 * i];
          codes[1][i] = (rows[0][2 * i + 1] + rows[1][2 * i]) / 2;
          codes[2][i] = rows[1][2 * i + 1];
        }
      for (gint c = 0; c < 3; c++)
        lat_frame_write (job->frame, c, x, y, count, codes[c]);
    }
}

void
lat_demosaic_half (const LatBayer *bayer, gint left, gint top, LatFrame *frame)
{
  Job job = plan (bayer, left, top, frame);

  lat_parallel_for (frame->height, (gsize) 4 * frame->width, bin_row, &job);
}
