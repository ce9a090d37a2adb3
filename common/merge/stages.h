/* The stages of a merge, in the order in which they run.  */
#pragma once

#include "merge/merge.h"

LAT_INLINE const LatMergeSettings *
lat_merge_options (const LatMerge *merge)
{
  return merge->settings->values;
}

/* Falls from 1 to 0 as a pixel's largest code nears the frame's WHITE.  */
LAT_INLINE gfloat
lat_unclipped (gfloat code, gfloat white)
{
  return 1 - lat_smoothstep (0.90f * white, 0.98f * white, code);
}

/* From a shot's light to the reference frame's.  */
LAT_INLINE gfloat
lat_shot_gain (const LatShot *shot)
{
  return (gfloat) exp2 (-shot->stops);
}

/* survey.c: makes the shots, darkest first, alike in size, turn and primaries.  */
gboolean lat_survey (LatMerge *merge, GError **error);

/* exposure.c */
gboolean lat_find_exposures (LatMerge *merge, GError **error);

/* Sets the stops between neighbours, keeping the reference frame at 0.  */
void lat_set_steps (LatMerge *merge, const gdouble *steps);

/* calibrate.c: the response, and the exposures that go with it.  The first needs no alignment.  */
void lat_calibrate_roughly (LatMerge *merge);
gboolean lat_calibrate (LatMerge *merge, GError **error);

/* align.c */
gboolean lat_align (LatMerge *merge, GError **error);
void lat_find_crop (LatMerge *merge);

/* warp.c: fills the shot's planes at the size of the analysis.  */
void lat_shot_reduce (const LatMerge *merge, LatShot *shot);

/* Fills SPAN, placed in the reference frame, with the shot's codes, and alpha with its cover.  */
void lat_shot_read (const LatMerge *merge, const LatShot *shot, LatSpan *span);

/* One channel of a shot's planes as the reference frame's light.  */
LatPlane *lat_shot_light (const LatMerge *merge, const LatShot *shot, gint channel);

/* flow.c */
void lat_find_flow (LatMerge *merge);

/* weights.c */
gfloat lat_weight (LatWeights kind, const LatResponse *response, gfloat code);
gfloat lat_noise_variance (const LatMerge *merge, const LatShot *shot, gfloat code);
void lat_find_weights (LatMerge *merge);

/* ghosts.c */
void lat_find_ghosts (LatMerge *merge);

/* assemble.c */
void lat_read_merged (const LatSource *source, LatSpan *span);

/* fusion.c */
gboolean lat_fuse (LatMerge *merge, GError **error);
