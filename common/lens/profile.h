/* Lens profiles, from Lensfun's database.  */
#pragma once

#include "frame/frame.h"

#define LAT_PROFILE_POINTS 64
/* The radius of the last point.  An undistorted place may lie beyond the frame's corner.  */
#define LAT_PROFILE_REACH 1.25f

/* Both are by the distance from the frame's middle, which is 1 at its corners.  */
typedef struct
{
  gfloat stretch[LAT_PROFILE_POINTS]; /* from a true distance to that in the frame, as a factor */
  gfloat gain[LAT_PROFILE_POINTS];    /* that undoes the vignetting, by the distance in the frame */
} LatLensProfile;

/* For the lens, focal length and aperture in FRAME's tags.  FALSE if the lens is not known.  */
gboolean lat_find_lens_profile (const LatFrame *frame, LatLensProfile *profile);
