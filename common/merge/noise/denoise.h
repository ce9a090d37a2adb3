/* Removing noise whose variance is known at every pixel.  */
#pragma once

#include "image/tiled.h"
#include "merge/noise/noise.h"

#define LAT_GRAIN_ROWS (LAT_TILE_HEIGHT + 2 * LAT_TILE_MARGIN)

/* Rows are longer than a span, so that filters can read past their ends.  */
#define LAT_GRAIN_PAD 16
typedef gfloat LatGrainPlane[LAT_GRAIN_ROWS][LAT_SPAN + 2 * LAT_GRAIN_PAD];

/* A tile with its margins.  Pixels start at column LAT_GRAIN_PAD.  */
typedef struct
{
  LatGrainPlane channels[3]; /* lightness, and red and blue less green */
  LatGrainPlane variance;    /* of the lightness; 0 where nothing is to be removed */
  LatGrainPlane work[2];
  gint width, height;
} LatGrain;

void lat_denoise (LatGrain *grain, const LatNoiseSpectrum *spectrum);
