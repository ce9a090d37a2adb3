/* One pyramid level of two frames, for fitting a homography.  Coordinates are centred, and 1 is
 * half the long side, so the same unknowns H serve every level.  */
#pragma once

#include "merge/align/registration.h"

/* H has the homography's first eight entries, and then a gain and an offset that make up for an
 * inexact response.  */
#define LAT_N_UNKNOWNS 10

#define LAT_HIDDEN 0.01f /* pixels that are masked by more than this are ignored */

/* A point of the fixed frame, with its value and gradient.  */
typedef struct
{
  gfloat x, y, value, slope_x, slope_y;
} LatPoint;

typedef struct
{
  const LatPlane *fixed, *moving, *hidden;
  gdouble unit, centre_x, centre_y; /* in this level's pixels */
  gboolean shift_only;
  gboolean lone;  /* one small subject on an empty background, whose noise is ignored */
  GArray *points; /* of LatPoint */
} LatLevel;

/* The residual at one point, and its derivatives by the unknowns.  */
typedef struct
{
  gdouble factors[LAT_N_UNKNOWNS];
  gfloat residual, slope;
} LatEquation;

/* gauss-newton.c: returns a new array of LatPoint, with the steepest point in each cell of a
 * grid.  */
GArray *lat_pick_points (const LatLevel *level);

/* Sets EQUATION for POINT under H.  Returns FALSE if the point leaves the frame or is masked.  */
gboolean lat_linearise (const LatLevel *level, const LatPoint *point, const gdouble *h,
                        LatEquation *equation);

/* Improves H by one iteration.  Returns about how many pixels that moved the corners, or 0 if it
 * failed.  */
gdouble lat_iterate (const LatLevel *level, gdouble *h);

/* Sets H's shift to the best whole one within REACH.  Gauss-Newton converges only from a pixel or
 * two away.  */
void lat_search_shift (const LatLevel *level, gdouble reach, gdouble *h);

/* quality.c: how well two frames match.  */
typedef struct
{
  gdouble detail;    /* the share of pixels with a visible gradient, in the emptier frame */
  gdouble n_edges;   /* the number of pixels with a visible gradient in both */
  gdouble agreement; /* of their gradients' directions there, 1 at best */
  gdouble matched;   /* the share of the picture's blocks in which they clearly agree */
} LatMatchQuality;

LatMatchQuality lat_measure_match (const LatLevel *level, const gdouble *h);

/* The root mean square of the distance, in pixels, by which H moves the picture's edges.  */
gdouble lat_displacement (const LatLevel *level, const gdouble *h);

/* Whether the edges match clearly better with H than without it.  Bloom and noise differ between
 * exposures, so some warp always helps a little.  */
gboolean lat_is_improvement (const LatLevel *level, const gdouble *h);

/* Detects a still camera behind clouds or waves that have pulled the fit along.  In a hand-held
 * frame, nothing lies exactly where it did.  So this counts the cells of a grid that match exactly
 * without H, and worse with it.  It returns 0 if the cells in favour of H outnumber them
 * tenfold.  */
gint lat_count_still_cells (const LatLevel *level, const gdouble *h);
