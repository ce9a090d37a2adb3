/* The data that the merge's stages share: one LatShot for each frame, darkest first.  Each stage
 * fills in some of its fields, and its header says which.  This file also defines, once for all
 * stages, what is clipped and what is black.  docs/merge-design.md gives the model.  */
#pragma once

#include "merge/framing.h"

#include "base/limits.h"
#include "base/parallel.h"
#include "frame/frame.h"
#include "merge/response/response.h"

/* A "rank" is an index into a fixed list of percentiles: 1 to 99, and then ever closer to 100.  */
#define LAT_PERCENTILES 99
#define LAT_RANKS 140

/* Entries in a table by code: four to each 8-bit code.  */
#define LAT_LEVELS (4 * 255 + 1)

/* The range over which a code counts as clipped, in shares of the saturation level.  A camera's
 * shoulder and JPEG ringing spoil codes before they reach that level.  */
#define LAT_CLIPPED_FROM 0.90f
#define LAT_CLIPPED_TO 0.98f
#define LAT_CLIPPED ((LAT_CLIPPED_FROM + LAT_CLIPPED_TO) / 2)

/* In stops.  Closer frames are one exposure, and show nothing of the response.  */
#define LAT_LEAST_STEP 0.25

typedef enum
{
  LAT_STOPS_FROM_TAGS,
  LAT_STOPS_FROM_PIXELS,
  LAT_STOPS_GIVEN
} LatStopsOrigin;

typedef struct
{
  LatFrame *frame;
  gint position; /* in the order given, from 0 */

  /* From the survey.  */
  gfloat ranked[3][LAT_RANKS]; /* the codes at fixed percentiles, the same in every frame */
  gdouble brightness;          /* the mean of those */
  gdouble merit;               /* how good a reference frame it would be */
  gfloat white;                /* the saturation level, as a code */

  /* From codes to the reference frame's light.  */
  const LatResponse *response; /* shared by all shots */
  gdouble stops;               /* of exposure, from the reference frame's */
  LatStopsOrigin origin;
  gboolean step_is_known; /* the step from the next darker frame was tagged or given */
  gfloat tint[3];         /* stops added to each channel, to match the reference's balance */
  LatPlane *gain_field;   /* a coarse factor that matches the kept frame's lighting; or NULL */

  /* The errors of that light.  */
  gfloat noise[LAT_LEVELS]; /* its variance in the frame's own light, by the largest code */
  gfloat model_error;       /* the deviation, in codes, that noise does not explain */
  gfloat sharpness;         /* its fine detail, as a share of the sharpest shot's */

  /* From the result's pixels to this frame's, in this order.  The frame's own lens follows the
   * warp.  */
  const LatFraming *framing; /* shared by all shots; or NULL */
  LatPlane *flow[2];         /* in reduced pixels; or NULL */
  gboolean moved;
  gdouble warp[9];
  const LatLens *fringes; /* shared by all shots; or NULL */

  /* Planes in the reference frame's geometry, REDUCTION times smaller; with FRAMING, in the
   * result's.  */
  gint reduction;
  LatPlane *codes[3];
  LatPlane *peak;       /* the largest code of any channel under each reduced pixel */
  LatPlane *cover;      /* 0 outside the frame and under its mask */
  LatPlane *ghost_mask; /* 0 on ghosts; NULL for all 1 */
  LatPlane *painted;    /* 1 where the user wants this frame alone; NULL for all 0 */
} LatShot;

/* Frees an array of shots, with their planes and their references to frames.  */
void lat_shots_free (LatShot *shots, gint n_shots);

/* Points the shot at FRAMING, which must outlive it, and resamples its planes into the result's
 * geometry.  */
void lat_shot_frame (LatShot *shot, const LatFraming *framing);
/* Replaces the shot's frame by FRAME, whose reference it takes over.  Returns FALSE, and does
 * nothing, if FRAME is NULL.  */
gboolean lat_shot_replace_frame (LatShot *shot, LatFrame *frame);

/* STEPS[J] is the stops from shot J - 1 to shot J.  The reference frame stays at 0 stops.  */
void lat_get_steps (const LatShot *shots, gint n_shots, gdouble *steps);
void lat_set_steps (LatShot *shots, gint n_shots, gint reference, const gdouble *steps);

/* Falls from 1 to 0 as CODE nears the saturation level WHITE.  */
LAT_INLINE gfloat
lat_unclipped (gfloat code, gfloat white)
{
  return 1 - lat_smoothstep (LAT_CLIPPED_FROM * white, LAT_CLIPPED_TO * white, code);
}

/* The highest code that may stand for no light at all.  Cameras, converters and JPEG crush the
 * codes below it.  Deeper files hold two stops more.  */
LAT_INLINE gfloat
lat_shot_black (const LatShot *shot)
{
  return shot->response->black + LAT_BLACK_CODE * lat_max (255 * shot->frame->quantum, 0.25f);
}

/* Rises from 0 to 1 as CODE moves up from black.  */
LAT_INLINE gfloat
lat_above_black (const LatShot *shot, gfloat code)
{
  const gfloat black = lat_shot_black (shot);

  return lat_smoothstep (black, black + 3 * (black - shot->response->black), code);
}

/* From the shot's own light to the reference frame's.  */
LAT_INLINE gfloat
lat_shot_gain (const LatShot *shot, gint channel)
{
  return (gfloat) exp2 (shot->tint[channel] - shot->stops);
}

/* The light that a grey of CODE stands for, on the reference frame's scale.  */
LAT_INLINE gfloat
lat_shot_light_at (const LatShot *shot, gfloat code)
{
  return lat_shot_gain (shot, 1) * lat_response_light (shot->response, 1, code);
}

/* The index of CODE in a table of LAT_LEVELS.  */
LAT_INLINE gint
lat_level (gfloat code)
{
  return (gint) (code * (LAT_LEVELS - 1) + 0.5f);
}

/* The largest channel of reduced pixel I.  */
LAT_INLINE gfloat
lat_shot_largest (const LatShot *shot, gsize i)
{
  return lat_max3 (shot->codes[0]->data[i], shot->codes[1]->data[i], shot->codes[2]->data[i]);
}

/* A new plane: one channel of the reduced codes as light on the reference frame's scale.  */
LatPlane *lat_shot_light (const LatShot *shot, gint channel);

/* Each fills a table of LAT_LEVELS with the variance of a pixel's light, on the reference frame's
 * scale, indexed by its largest code.  lat_shot_errors() includes noise and model error, and is for
 * testing whether frames differ.  lat_shot_variances() also grows without bound towards the
 * saturation level, and is for weights.  */
void lat_shot_errors (const LatShot *shot, gfloat *variances);
void lat_shot_variances (const LatShot *shot, gfloat *variances);

/* Sets SPAN's position in the reference frame.  Its picture size is that of the reduced planes,
 * which can be slightly larger than the frame.  */
LAT_INLINE void
lat_place_span (const LatShot *shot, gint x, gint y, gint count, LatSpan *span)
{
  span->x = x;
  span->y = y;
  span->count = count;
  span->width = shot->peak->width * shot->reduction;
  span->height = shot->peak->height * shot->reduction;
}

/* Calls VISIT for every shot but the KEPT one, working outward, with the two sides in parallel.
 * NEIGHBOUR is the adjacent shot nearer the kept one, and has been visited already.  */
void lat_walk_outward (LatShot *shots, gint n_shots, gint kept,
                       void (*visit) (LatShot *shot, const LatShot *neighbour, gpointer data),
                       gpointer data);
