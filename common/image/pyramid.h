/* Burt and Adelson, "The Laplacian Pyramid as a Compact Image Code", 1983.  */
#pragma once

#include "image/plane.h"

#define LAT_MAX_LEVELS 24

/* Pixel X of one level lies on pixel 2 X of the finer one before it.  */
typedef struct
{
  gint n_levels;
  LatPlane *level[LAT_MAX_LEVELS];
} LatPyramid;

/* Returns a new plane: PLANE blurred, at half its size.  */
LatPlane *lat_reduce (const LatPlane *plane);

/* Adds SIGN times COARSE, enlarged, to FINE.  */
void lat_expand_onto (LatPlane *fine, const LatPlane *coarse, gfloat sign);

/* Each returns a new pyramid of REDUCTIONS + 1 levels.  PLANE becomes its first level, and is freed
 * with it.  */
LatPyramid *lat_pyramid_gaussian (LatPlane *plane, gint reductions);
LatPyramid *lat_pyramid_laplacian (LatPlane *plane, gint reductions);
LatPyramid *lat_pyramid_zero (gint width, gint height, gint reductions);

/* Sums a Laplacian pyramid back into a plane, and frees it.  */
LatPlane *lat_pyramid_collapse (LatPyramid *pyramid);

/* SUM += BANDS times WEIGHTS, level by level.  */
void lat_pyramid_blend (LatPyramid *sum, const LatPyramid *bands, const LatPyramid *weights);

void lat_pyramid_free (LatPyramid *pyramid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatPyramid, lat_pyramid_free)
