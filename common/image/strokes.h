/* The strokes of the ghost brush and the flare brush.  Places are shares of the picture's width and
 * height, and the radius a share of its long side, so that they hold at any size.  */
#pragma once

#include "image/plane.h"

typedef struct
{
  gint frame; /* in the order given, from 1; 0 erases */
  gdouble radius;
  GArray *places; /* of gdouble: x, y, x, y... */
} LatStroke;

/* An array of LatStroke.  */
GArray *lat_strokes_parse (const gchar *text, gint n_frames, GError **error);
void lat_stroke_append (GString *text, const LatStroke *stroke);

/* Paints onto PLANE where FRAME alone is shown.  The reference frame lies over WIDTH by HEIGHT of
 * its pixels, from column LEFT.  */
void lat_strokes_paint (const GArray *strokes, gint frame, LatPlane *plane, gfloat left,
                        gfloat width, gfloat height);
