/* Lateral chromatic aberration makes the red and blue images slightly larger or smaller than the
 * green one.  So a sharp edge that runs round the centre lies at a different radius in each
 * channel.  */
#include "lens/fringes.h"

#include "base/numeric.h"

#define PLACES_A_SIDE 220
#define REACH 6              /* pixels either side of an edge */
#define LEAST_CONTRAST 0.08f /* in codes */
#define FEWEST_EDGES 60

#define CLIPPED_CODE 0.97f   /* a clipped edge seems to lie elsewhere */
#define MOST_TRAVEL 1.35f    /* total variation over net rise; more than this is texture */
#define INNER_RADIUS 0.2f    /* nearer the centre, fringes are too small to measure */
#define MOST_OFF_CENTRE 1.5f /* pixels, so that the whole edge lies within reach */
#define FINEST_TOLERANCE 0.3 /* pixels: about an edge's own error */

typedef struct
{
  gfloat radius, shift;
} Edge;

static gfloat
code_at (const LatFrame *frame, gint channel, gfloat x, gfloat y)
{
  const gint left = (gint) x, top = (gint) y;

  return lat_mix (lat_mix (lat_frame_at (frame, channel, left, top),
                           lat_frame_at (frame, channel, left + 1, top), x - (gfloat) left),
                  lat_mix (lat_frame_at (frame, channel, left, top + 1),
                           lat_frame_at (frame, channel, left + 1, top + 1), x - (gfloat) left),
                  y - (gfloat) top);
}

/* The position of the edge on the line through X, Y, as the centroid of its gradient.  NaN unless
 * there is one clean edge.  */
static gfloat
find_edge (const LatFrame *frame, gint channel, gfloat x, gfloat y, const gfloat along[2])
{
  gfloat light[2 * REACH + 1], travel = 0, sum = 0, peak = 0;

  for (gint k = -REACH; k <= REACH; k++)
    {
      light[REACH + k]
          = code_at (frame, channel, x + (gfloat) k * along[0], y + (gfloat) k * along[1]);
      peak = lat_max (peak, light[REACH + k]);
    }
  if (peak > CLIPPED_CODE || fabsf (light[0] - light[REACH + REACH]) < LEAST_CONTRAST)
    return NAN;
  for (gint k = 0; k <= 2 * REACH; k++)
    light[k] = lat_decode (light[k]);
  for (gint k = 0; k < 2 * REACH; k++)
    {
      travel += fabsf (light[k + 1] - light[k]);
      sum += (light[k + 1] - light[k]) * ((gfloat) (k - REACH) + 0.5f);
    }

  const gfloat rise = light[REACH + REACH] - light[0];
  return travel < MOST_TRAVEL * fabsf (rise) ? sum / rise : NAN;
}

static void
collect_edges (const LatFrame *frame, GArray *const edges[3])
{
  const gint stride = MAX (MAX (frame->width, frame->height) / PLACES_A_SIDE, 2),
             margin = REACH + 2;
  const gfloat centre_x = (gfloat) (frame->width - 1) / 2,
               centre_y = (gfloat) (frame->height - 1) / 2, unit = hypotf (centre_x, centre_y);

  for (gint y = margin; y < frame->height - margin; y += stride)
    for (gint x = margin; x < frame->width - margin; x += stride)
      {
        const gfloat radius = hypotf ((gfloat) x - centre_x, (gfloat) y - centre_y),
                     along[] = { ((gfloat) x - centre_x) / lat_max (radius, 1),
                                 ((gfloat) y - centre_y) / lat_max (radius, 1) };
        const gfloat green = radius > INNER_RADIUS * unit
                                 ? find_edge (frame, 1, (gfloat) x, (gfloat) y, along)
                                 : NAN;

        for (gint c = 0; c < 3 && fabsf (green) < MOST_OFF_CENTRE; c += 2)
          {
            const Edge edge
                = { radius / unit,
                    (find_edge (frame, c, (gfloat) x, (gfloat) y, along) - green) / unit };

            if (!isnan (edge.shift))
              g_array_append_val (edges[c], edge);
          }
      }
}

/* Fits shift = K[0] r + K[1] r^3 by reweighted least squares, with a tolerance for outliers that
 * shrinks in each round.  */
static void
fit_shifts (const GArray *edges, gdouble pixel, gdouble k[2])
{
  for (gint round = 0; edges->len >= FEWEST_EDGES && round < 6; round++)
    {
      g_autoptr (LatSystem) system = lat_system_new (2);
      const gdouble tolerance = pixel * fmax (ldexp (4, -round), FINEST_TOLERANCE);

      for (guint i = 0; i < edges->len; i++)
        {
          const Edge *edge = &g_array_index (edges, Edge, i);
          const gdouble powers[] = { edge->radius, pow (edge->radius, 3) };

          lat_system_add (
              system, 2, NULL, powers, edge->shift,
              1 / (1 + pow ((edge->shift - k[0] * powers[0] - k[1] * powers[1]) / tolerance, 2)));
        }
      lat_system_add (system, 1, (gint[]){ 1 }, (gdouble[]){ 1 }, 0, 5);
      if (!lat_system_solve (system, k))
        k[0] = k[1] = 0;
    }
}

gdouble
lat_measure_fringes (const LatFrame *const *frames, gint count, LatLens *lens)
{
  g_autoptr (GArray) red = g_array_new (FALSE, FALSE, sizeof (Edge)),
                     blue = g_array_new (FALSE, FALSE, sizeof (Edge));
  GArray *const edges[] = { red, NULL, blue };
  const gdouble unit = hypot (frames[0]->width, frames[0]->height) / 2;
  gdouble most = 0;

  for (gint j = 0; j < count; j++)
    collect_edges (frames[j], edges);
  *lens = lat_perfect_lens (frames[0]->width, frames[0]->height);
  for (gint c = 0; c < 3; c += 2)
    {
      gdouble k[2] = { 0 };

      fit_shifts (edges[c], 1 / unit, k);
      lat_trace ("fringes.edges", edges[c]->len);
      lens->radial[c][0] += k[0];
      lens->radial[c][1] = k[1];
      most = fmax (most, unit * fabs (k[0] + k[1]));
    }
  return lat_trace ("fringes.pixels", most);
}
