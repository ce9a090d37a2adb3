/* Estimates of the scene's light at the reduced size, and masks of where two of them disagree.  */
#pragma once

#include "merge/shot.h"

typedef struct
{
  LatPlane *light[3]; /* on the reference frame's scale */
  LatPlane *variance;
  LatPlane *ceiling;   /* more light than this is clipped */
  LatPlane *unclipped; /* 0 where something nearby is clipped */
  LatPlane *lit;       /* 0 where it is black */
  LatPlane *known;     /* 0 where it says nothing */
} LatEstimate;

LatEstimate lat_estimate_of (const LatShot *shot);
void lat_estimate_clear (LatEstimate *estimate);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatEstimate, lat_estimate_clear)

/* A new mask of where the two show different things.  */
LatPlane *lat_estimates_differ (const LatEstimate *one, const LatEstimate *other,
                                gfloat sensitivity);

/* Copies FRAME into BEST where its GHOST_MASK allows and it is the better estimate.  A DARKER frame
 * is better where BEST is clipped, and a brighter one wherever it is not clipped itself.  */
void lat_estimate_update (LatEstimate *best, const LatEstimate *frame, const LatPlane *ghost_mask,
                          gboolean darker);

/* A new mask of where any two neighbouring shots differ.  */
LatPlane *lat_find_movement (const LatShot *shots, gint n_shots, gfloat sensitivity);
