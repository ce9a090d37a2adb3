/* Filters that smooth without crossing edges.  All the planes that they give back are new.  */
#pragma once

#include "image/plane.h"

/* He, Sun and Tang, "Guided Image Filtering", 2010.  Fits TARGET near each pixel as SLOPE times
 * GUIDE plus OFFSET.  Both are smooth, and so can be enlarged and used on a larger guide.  */
void lat_guided_fit (const LatPlane *guide, const LatPlane *target, gint radius, gfloat epsilon,
                     LatPlane **slope, LatPlane **offset);

/* Paris and Durand, "A Fast Approximation of the Bilateral Filter", 2006.  */
LatPlane *lat_bilateral (const LatPlane *plane, const LatPlane *guide, gdouble sigma_space,
                         gfloat sigma_range);

/* Maps differences from a local CENTRE, in place.  */
typedef void (*LatRemap) (gconstpointer data, gfloat centre, gfloat *differences, gint count);

/* Aubry, Paris, Hasinoff, Kautz and Durand, "Fast Local Laplacian Filters", 2014.  REMAP is sampled
 * at centres SPACING apart, and the coarsest level is multiplied by TOP_SCALE.  */
LatPlane *lat_local_laplacian (const LatPlane *plane, LatRemap remap, gconstpointer data,
                               gfloat spacing, gint reductions, gfloat top_scale);
