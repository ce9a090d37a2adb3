/* Single frames as the merge sees them.  */
#pragma once

#include "merge/canvas.h"

/* A source for one frame, aligned and cropped like the result, with its ghost mask as alpha.  It
 * needs no freeing.  */
typedef struct
{
  LatSource source;
  const LatCanvas *canvas;
  const LatShot *shot;
} LatShotView;

/* The view borrows both.  */
LatShotView lat_shot_view (const LatCanvas *canvas, const LatShot *shot);

/* Fills MASK with the shot's ghost mask under SPAN.  */
void lat_read_ghost_mask (const LatShot *shot, const LatSpan *span, gfloat *mask);

/* A new plane, over the canvas: how much of any frame was set aside as a ghost.  */
LatPlane *lat_ghost_map (const LatCanvas *canvas, const LatShot *shots, gint n_shots);
