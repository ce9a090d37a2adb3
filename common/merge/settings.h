/* The settings of Merge Exposures to HDR.  */
#pragma once

#include "settings/options.h"

typedef enum
{
  LAT_ALIGN_AUTO,
  LAT_ALIGN_HOMOGRAPHY,
  LAT_ALIGN_MTB,
  LAT_ALIGN_FLOW,
  LAT_ALIGN_NONE
} LatAlign;

typedef enum
{
  LAT_RESPONSE_AUTO,
  LAT_RESPONSE_DEBEVEC,
  LAT_RESPONSE_MITSUNAGA,
  LAT_RESPONSE_ROBERTSON,
  LAT_RESPONSE_SRGB,
  LAT_RESPONSE_GAMMA,
  LAT_RESPONSE_LINEAR
} LatResponseMethod;

typedef enum
{
  LAT_WEIGHTS_NOISE,
  LAT_WEIGHTS_TRIANGLE,
  LAT_WEIGHTS_HAT,
  LAT_WEIGHTS_GAUSSIAN,
  LAT_WEIGHTS_MANN_PICARD,
  LAT_WEIGHTS_MITSUNAGA
} LatWeights;

typedef enum
{
  LAT_GHOSTS_AUTO,
  LAT_GHOSTS_REFERENCE,
  LAT_GHOSTS_FLOW,
  LAT_GHOSTS_VARIANCE,
  LAT_GHOSTS_ENTROPY,
  LAT_GHOSTS_KHAN,
  LAT_GHOSTS_NONE,
  LAT_GHOSTS_TRAILS
} LatGhosts;

typedef enum
{
  LAT_RESULT_RADIANCE,
  LAT_RESULT_FUSION
} LatResult;

typedef enum
{
  LAT_SCALE_REFERENCE,
  LAT_SCALE_ABSOLUTE
} LatScale;

typedef enum
{
  LAT_CORRECT_RAW,
  LAT_CORRECT_ALWAYS,
  LAT_CORRECT_NEVER
} LatCorrection;

typedef struct
{
  gint reference;
  gchar *times, *strokes;
  gboolean gain_map;
  LatAlign align;
  gint mtb_exclusion;
  gboolean crop, wrap, even;
  gdouble denoise;
  LatCorrection fringes, lens;
  gdouble angle, verticals; /* in degrees */
  gchar *area;
  LatGhosts ghosts;
  gdouble ghost_strength;
  gint khan_rounds;
  LatResponseMethod response;
  gdouble lambda;
  gint samples, degree, robertson_rounds;
  gboolean refine_ratios, per_channel;
  gdouble gamma;
  gchar *response_file, *save_response;
  LatWeights weights;
  LatResult result;
  gdouble fusion_contrast, fusion_saturation, fusion_exposedness;
  LatScale scale;
  gboolean keep_frames;
} LatMergeSettings;

extern const LatTable lat_merge_table;

/* Whether OPTIONS turn or crop the picture.  A panorama's edges then no longer join.  */
gboolean lat_is_framed (const LatMergeSettings *options);
