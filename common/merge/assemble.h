/* Rendering the result: each tile is blended with its margins, denoised, and given its colours.  */
#pragma once

#include "image/tiled.h"
#include "merge/blend.h"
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

/* The picture of the canvas, made as it is read.  It borrows ASSEMBLY.  */
LatTiled *lat_assemble (const LatAssembly *assembly);
