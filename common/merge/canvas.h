/* Where the result lies on the reference frame, and what colours it has.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

typedef struct
{
  gint left, top, width, height; /* in the reference frame's pixels, as they are framed */
  gint overlap; /* columns by which a 360 panorama's frames go on past each edge; or 0 */
  gboolean has_alpha;
  const Babl *space;
  gboolean has_matrix;
  gfloat matrix[9];   /* from the frames' channels to SPACE */
  gint whole[2];      /* the size of the reference frame */
  LatShading shading; /* over that */
} LatCanvas;

/* Over the whole reference frame, with the colours of that frame AS_GIVEN.  */
LatCanvas lat_canvas_of (const LatShot *shots, gint n_shots, gint reference,
                         const LatFrame *as_given, gint overlap);

/* Straightens CANVAS and corrects its lens, as OPTIONS ask.  If that takes a mapping, it is put
 * into FRAMING, which SHOTS then point to, and their planes are moved along it.  */
void lat_canvas_straighten (LatCanvas *canvas, LatShot *shots, gint n_shots, const LatFrame *tagged,
                            const LatMergeSettings *options, LatFraming *framing, GString *notes);
/* Keeps the part SHARES of CANVAS: left, top, right and bottom.  */
void lat_canvas_crop (LatCanvas *canvas, const gdouble shares[4]);
/* CANVAS, run on past each edge by half of a panorama's overlap.  */
LatCanvas lat_canvas_widened (const LatCanvas *canvas);

/* Takes SPAN, which lies at X, Y in the reference frame, from the frames' channels to the result's.
 */
void lat_canvas_convert (const LatCanvas *canvas, gint x, gint y, LatSpan *span);
