/* Kroeger, Timofte, Dai and Van Gool, "Fast Optical Flow using Dense Inverse Search", 2016.  Each
 * patch also tries its neighbours' answers, and a blur stands in for the variational refinement. */
#include "merge/align/registration.h"

#include "base/parallel.h"
#include "image/blur.h"
#include "image/pyramid.h"

#define PATCH 8
#define STRIDE (PATCH / 2)
#define REDUCTIONS 3
#define MOST_ITERATIONS 4
#define QUIET_STOPS 0.012f /* a residual that is not worth a search */
#define DAMPING 4e-3f

#define OFFSET_IGNORED 0.95f  /* the share of a patch's offset in brightness */
#define CLEARLY_BETTER 0.97f  /* so that noise does not move a patch */
#define EDGE_DAMPING 0.01f    /* keeps a patch from sliding along its edge */
#define LONGEST_UPDATE 1.5f   /* pixels; the linearisation holds no further */
#define SHORTEST_UPDATE 0.04f /* pixels */
#define OTHER_START 0.4f      /* pixels: a nearer start would end in the same place */

/* One row of a patch.  Sums run down the lanes, so every instruction set gives the same bits.  */
typedef gfloat Lanes
    __attribute__ ((vector_size (PATCH * sizeof (gfloat)), aligned (4), may_alias));

typedef struct
{
  const LatPlane *fixed, *moving;
  LatPlane *slopes[2];
  LatPlane *flow[2]; /* so far */
  LatPlane *sums[3]; /* of the patches' weighted answers, and of their weights */
  gint parity;       /* rows of patches overlap, so even and odd ones run in turn */
} Search;

typedef struct
{
  gfloat shift[2];
  gfloat cost, mean, pull[2];
  Lanes residuals[PATCH];
} Trial;

LAT_INLINE const Lanes *
lanes_at (const LatPlane *plane, gint x, gint y)
{
  return (const Lanes *) (lat_plane_row (plane, y) + x);
}

LAT_INLINE gfloat
total (const Lanes *lanes)
{
  return (((*lanes)[0] + (*lanes)[4]) + ((*lanes)[2] + (*lanes)[6]))
         + (((*lanes)[1] + (*lanes)[5]) + ((*lanes)[3] + (*lanes)[7]));
}

/* Sets TRIAL to the match between the fixed patch at X, Y and the moving picture, shifted by ACROSS
 * and DOWN.  */
LAT_INLINE void
try_shift (const Search *job, gint x, gint y, gfloat across, gfloat down, Trial *trial)
{
  const LatPlane *moving = job->moving;
  const gfloat u = lat_clamp ((gfloat) x + across, 0, (gfloat) (moving->width - PATCH)),
               v = lat_clamp ((gfloat) y + down, 0, (gfloat) (moving->height - PATCH));
  const gint left = MIN ((gint) u, moving->width - PATCH - 1),
             top = MIN ((gint) v, moving->height - PATCH - 1);
  const gfloat share_x = u - (gfloat) left, share_y = v - (gfloat) top;
  Lanes above = { 0 }, sum = { 0 }, squares = { 0 }, pull_x = { 0 }, pull_y = { 0 };

  for (gint row = -1; row < PATCH; row++)
    {
      const Lanes near = *lanes_at (moving, left, top + row + 1),
                  below = near + share_x * (*lanes_at (moving, left + 1, top + row + 1) - near);

      if (row >= 0)
        {
          const Lanes residual
              = above + share_y * (below - above) - *lanes_at (job->fixed, x, y + row);

          trial->residuals[row] = residual;
          sum += residual;
          squares += residual * residual;
          pull_x += residual * *lanes_at (job->slopes[0], x, y + row);
          pull_y += residual * *lanes_at (job->slopes[1], x, y + row);
        }
      above = below;
    }
  trial->shift[0] = u - (gfloat) x;
  trial->shift[1] = v - (gfloat) y;
  trial->mean = total (&sum) / (PATCH * PATCH);
  trial->cost = total (&squares) / (PATCH * PATCH) - OFFSET_IGNORED * lat_square (trial->mean);
  trial->pull[0] = total (&pull_x);
  trial->pull[1] = total (&pull_y);
}

LAT_INLINE gboolean
keep_if_better (const Search *job, gint x, gint y, gfloat across, gfloat down, Trial **best,
                Trial **spare)
{
  Trial *trial = *spare;

  try_shift (job, x, y, across, down, trial);
  if (!(trial->cost < CLEARLY_BETTER * (*best)->cost))
    return FALSE;
  *spare = *best;
  *best = trial;
  return TRUE;
}

/* Inverse compositional Gauss-Newton: every iteration uses the fixed patch's slopes.  */
LAT_INLINE void
descend (const Search *job, gint x, gint y, Trial **best, Trial **spare)
{
  Lanes sums[5] = { { 0 } };

  for (gint row = 0; row < PATCH; row++)
    {
      const Lanes across = *lanes_at (job->slopes[0], x, y + row),
                  down = *lanes_at (job->slopes[1], x, y + row);

      sums[0] += across;
      sums[1] += down;
      sums[2] += across * across;
      sums[3] += across * down;
      sums[4] += down * down;
    }

  const gfloat sum_x = total (&sums[0]), sum_y = total (&sums[1]),
               share = OFFSET_IGNORED / (PATCH * PATCH);
  const gfloat damping = DAMPING + EDGE_DAMPING * (total (&sums[2]) + total (&sums[4]));
  const gfloat xx = total (&sums[2]) - share * sum_x * sum_x + damping,
               xy = total (&sums[3]) - share * sum_x * sum_y,
               yy = total (&sums[4]) - share * sum_y * sum_y + damping,
               determinant = xx * yy - xy * xy;
  for (gint iteration = 0; iteration < MOST_ITERATIONS; iteration++)
    {
      const Trial *now = *best;
      const gfloat pull_x = now->pull[0] - OFFSET_IGNORED * now->mean * sum_x,
                   pull_y = now->pull[1] - OFFSET_IGNORED * now->mean * sum_y;
      const gfloat across
          = lat_clamp ((yy * pull_x - xy * pull_y) / determinant, -LONGEST_UPDATE, LONGEST_UPDATE),
          down
          = lat_clamp ((xx * pull_y - xy * pull_x) / determinant, -LONGEST_UPDATE, LONGEST_UPDATE);

      if (fabsf (across) + fabsf (down) < SHORTEST_UPDATE
          || !keep_if_better (job, x, y, now->shift[0] - across, now->shift[1] - down, best, spare))
        break;
    }
}

/* Adds the patch's shift to each of its pixels, with more weight where the residual is small.  */
LAT_INLINE void
cast_vote (const Search *job, gint x, gint y, const Trial *trial)
{
  for (gint row = 0; row < PATCH; row++)
    {
      const Lanes residual = trial->residuals[row] - 0.5f * trial->mean,
                  weight = 1 / (residual * residual + (0.5f * trial->cost + 1e-3f));

      *(Lanes *) (lat_plane_row (job->sums[0], y + row) + x) += weight * trial->shift[0];
      *(Lanes *) (lat_plane_row (job->sums[1], y + row) + x) += weight * trial->shift[1];
      *(Lanes *) (lat_plane_row (job->sums[2], y + row) + x) += weight;
    }
}

LAT_VECTORISED static void
search_row (gpointer data, gint index)
{
  static const gint sources[][2] = { { 0, 0 }, { PATCH, 0 }, { 0, -PATCH }, { 0, PATCH } };
  const Search *job = data;
  const gint y = (2 * index + job->parity) * STRIDE;
  gfloat previous[2] = { 0 };
  Trial trials[2], *best = trials, *spare = trials + 1;

  for (gint x = 0; y + PATCH <= job->fixed->height && x + PATCH <= job->fixed->width; x += STRIDE)
    {
      try_shift (job, x, y, 0, 0, best);
      if (best->cost > lat_square (QUIET_STOPS))
        {
          for (gint k = -1; k < (gint) G_N_ELEMENTS (sources); k++)
            {
              gfloat shift[2];

              for (gint axis = 0; axis < 2; axis++)
                shift[axis] = k < 0 ? previous[axis]
                                    : lat_plane_at (job->flow[axis], x + STRIDE + sources[k][0],
                                                    y + STRIDE + sources[k][1]);
              if (fabsf (shift[0] - best->shift[0]) + fabsf (shift[1] - best->shift[1])
                  > OTHER_START)
                keep_if_better (job, x, y, shift[0], shift[1], &best, &spare);
            }
          descend (job, x, y, &best, &spare);
        }
      memcpy (previous, best->shift, sizeof previous);
      cast_vote (job, x, y, best);
    }
}

static void
search_level (const LatPlane *fixed, const LatPlane *moving, LatPlane *flow[2])
{
  static const gfloat slope[] = { -0.5f, 0, 0.5f };
  Search job = { fixed,
                 moving,
                 { lat_convolve (fixed, slope, 1, 1, LAT_ACROSS),
                   lat_convolve (fixed, slope, 1, 1, LAT_DOWN) },
                 { flow[0], flow[1] },
                 { NULL },
                 0 };

  for (gint k = 0; k < 3; k++)
    job.sums[k] = lat_plane_new_filled (fixed->width, fixed->height, k < 2 ? 0 : 1e-6f);
  for (; job.parity < 2; job.parity++)
    lat_parallel_for (fixed->height / PATCH, (gsize) 4 * PATCH * fixed->width, search_row, &job);
  for (gint axis = 0; axis < 2; axis++)
    {
      LAT_EACH (i, fixed)
        job.sums[axis]->data[i] /= job.sums[2]->data[i];
      lat_plane_replace (&flow[axis], lat_box_blur (job.sums[axis], 1));
      lat_plane_free (job.sums[axis]);
      lat_plane_free (job.slopes[axis]);
    }
  lat_plane_free (job.sums[2]);
}

void
lat_optical_flow (const LatPlane *fixed_plane, const LatPlane *moving_plane, LatPlane *flow[2])
{
  const gint coarsest = CLAMP (
      (gint) log2 (MIN (fixed_plane->width, fixed_plane->height) / (3.0 * PATCH)), 0, REDUCTIONS);
  g_autoptr (LatPyramid) fixed = lat_pyramid_gaussian (lat_plane_copy (fixed_plane), coarsest),
                         moving = lat_pyramid_gaussian (lat_plane_copy (moving_plane), coarsest);

  flow[0] = flow[1] = NULL;
  for (gint k = coarsest; k >= 0; k--)
    {
      const LatPlane *level = fixed->level[k];

      for (gint axis = 0; axis < 2; axis++)
        {
          LatPlane *finer = lat_plane_new_filled (level->width, level->height, 0);

          if (flow[axis])
            lat_expand_onto (finer, flow[axis], 2);
          lat_plane_replace (&flow[axis], finer);
        }
      if (MIN (level->width, level->height) > PATCH)
        search_level (level, moving->level[k], flow);
    }
}
