/* Direct alignment by Gauss-Newton steps on a pyramid, after Lucas and Kanade, 1981, with the
 * averaged gradients of Benhimane and Malis, 2004.  Coordinates are centred, and 1 is half the
 * long side, so one set of unknowns serves every level.  */
#include "merge/align/registration.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/pyramid.h"

#define N_UNKNOWNS 10 /* eight of the warp; then a gain and an offset, for an inexact response */
#define COARSEST_SIDE 80
#define GRID_CELLS 128
#define MOST_STEPS 20
#define STILL_PIXELS 0.12
#define DOUBTFUL_PIXELS 5
#define VISIBLE_SLOPE 0.02f /* in stops a pixel, on the middle level */

typedef struct
{
  gfloat x, y, value, slope_x, slope_y;
} Point;

typedef struct
{
  const LatPlane *fixed, *moving, *hidden;
  gdouble unit, centre_x, centre_y; /* in this level's pixels */
  GArray *points;
} Level;

typedef struct
{
  gdouble factors[N_UNKNOWNS];
  gfloat residual, slope;
} Equation;

/* The steepest place in each cell of a grid.  */
static GArray *
pick_points (const Level *level)
{
  const LatPlane *plane = level->fixed;
  const gint cell = MAX (MAX (plane->width, plane->height) / GRID_CELLS, 1),
             stride = cell > 6 ? 2 : 1;
  GArray *points = g_array_new (FALSE, FALSE, sizeof (Point));

  for (gint top = 1; top + cell < plane->height; top += cell)
    for (gint left = 1; left + cell < plane->width; left += cell)
      {
        Point best = { 0 };
        gfloat steepest = 1e-8f;

        for (gint y = top; y < top + cell; y += stride)
          for (gint x = left; x < left + cell; x += stride)
            {
              const gfloat *at = lat_plane_row (plane, y) + x;
              const gfloat across = (at[1] - at[-1]) / 2,
                           down = (at[plane->width] - at[-plane->width]) / 2;

              if (across * across + down * down > steepest
                  && !(level->hidden && lat_plane_row (level->hidden, y)[x] > 0.01f))
                {
                  steepest = across * across + down * down;
                  best = (Point){ (gfloat) ((x - level->centre_x) / level->unit),
                                  (gfloat) ((y - level->centre_y) / level->unit), *at, across,
                                  down };
                }
            }
        if (steepest > 1e-8f)
          g_array_append_val (points, best);
      }
  return points;
}

static gboolean
linearise (const Level *level, const Point *point, const gdouble *h, Equation *equation)
{
  const LatPlane *moving = level->moving;
  const gdouble x = point->x, y = point->y, near = 1 / (h[6] * x + h[7] * y + 1);
  const gdouble to_x = (h[0] * x + h[1] * y + h[2]) * near,
                to_y = (h[3] * x + h[4] * y + h[5]) * near;
  const gfloat u = (gfloat) (to_x * level->unit + level->centre_x),
               v = (gfloat) (to_y * level->unit + level->centre_y);

  if (!(u >= 1 && v >= 1 && u <= (gfloat) moving->width - 2 && v <= (gfloat) moving->height - 2)
      || (level->hidden && lat_plane_sample (level->hidden, u, v) > 0.01f))
    return FALSE;

  const gfloat across
      = (lat_plane_sample (moving, u + 1, v) - lat_plane_sample (moving, u - 1, v)) / 4
        + point->slope_x / 2;
  const gfloat down
      = (lat_plane_sample (moving, u, v + 1) - lat_plane_sample (moving, u, v - 1)) / 4
        + point->slope_y / 2;
  const gdouble gx = across * level->unit * near, gy = down * level->unit * near,
                s = -(gx * to_x + gy * to_y);

  *equation
      = (Equation){ { gx * x, gx * y, gx, gy * x, gy * y, gy, s * x, s * y, -point->value, -1 },
                    (gfloat) (lat_plane_sample (moving, u, v) - h[8] * point->value - h[9]),
                    sqrtf (across * across + down * down) };
  return TRUE;
}

/* What a hand does to a camera: it turns a little, and hardly shears or zooms.  This decides only
 * where the picture cannot, as when all its detail is in one spot.  */
static void
add_expectations (LatSystem *system, const gdouble *h)
{
  static const struct
  {
    gint unknowns[2];
    gdouble factors[2], expected, spread;
  } priors[] = {
    { { 0, 4 }, { 1, -1 }, 0, 0.003 }, { { 1, 3 }, { 1, 1 }, 0, 0.003 },
    { { 0, 4 }, { 1, 1 }, 2, 0.02 },   { { 1, 3 }, { 1, -1 }, 0, 0.1 },
    { { 6, 7 }, { 1, 0 }, 0, 0.02 },   { { 7, 6 }, { 1, 0 }, 0, 0.02 },
    { { 8, 9 }, { 1, 0 }, 1, 0.3 },
  };
  const gdouble points_that_err_together = 10;

  for (gsize i = 0; i < G_N_ELEMENTS (priors); i++)
    {
      const gdouble now = priors[i].factors[0] * h[priors[i].unknowns[0]]
                          + priors[i].factors[1] * h[priors[i].unknowns[1]];

      lat_system_add (system, 2, priors[i].unknowns, priors[i].factors, priors[i].expected - now,
                      points_that_err_together / pow (priors[i].spread, 2));
    }
}

/* Returns about how many pixels the step moved the corners, or 0 if none could be taken.  */
static gdouble
take_step (const Level *level, gdouble *h)
{
  g_autofree Equation *equations = g_new (Equation, level->points->len + 1);
  g_autofree gfloat *sizes = g_new (gfloat, level->points->len + 1);
  g_autoptr (LatSystem) system = lat_system_new (N_UNKNOWNS);
  gdouble step[N_UNKNOWNS], moved = 0;
  gsize count = 0;

  for (guint i = 0; i < level->points->len; i++)
    if (linearise (level, &g_array_index (level->points, Point, i), h, &equations[count]))
      {
        sizes[count] = fabsf (equations[count].residual);
        count++;
      }

  const gfloat noise = lat_max (1.4826f * lat_select (sizes, count, 50), 0.005f);
  for (gsize i = 0; i < count; i++)
    {
      /* Steep edges are never matched exactly; Cauchy's weight drops what moved by itself.  */
      const gfloat variance = lat_square (noise) + lat_square (0.1f * equations[i].slope);

      lat_system_add (system, N_UNKNOWNS, NULL, equations[i].factors, -equations[i].residual,
                      1 / (variance + lat_square (equations[i].residual / 2)));
    }
  add_expectations (system, h);
  if (count < 2 * N_UNKNOWNS || !lat_system_solve (system, step))
    return 0;
  for (gint k = 0; k < N_UNKNOWNS; k++)
    {
      h[k] += step[k];
      moved += k < 8 ? step[k] * step[k] : 0;
    }
  return sqrt (moved) * level->unit;
}

static gdouble
correlation (const LatPlane *a, const LatPlane *b, const LatPlane *hidden, gint dx, gint dy)
{
  gdouble n = 0, sum_a = 0, sum_b = 0, aa = 0, bb = 0, ab = 0;

  for (gint y = MAX (-dy, 0); y < a->height - MAX (dy, 0); y++)
    for (gint x = MAX (-dx, 0); x < a->width - MAX (dx, 0); x++)
      {
        const gdouble p = lat_plane_row (a, y)[x], q = lat_plane_row (b, y + dy)[x + dx];

        if (hidden && lat_plane_row (hidden, y)[x] + lat_plane_row (hidden, y + dy)[x + dx] > 0.2f)
          continue;
        n++;
        sum_a += p;
        sum_b += q;
        aa += p * p;
        bb += q * q;
        ab += p * q;
      }
  return n < 0.3 * (gdouble) lat_plane_size (a)
             ? 0
             : (n * ab - sum_a * sum_b)
                   / sqrt (fmax ((n * aa - sum_a * sum_a) * (n * bb - sum_b * sum_b), 1e-12));
}

/* Without the shading, whose match is broad, the edges decide.  */
static LatPlane *
without_shading (const LatPlane *plane)
{
  LatPlane *detail = lat_box_blur (plane, 6);

  lat_plane_scale (detail, -1, 0);
  lat_plane_add (detail, 1, plane);
  return detail;
}

/* Gauss-Newton sees only a pixel or two, so every whole shift is tried first.  */
static void
search_shift (const Level *level, gdouble reach, gdouble *h)
{
  g_autoptr (LatPlane) fixed = without_shading (level->fixed),
                       moving = without_shading (level->moving);
  const gint widest = (gint) ceil (2 * reach * level->unit);
  gdouble best = -2;

  for (gint dy = -widest; dy <= widest; dy++)
    for (gint dx = -widest; dx <= widest; dx++)
      {
        /* Among a pattern's equal matches, the nearest.  */
        const gdouble score = correlation (fixed, moving, level->hidden, dx, dy)
                              - 0.2 * hypot (dx, dy) / level->unit;

        if (score > best)
          {
            best = score;
            h[2] = dx / level->unit;
            h[5] = dy / level->unit;
          }
      }
}

typedef struct
{
  gdouble detail[2]; /* the share of each picture that shows any */
  gdouble agreement; /* of their gradients' directions, 1 at best */
} Verdict;

static Verdict
judge (const Level *level, const gdouble *h)
{
  const LatPlane *fixed = level->fixed, *moving = level->moving;
  const gdouble warp[9] = { h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1 };
  gdouble total = 0, n_detailed[2] = { 0 }, both = 0, agreeing = 0;

  for (gint y = 1; y + 1 < fixed->height; y++)
    for (gint x = 1; x + 1 < fixed->width; x++)
      {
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
        total++;
        n_detailed[0] += length_a > 2 * VISIBLE_SLOPE;
        n_detailed[1] += length_b > 2 * VISIBLE_SLOPE;
        if (lat_min (length_a, length_b) > 2 * VISIBLE_SLOPE)
          {
            both++;
            agreeing += (a[0] * b[0] + a[1] * b[1]) / (length_a * length_b);
          }
      }
  return (Verdict){ { n_detailed[0] / fmax (total, 1), n_detailed[1] / fmax (total, 1) },
                    agreeing / fmax (both, 1) };
}

/* How many pixels the warp moves the picture's edges, as a root mean square.  */
static gdouble
displacement (const Level *level, const gdouble *h)
{
  const gdouble warp[9] = { h[0], h[1], h[2], h[3], h[4], h[5], h[6], h[7], 1 };
  gdouble squares = 0, total = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const Point *point = &g_array_index (level->points, Point, i);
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
static gboolean
is_improvement (const Level *level, const gdouble *h)
{
  const gdouble unmoved[N_UNKNOWNS] = { 1, 0, 0, 0, 1, 0, 0, 0, h[8], h[9] };
  gdouble with = 0, without = 0;

  for (guint i = 0; i < level->points->len; i++)
    {
      const Point *point = &g_array_index (level->points, Point, i);
      Equation warped, still;

      if (linearise (level, point, h, &warped) && linearise (level, point, unmoved, &still))
        {
          const gfloat limit = hypotf (point->slope_x, point->slope_y);

          with += lat_square (lat_min (fabsf (warped.residual), limit));
          without += lat_square (lat_min (fabsf (still.residual), limit));
        }
    }
  return with < 0.8 * without;
}

static gboolean
is_plausible (const gdouble *h)
{
  return fabs (sqrt (h[0] * h[4] - h[1] * h[3]) - 1) < 0.1
         && fabs (h[0] - h[4]) + fabs (h[1] + h[3]) < 0.15 && fabs (h[6]) + fabs (h[7]) < 0.25;
}

static LatFit
conclude (const Verdict *verdict, const gdouble *h)
{
  const gdouble detail = fmin (verdict->detail[0], verdict->detail[1]);

  if (detail > 0.15 && verdict->agreement < 0.25)
    return LAT_FIT_UNRELATED;
  return detail < 0.015 || verdict->agreement < 0.4 || !is_plausible (h) ? LAT_FIT_FAILED
                                                                         : LAT_FIT_MOVED;
}

/* Blurred first, or interpolation would favour whole pixels.  */
static LatPyramid *
smooth_pyramid (LatPlane *plane, gint reductions)
{
  lat_plane_replace (&plane,
                     lat_convolve (plane, (gfloat[]){ 0.25f, 0.5f, 0.25f }, 1, 1, LAT_BOTH_WAYS));
  return lat_pyramid_gaussian (plane, reductions);
}

LatFit
lat_fit_homography (LatPlane *fixed_plane, LatPlane *moving_plane, LatPlane *hidden_plane,
                    gdouble reach, gdouble warp[9])
{
  const gdouble unit = MAX (fixed_plane->width, fixed_plane->height) / 2.0,
                centre_x = (fixed_plane->width - 1) / 2.0,
                centre_y = (fixed_plane->height - 1) / 2.0;
  const gint coarsest = MAX ((gint) ceil (log2 (2 * unit / COARSEST_SIDE)), 0),
             middle = MAX (coarsest - 2, 0);
  g_autoptr (LatPyramid) fixed = smooth_pyramid (fixed_plane, coarsest),
                         moving = smooth_pyramid (moving_plane, coarsest);
  g_autoptr (LatPyramid) hidden = hidden_plane ? smooth_pyramid (hidden_plane, coarsest) : NULL;
  gdouble h[N_UNKNOWNS] = { 1, 0, 0, 0, 1, 0, 0, 0, 1, 0 };
  gboolean sparse = FALSE;

  for (gint k = coarsest; k >= 0; k--)
    {
      Level level = { fixed->level[k],
                      moving->level[k],
                      hidden ? hidden->level[k] : NULL,
                      ldexp (unit, -k),
                      ldexp (centre_x, -k),
                      ldexp (centre_y, -k),
                      NULL };
      g_autoptr (GArray) points = level.points = pick_points (&level);

      if (k == coarsest)
        search_shift (&level, reach, h);
      for (gint step = 0; step < MOST_STEPS; step++)
        if (take_step (&level, h) < (k > 0 ? 0.04 : 0.01))
          break;
      if (k == middle)
        {
          const Verdict verdict = judge (&level, h);
          const LatFit fit = conclude (&verdict, h);

          if (fit != LAT_FIT_MOVED)
            return fit;
          sparse = fmin (verdict.detail[0], verdict.detail[1]) < 0.1;
        }
      if (k > 0)
        continue;

      const gdouble moved = displacement (&level, h);
      if (moved < STILL_PIXELS
          || ((sparse || moved < DOUBTFUL_PIXELS) && !is_improvement (&level, h)))
        return LAT_FIT_STILL;
    }
  if (!is_plausible (h))
    return LAT_FIT_FAILED;
  memcpy (warp, h, 8 * sizeof *h);
  warp[8] = 1;
  lat_warp_rescale (warp, 1 / unit, -centre_x / unit, -centre_y / unit);
  return LAT_FIT_MOVED;
}
