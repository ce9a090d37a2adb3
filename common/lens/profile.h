/* Lens profiles, from Lensfun's database.  */
#pragma once

#include "frame/frame.h"

#define LAT_PROFILE_POINTS 64
/* The radius of the last point.  An undistorted place may lie beyond the frame's corner.  */
#define LAT_PROFILE_REACH 1.25f

/* Both tables are indexed by the distance from the frame's centre, which is 1 at its corners.  */
typedef struct
{
  gfloat stretch[LAT_PROFILE_POINTS]; /* the distorted distance over the undistorted one */
  gfloat gain[LAT_PROFILE_POINTS];    /* undoes the vignetting; indexed by the distorted distance */
} LatLensProfile;

/* Fills in PROFILE for the lens, focal length and aperture in FRAME's tags.  Returns FALSE if
 * Lensfun does not know the lens.  */
gboolean lat_find_lens_profile (const LatFrame *frame, LatLensProfile *profile);
