/* Corrections for a lens: its distortion of each channel, and its shading of the corners.  */
#pragma once

#include "image/span.h"

/* DNG's WarpRectilinear, from a place in the true picture to its place in the frame.  */
typedef struct
{
  gdouble radial[3][4], tangential[3][2]; /* for each channel */
  gdouble centre[2], radius;              /* in pixels; the radius reaches the farthest corner */
} LatLens;

/* A lens with no distortion, centred on a frame of that size.  */
LatLens lat_perfect_lens (gint width, gint height);
/* Whether it treats all channels alike.  */
gboolean lat_lens_is_achromatic (const LatLens *lens);
/* Maps COUNT undistorted positions of CHANNEL to their positions in the frame, in place.  */
void lat_lens_map (const LatLens *lens, gint channel, gfloat *xs, gfloat *ys, gint count);

#define LAT_SHADING_SIDE 33

/* The gains that undo vignetting and colour shading, on a grid from corner to corner.  */
typedef struct
{
  gboolean present; /* if not, the gains mean nothing */
  gfloat gains[3][LAT_SHADING_SIDE][LAT_SHADING_SIDE];
} LatShading;

/* The gain at a place that is given in shares of the picture; 1 if there is no shading.  */
gfloat lat_shading_at (const LatShading *shading, gint channel, gfloat across, gfloat down);
/* Multiplies SPAN, which lies at X, Y in a picture of WIDTH by HEIGHT, by the gains.  */
void lat_shading_apply (const LatShading *shading, gint x, gint y, gint width, gint height,
                        LatSpan *span);
