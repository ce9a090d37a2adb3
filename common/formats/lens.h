/* Undoing what a lens does to each channel's geometry.  */
#pragma once

#include "formats/frame.h"

/* DNG's WarpRectilinear: where in the frame each pixel of the result lies.  Radii are 1 at the
 * corner farthest from the centre.  */
typedef struct
{
  gdouble radial[3][4], tangential[3][2];
  gdouble centre[2]; /* as shares of the frame */
} LatLens;

LatLens lat_perfect_lens (void);

/* The part AREA of FRAME, as left, top, width and height, through LENS.  */
LatFrame *lat_frame_through_lens (const LatFrame *frame, const LatLens *lens, const gint area[4],
                                  GError **error);

/* fringes.c: the lens that would lay red and blue onto green in COUNT FRAMES.  Returns by how many
 * pixels that moves them at most.  */
gdouble lat_measure_fringes (const LatFrame *const *frames, gint count, LatLens *lens);
