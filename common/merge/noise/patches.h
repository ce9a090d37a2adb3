/* Small squares of the aligned frames at full size, and how much they vary at each scale.  */
#pragma once

#include "merge/noise/noise.h"

typedef struct
{
  gfloat code;  /* the mean of the largest channel; negative if it is clipped or hidden */
  gfloat light; /* the mean lightness, in the frame's own light */
  /* The mean squares of the Haar coefficients, for lightness and for colour.  OWN is of the frame
   * itself.  APART is of its difference from the next brighter frame, scaled to the same
   * exposure.  */
  gfloat own[2][LAT_NOISE_SCALES], apart[2][LAT_NOISE_SCALES];
} LatPatch;

/* Returns a new array of LatPatch, sampled within AREA.  The patches of all shots at one place are
 * consecutive.  */
GArray *lat_take_patches (const LatShot *shots, gint n_shots, const gint area[4]);

/* The variance of a pixel that has these ENERGIES.  */
LAT_INLINE gfloat
lat_patch_variance (const gfloat energies[LAT_NOISE_SCALES])
{
  return (48 * energies[0] + 12 * energies[1] + 3 * energies[2]) / 63;
}
