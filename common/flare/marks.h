/* The lights and spots in a picture, and the user's corrections to them in the key "marks".  */
#pragma once

#include "base/base.h"

typedef enum
{
  LAT_MARK_LIGHT,
  LAT_MARK_SPOT,
  LAT_MARK_ADD,  /* from the user: a light if the place is white, or else a spot */
  LAT_MARK_SPARE /* from the user: leave this light or spot alone */
} LatMarkKind;

typedef struct
{
  LatMarkKind kind;
  gfloat x, y;     /* shares of the picture's width and height */
  gfloat radius;   /* a share of its long side */
  gboolean spared; /* its flare stays */
} LatMark;

/* The user's marks in TEXT, such as "spare 0.2 0.3; add 0.5 0.5", as a new array of LatMark.  */
GArray *lat_marks_parse (const gchar *text, GError **error);

/* Whether one of MARKS is of KIND and lies on FOUND.  ASPECT is the picture's width over its
 * height.  */
gboolean lat_marks_touch (const GArray *marks, LatMarkKind kind, const LatMark *found,
                          gfloat aspect);

/* Returns a new value for the key "marks": TEXT after a click at X, Y.  A click on one of FOUND
 * spares it, or removes the user's earlier mark on it.  A click elsewhere adds a mark.  */
gchar *lat_marks_click (const gchar *text, const GArray *found, gfloat x, gfloat y, gfloat aspect);
