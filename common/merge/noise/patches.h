/* Small squares of the aligned frames at full size, and how much they vary at each scale.  */
#pragma once

#include "merge/noise/noise.h"

typedef struct
{
  gfloat code;  /* the mean of the largest channel; negative if it is clipped or hidden */
  gfloat light; /* the mean lightness, in the frame's own light */
  /* Mean squares of Haar's coefficients, of lightness and of colour: of the frame itself, and of
   * what is left when the next brighter frame, scaled to it, is taken away.  */
  gfloat own[2][LAT_NOISE_SCALES], apart[2][LAT_NOISE_SCALES];
} LatPatch;

/* An array of LatPatch, with one for each shot in turn at each place.  */
GArray *lat_take_patches (const LatShot *shots, gint n_shots, const gint area[4]);

/* The variance of a pixel that has these ENERGIES.  */
LAT_INLINE gfloat
lat_patch_variance (const gfloat energies[LAT_NOISE_SCALES])
{
  return (48 * energies[0] + 12 * energies[1] + 3 * energies[2]) / 63;
}
