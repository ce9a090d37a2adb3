/* The strokes of the ghost brush and the flare brush.  Places are shares of the picture's width and
 * height, and the radius a share of its long side, so that they hold at any size.  */
#pragma once

#include "image/plane.h"

typedef struct
{
  gint frame; /* the frame to show, counted from 1 in the order given; 0 erases */
  gdouble radius;
  GArray *places; /* of gdouble: x, y, x, y... */
} LatStroke;

/* Parses the key "strokes" into a new array of LatStroke, or returns NULL.  */
GArray *lat_strokes_parse (const gchar *text, gint n_frames, GError **error);

/* Appends STROKE to TEXT, in the form that lat_strokes_parse() reads.  */
void lat_stroke_append (GString *text, const LatStroke *stroke);

/* Paints the strokes for FRAME onto the mask PLANE; strokes for other frames erase.  The reference
 * frame covers WIDTH by HEIGHT of PLANE's pixels, starting at column LEFT.  */
void lat_strokes_paint (const GArray *strokes, gint frame, LatPlane *plane, gfloat left,
                        gfloat width, gfloat height);
