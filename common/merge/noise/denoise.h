/* Removing noise whose variance is known at every pixel.  */
#pragma once

#include "image/tiled.h"
#include "merge/noise/noise.h"

#define LAT_DENOISE_ROWS (LAT_TILE_HEIGHT + 2 * LAT_TILE_MARGIN)

/* Rows are longer than a span, so that filters can read past their ends.  */
#define LAT_DENOISE_PAD 16
typedef gfloat LatDenoisePlane[LAT_DENOISE_ROWS][LAT_SPAN + 2 * LAT_DENOISE_PAD];

/* A tile with its margins.  Pixels start at column LAT_DENOISE_PAD.  */
typedef struct
{
  LatDenoisePlane channels[3]; /* lightness, red minus green, and blue minus green */
  LatDenoisePlane variance;    /* of the lightness; 0 where nothing is to be removed */
  LatDenoisePlane work[2];
  gint width, height;
} LatDenoiseTile;

/* Denoises TILE's channels in place.  Only the pixels inside the margins are valid afterwards.  */
void lat_denoise (LatDenoiseTile *tile, const LatNoiseSpectrum *spectrum);
