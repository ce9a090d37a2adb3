/* Two frames at one size, as the homography's fit sees them.  Coordinates are centred, and 1 is
 * half the long side, so one set of unknowns, H, serves every level.  */
#pragma once

#include "merge/align/registration.h"

/* Eight of the warp; then a gain and an offset, for an inexact response.  */
#define LAT_N_UNKNOWNS 10

#define LAT_HIDDEN 0.01f /* a place that is masked more, even in part, does not count */

typedef struct
{
  gfloat x, y, value, slope_x, slope_y;
} LatPoint;

typedef struct
{
  const LatPlane *fixed, *moving, *hidden;
  gdouble unit, centre_x, centre_y; /* in this level's pixels */
  gboolean shift_only;
  gboolean lone;  /* all but one small subject is empty, and its noise must not count */
  GArray *points; /* of LatPoint */
} LatLevel;

typedef struct
{
  gdouble factors[LAT_N_UNKNOWNS];
  gfloat residual, slope;
} LatEquation;

/* gauss-newton.c */
GArray *lat_pick_points (const LatLevel *level);
gboolean lat_linearise (const LatLevel *level, const LatPoint *point, const gdouble *h,
                        LatEquation *equation);
gdouble lat_iterate (const LatLevel *level, gdouble *h);
void lat_search_shift (const LatLevel *level, gdouble reach, gdouble *h);

/* verdict.c */
typedef struct
{
  gdouble detail;    /* the share of the emptier picture that shows any */
  gdouble n_edges;   /* pixels at which both show some */
  gdouble agreement; /* of their gradients' directions there, 1 at best */
  gdouble matched;   /* the share of the picture's blocks in which they clearly agree */
} LatVerdict;

LatVerdict lat_judge (const LatLevel *level, const gdouble *h);
gdouble lat_displacement (const LatLevel *level, const gdouble *h);
gboolean lat_is_improvement (const LatLevel *level, const gdouble *h);
gint lat_count_still_cells (const LatLevel *level, const gdouble *h);
