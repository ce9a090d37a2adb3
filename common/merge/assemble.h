/* Renders the merged picture tile by tile.  Each tile is blended with a margin, denoised, and
 * converted to the result's colours.  */
#pragma once

#include "image/tiled.h"
#include "merge/blend/blend.h"
#include "merge/canvas.h"
#include "merge/noise/noise.h"

typedef struct
{
  LatBlend *blend;
  LatCanvas canvas;
  LatNoiseSpectrum spectrum;
  gfloat denoise; /* the share of the noise that is removed */
  gfloat gain;    /* from the reference frame's light to the result */
} LatAssembly;

/* Returns a new tiled source for the canvas, which is computed as it is read.  ASSEMBLY must
 * outlive it.  */
LatTiled *lat_assemble (const LatAssembly *assembly);
