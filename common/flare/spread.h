/* A lens's glare spread function.  Lengths are shares of the picture's long side, so it holds for
 * any size of picture.  */
#pragma once

#include "image/plane.h"

#define LAT_SPREAD_POINTS 96

/* The share of a point's light that lands on a unit of area, at each lat_spread_radius().  */
typedef struct
{
  gfloat density[3][LAT_SPREAD_POINTS];
} LatSpread;

/* The radius of the sample POINT.  The radii run from 0 to past a square's diagonal, and are denser
 * near 0.  */
gfloat lat_spread_radius (gint point);

/* Returns a new plane: one quadrant of the convolution kernel of DENSITY, for a picture of this
 * size.  */
LatPlane *lat_spread_kernel (const gfloat *density, gint width, gint height);

/* The text format is in docs/files.md.  NAME is for messages.  */
gboolean lat_spread_parse (LatSpread *spread, const gchar *text, const gchar *name, GError **error);
gboolean lat_spread_load (LatSpread *spread, const gchar *path, GError **error);
gboolean lat_spread_save (const LatSpread *spread, const gchar *path, GError **error);
