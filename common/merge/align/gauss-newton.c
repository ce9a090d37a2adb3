/* Direct alignment by Gauss-Newton iteration, after Lucas and Kanade, 1981, with the averaged
 * gradients of Benhimane and Malis, 2004.  */
#include "merge/align/level.h"

#include "base/numeric.h"
#include "image/blur.h"

#define GRID_CELLS 128

#define DEVIATIONS_A_MEDIAN 1.4826f /* for normal noise */
#define LEAST_NOISE 0.005f          /* stops: clean frames still differ by their rounding */
#define EDGE_SLACK 0.1f             /* pixels by which even a matched edge is off */
#define PARTLY_HIDDEN 0.2f
#define LEAST_OVERLAP 0.3    /* a smaller part can correlate by chance */
#define COST_OF_DISTANCE 0.2 /* so that among a pattern's equal matches the nearest wins */

static void
drop_faint (GArray *points)
{
  LatPoint *all = &g_array_index (points, LatPoint, 0);
  gfloat steepest = 0;
  guint n_kept = 0;

  for (guint i = 0; i < points->len; i++)
    steepest = lat_max (steepest, hypotf (all[i].slope_x, all[i].slope_y));
  for (guint i = 0; i < points->len; i++)
    if (hypotf (all[i].slope_x, all[i].slope_y) > steepest / 8)
      all[n_kept++] = all[i];
  g_array_set_size (points, n_kept);
}

GArray *
lat_pick_points (const LatLevel *level)
{
  const LatPlane *plane = level->fixed;
  const gint cell = MAX (MAX (plane->width, plane->height) / GRID_CELLS, 1),
             stride = cell > 6 ? 2 : 1;
  GArray *points = g_array_new (FALSE, FALSE, sizeof (LatPoint));

  for (gint top = 1; top + cell < plane->height; top += cell)
    for (gint left = 1; left + cell < plane->width; left += cell)
      {
        LatPoint best = { 0 };
        gfloat steepest = 1e-8f;

        for (gint y = top; y < top + cell; y += stride)
          for (gint x = left; x < left + cell; x += stride)
            {
              const gfloat *at = lat_plane_row (plane, y) + x;
              const gfloat across = (at[1] - at[-1]) / 2,
                           down = (at[plane->width] - at[-plane->width]) / 2;

              if (across * across + down * down > steepest
                  && !(level->hidden && lat_plane_row (level->hidden, y)[x] > LAT_HIDDEN))
                {
                  steepest = across * across + down * down;
                  best = (LatPoint){ (gfloat) ((x - level->centre_x) / level->unit),
                                     (gfloat) ((y - level->centre_y) / level->unit), *at, across,
                                     down };
                }
            }
        if (steepest > 1e-8f)
          g_array_append_val (points, best);
      }
  if (level->lone && points->len > 0)
    drop_faint (points);
  return points;
}

gboolean
lat_linearise (const LatLevel *level, const LatPoint *point, const gdouble *h,
               LatEquation *equation)
{
  const LatPlane *moving = level->moving;
  const gdouble x = point->x, y = point->y, near = 1 / (h[6] * x + h[7] * y + 1);
  const gdouble to_x = (h[0] * x + h[1] * y + h[2]) * near,
                to_y = (h[3] * x + h[4] * y + h[5]) * near;
  const gfloat u = (gfloat) (to_x * level->unit + level->centre_x),
               v = (gfloat) (to_y * level->unit + level->centre_y);

  if (!(u >= 1 && v >= 1 && u <= (gfloat) moving->width - 2 && v <= (gfloat) moving->height - 2)
      || (level->hidden && lat_plane_sample (level->hidden, u, v) > LAT_HIDDEN))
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
      = (LatEquation){ { gx * x, gx * y, gx, gy * x, gy * y, gy, s * x, s * y, -point->value, -1 },
                       (gfloat) (lat_plane_sample (moving, u, v) - h[8] * point->value - h[9]),
                       sqrtf (across * across + down * down) };
  return TRUE;
}

/* Adds weak priors for a hand-held camera: it turns a little, and hardly shears or zooms.  They
 * matter only where the picture leaves the fit open, as when all its detail is in one spot.  */
static void
add_priors (LatSystem *system, const gdouble *h, gboolean shift_only)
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
                      (shift_only && priors[i].unknowns[0] < 8 ? 1e12 : points_that_err_together)
                          / pow (priors[i].spread, 2));
    }
}

gdouble
lat_iterate (const LatLevel *level, gdouble *h)
{
  g_autofree LatEquation *equations = g_new (LatEquation, level->points->len + 1);
  g_autofree gfloat *sizes = g_new (gfloat, level->points->len + 1);
  g_autoptr (LatSystem) system = lat_system_new (LAT_N_UNKNOWNS);
  gdouble update[LAT_N_UNKNOWNS], moved = 0;
  gsize count = 0;

  for (guint i = 0; i < level->points->len; i++)
    if (lat_linearise (level, &g_array_index (level->points, LatPoint, i), h, &equations[count]))
      {
        sizes[count] = fabsf (equations[count].residual);
        count++;
      }

  const gfloat noise = lat_max (DEVIATIONS_A_MEDIAN * lat_select (sizes, count, 50), LEAST_NOISE);
  for (gsize i = 0; i < count; i++)
    {
      /* The variance grows with the slope, since steep edges never match exactly.  The Cauchy
       * weight discounts moving objects.  */
      const gfloat variance = lat_square (noise) + lat_square (EDGE_SLACK * equations[i].slope);

      lat_system_add (system, LAT_N_UNKNOWNS, NULL, equations[i].factors, -equations[i].residual,
                      1 / (variance + lat_square (equations[i].residual / 2)));
    }
  add_priors (system, h, level->shift_only);
  if (count < (level->lone ? 6 : 2 * LAT_N_UNKNOWNS) || !lat_system_solve (system, update))
    return 0;
  for (gint k = 0; k < LAT_N_UNKNOWNS; k++)
    {
      h[k] += update[k];
      moved += k < 8 ? update[k] * update[k] : 0;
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

        if (hidden
            && lat_plane_row (hidden, y)[x] + lat_plane_row (hidden, y + dy)[x + dx]
                   > PARTLY_HIDDEN)
          continue;
        n++;
        sum_a += p;
        sum_b += q;
        aa += p * p;
        bb += q * q;
        ab += p * q;
      }
  return n < LEAST_OVERLAP * (gdouble) lat_plane_size (a)
             ? 0
             : (n * ab - sum_a * sum_b)
                   / sqrt (fmax ((n * aa - sum_a * sum_a) * (n * bb - sum_b * sum_b), 1e-12));
}

/* A high-pass filter.  It sharpens the correlation's peak, which smooth shading would flatten.  */
static LatPlane *
without_shading (const LatPlane *plane)
{
  LatPlane *detail = lat_box_blur (plane, 6);

  lat_plane_scale (detail, -1, 0);
  lat_plane_add (detail, 1, plane);
  return detail;
}

void
lat_search_shift (const LatLevel *level, gdouble reach, gdouble *h)
{
  g_autoptr (LatPlane) fixed = without_shading (level->fixed),
                       moving = without_shading (level->moving);
  const gint widest = (gint) ceil (2 * reach * level->unit);
  gdouble best = -2;

  for (gint dy = -widest; dy <= widest; dy++)
    for (gint dx = -widest; dx <= widest; dx++)
      {
        const gdouble score = correlation (fixed, moving, level->hidden, dx, dy)
                              - COST_OF_DISTANCE * hypot (dx, dy) / level->unit;

        if (score > best)
          {
            best = score;
            h[2] = dx / level->unit;
            h[5] = dy / level->unit;
          }
      }
}
