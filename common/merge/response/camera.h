/* The camera model: one curve, a black level, and an exposure step and a tint between each pair of
 * neighbouring frames.  It is fitted to matches, and judged by how well it predicts them.  */
#pragma once

#include "merge/response/matches.h"

typedef struct
{
  gdouble curve[LAT_KNOTS]; /* light by code, from the black level up */
  gfloat black[3];
  gdouble steps[LAT_MAX_FRAMES];    /* the stops from frame J - 1 to frame J */
  gdouble tints[LAT_MAX_FRAMES][3]; /* stops by which a channel's step is larger; 0 for green */
} LatCamera;

/* The parts of the model that a fit may change.  */
typedef enum
{
  LAT_FIT_CURVE = 1 << 0,
  LAT_FIT_UNKNOWN_STEPS = 1 << 1,
  LAT_FIT_KNOWN_STEPS = 1 << 2,
  LAT_FIT_TINTS = 1 << 3
} LatCameraParts;

typedef struct
{
  const GArray *matches; /* of LatMatch */
  gint n_frames;
  gboolean known[LAT_MAX_FRAMES]; /* which steps were tagged or given */
  LatCamera prior;                /* used where the matches give no information */
  gdouble smoothness;             /* the option "lambda" */
} LatCameraProblem;

/* Fits the PARTS of CAMERA.  Leaves it as it is if there is no solution.  */
void lat_camera_fit (const LatCameraProblem *problem, LatCameraParts parts, LatCamera *camera);

/* The mean residual of the samples behind MATCHES, as a multiple of their scatter: 1 at best.
 * Unless PAIR is 0, only the matches of that pair count.  */
gdouble lat_camera_residual (const GArray *matches, const LatCamera *camera, gint pair);
