/* The stages of a merge, in the order in which they run.  */
#pragma once

#include "base/parallel.h"
#include "merge/merge.h"

/* As shares of a frame's white: a camera's shoulder, and JPEG's ringing, spoil codes before it.  */
#define LAT_CLIPPED_FROM 0.90f
#define LAT_CLIPPED_CODE 0.94f /* where one threshold must serve */
#define LAT_CLIPPED_TO 0.98f

#define LAT_TOE_CODE                                                                               \
  0.03f /* above black: below, a contrasty curve is too flat to tell an error                      \
         */
#define LAT_LEAST_STEP                                                                             \
  0.25 /* stops: closer frames are one exposure, and show nothing of a curve                       \
        */

LAT_INLINE const LatMergeSettings *
lat_merge_options (const LatMerge *merge)
{
  return merge->settings->values;
}

/* Falls from 1 to 0 as a pixel's largest code nears the frame's WHITE.  */
LAT_INLINE gfloat
lat_unclipped (gfloat code, gfloat white)
{
  return 1 - lat_smoothstep (LAT_CLIPPED_FROM * white, LAT_CLIPPED_TO * white, code);
}

/* From a shot's light to the reference frame's.  */
LAT_INLINE gfloat
lat_shot_gain (const LatShot *shot)
{
  return (gfloat) exp2 (-shot->stops);
}

/* Stops from the kept shot down to the next.  */
LAT_INLINE gdouble
lat_merge_gap (const LatMerge *merge)
{
  const LatShot *kept = &merge->shots[merge->moment];

  return merge->moment > 0 ? kept->stops - kept[-1].stops : 0;
}

/* gain-maps.c: puts its HDR picture in the place of each frame that has one, if that is wanted.  */
void lat_read_gain_maps (LatMerge *merge);

/* survey.c: makes the shots, darkest first, alike in size, turn and primaries.  */
gboolean lat_survey (LatMerge *merge, GError **error);

/* exposure.c */
gboolean lat_find_exposures (LatMerge *merge, GError **error);

/* Sets the stops between neighbours, keeping the reference frame at 0.  */
void lat_set_steps (LatMerge *merge, const gdouble *steps);

/* calibrate.c: the response that the user stated, or else sRGB.  */
gboolean lat_assume_response (LatMerge *merge, GError **error);

/* The response, and the exposures that go with it.  The first needs no alignment.  */
void lat_calibrate_roughly (LatMerge *merge);
gboolean lat_calibrate (LatMerge *merge, GError **error);

/* align.c */
gboolean lat_align (LatMerge *merge, GError **error);
gdouble lat_align_bytes (const LatMerge *merge);
void lat_find_crop (LatMerge *merge);

/* defringe.c */
gboolean lat_defringe (LatMerge *merge, GError **error);

/* wrap.c: lengthens the frames of a 360 panorama, so that every stage sees across its join.  */
gboolean lat_wrap_frames (LatMerge *merge, GError **error);

/* How many columns the assembled or fused picture goes on past each edge of the result.  */
LAT_INLINE gint
lat_merge_fade (const LatMerge *merge)
{
  return merge->overlap / 2;
}

/* Reads the result from that picture, fading across the join.  */
void lat_read_result (const LatSource *source, LatSpan *span);

/* reduced.c: fills the shot's planes at the size of the analysis, and moves them with its flow.  */
void lat_shot_reduce (const LatMerge *merge, LatShot *shot);
void lat_shot_follow_flow (LatShot *shot);

/* One channel of a shot's planes as the reference frame's light.  */
LatPlane *lat_shot_light (const LatMerge *merge, const LatShot *shot, gint channel);

/* warp.c: fills SPAN, placed in the reference frame, with the shot's codes, and alpha with its
 * cover.  */
void lat_shot_read (const LatMerge *merge, const LatShot *shot, LatSpan *span);

/* Places SPAN in the reference frame, which the planes of the analysis overhang a little.  */
LAT_INLINE void
lat_place_span (const LatMerge *merge, gint x, gint y, gint count, LatSpan *span)
{
  span->x = x;
  span->y = y;
  span->count = count;
  span->width = merge->shots[0].peak->width * merge->reduction;
  span->height = merge->shots[0].peak->height * merge->reduction;
}

/* noise.c: the noise, and each shot's sharpness.  */
void lat_fit_noise (LatMerge *merge);

/* In the shot's own light: as fitted, and as an ordinary camera's.  */
gfloat lat_noise_variance (const LatMerge *merge, const LatShot *shot, gfloat code);
gfloat lat_typical_variance (const LatMerge *merge, const LatShot *shot, gfloat code);

/* moment.c: which shot's moving things are kept.  */
void lat_choose_moment (LatMerge *merge);

/* Calls TASK with 0 for the shots darker than the kept one, and with 1 for the brighter.  */
void lat_each_side (const LatMerge *merge, LatTask task, gpointer data);

/* flow.c */
void lat_find_flow (LatMerge *merge);

/* evening.c */
void lat_even_out (LatMerge *merge);

/* ghosts.c */
void lat_find_ghosts (LatMerge *merge);

/* fill.c */
void lat_find_fill (LatMerge *merge);

/* brush.c */
gboolean lat_follow_strokes (LatMerge *merge, GError **error);

/* How far a darker shot's CODE, above black, stands clear of its noise and rounding.  */
LAT_INLINE gfloat
lat_legible (gfloat code, gfloat step)
{
  return lat_smoothstep (6 * step, 20 * step, code);
}

/* weights.c */
gfloat lat_weight (LatWeights kind, const LatResponse *response, gfloat code);
void lat_find_weights (LatMerge *merge);

LAT_INLINE gfloat
lat_worth_weight (guint32 worth)
{
  return (LatBits){ .bits = (gint32) (worth & 0xffff0000) }.real;
}

LAT_INLINE gfloat
lat_worth_variance (guint32 worth)
{
  return (LatBits){ .bits = (gint32) (worth << 16) }.real;
}

/* views.c */
void lat_read_trust (const LatShot *shot, const LatSpan *span, gfloat *trust);

/* From the frames' channels to the result's, for a SPAN at X, Y in the reference frame.  */
void lat_convert_colour (const LatMerge *merge, gint x, gint y, LatSpan *span);

/* The view of a shot over as much as the assembled picture has.  */
LatShotView lat_shot_wide_view (const LatMerge *merge, const LatShot *shot);

/* assemble.c */
void lat_assemble (LatMerge *merge);

/* fusion.c */
gboolean lat_fuse (LatMerge *merge, GError **error);
