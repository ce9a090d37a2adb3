/* Where the result lies on the reference frame, and what colours it has.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

typedef struct
{
  gint left, top, width, height; /* in the reference frame's pixels, as they are framed */
  gint overlap;                  /* extra columns at each side of a 360 panorama's frames; or 0 */
  gboolean has_alpha;
  const Babl *space;
  gboolean has_matrix;
  gfloat matrix[9];   /* from the frames' channels to SPACE */
  gint whole[2];      /* the size of the reference frame */
  LatShading shading; /* the gains, over the whole reference frame */
} LatCanvas;

/* A canvas that covers the whole reference frame.  AS_GIVEN is that frame before any conversion,
 * and supplies the colour space.  */
LatCanvas lat_canvas_of (const LatShot *shots, gint n_shots, gint reference,
                         const LatFrame *as_given, gint overlap);

/* Straightens CANVAS and corrects its lens, as OPTIONS ask.  If anything has to move, FRAMING is
 * filled in, SHOTS get a pointer to it, and their planes are resampled by it.  */
void lat_canvas_straighten (LatCanvas *canvas, LatShot *shots, gint n_shots, const LatFrame *tagged,
                            const LatMergeSettings *options, LatFraming *framing, GString *notes);
/* Crops CANVAS to SHARES: left, top, right and bottom.  */
void lat_canvas_crop (LatCanvas *canvas, const gdouble shares[4]);
/* CANVAS, extended at each side by half of a panorama's overlap.  */
LatCanvas lat_canvas_widened (const LatCanvas *canvas);

/* Applies the shading and the colour matrix to SPAN, which lies at X, Y in the reference frame.  */
void lat_canvas_convert (const LatCanvas *canvas, gint x, gint y, LatSpan *span);
