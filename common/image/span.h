/* A short run of pixels from one row: the unit in which full-size work is done.  */
#pragma once

#include "image/plane.h"

/* Short enough that a tool's whole chain stays in the first-level cache.  */
#define LAT_SPAN 512

typedef struct
{
  gfloat rgb[3][LAT_SPAN] __attribute__ ((aligned (64))); /* linear light */
  gfloat alpha[LAT_SPAN];                                 /* set only if the picture has alpha */
  gint x, y, count;
  gint width, height; /* of the whole picture, at the scale being rendered */
} LatSpan;

/* Reads MAP, which is stretched over the whole picture, under each pixel of SPAN.  With WRAP its
 * left and right edges join.  */
void lat_span_sample (const LatSpan *span, const LatPlane *map, gboolean wrap, gfloat *out);

/* Whether MAP has a single value under all of SPAN.  That value is stored in VALUE.  */
gboolean lat_span_is_constant (const LatSpan *span, const LatPlane *map, gfloat *value);

/* These work on the span's own pixels.  OUT gets one value for each, and MATRIX is by rows.  */
void lat_span_luminance (const LatSpan *span, const gfloat weights[3], gfloat *out);
void lat_span_transform (LatSpan *span, const gfloat matrix[9]);
void lat_span_scale (LatSpan *span, gfloat factor);

/* Moves colours toward the grey of their own luminance until no channel is below LOW or above
 * HIGH.  Clipping each channel would turn orange into yellow.  */
void lat_span_fit_gamut (LatSpan *span, const gfloat weights[3], gfloat low, gfloat high);
