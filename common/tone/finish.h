/* The photographer's finishing controls, which follow every operator.  All work in sRGB's
 * primaries. */
#pragma once

#include "tone/scene.h"

#define LAT_FINISH_CURVE_SIZE 1025

typedef struct
{
  gboolean bends;
  gfloat curve[LAT_FINISH_CURVE_SIZE]; /* display light, indexed by the square root of the input */
  gfloat vibrance;
  LatPlane *edges; /* stops to add at the picture's full size; or NULL */
} LatFinish;

/* Sets up FINISH from the scene's settings.  The caller must free its EDGES.  */
void lat_finish_init (LatFinish *finish, const LatScene *scene);

/* Applies FINISH to SPAN.  WEIGHTS are those of luminance.  */
void lat_finish_apply (const LatFinish *finish, const gfloat weights[3], LatSpan *span);
