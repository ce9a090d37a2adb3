/* The lights and spots in a picture, and the user's say on them: the key "marks".  */
#pragma once

#include "base/base.h"

typedef enum
{
  LAT_MARK_LIGHT,
  LAT_MARK_SPOT,
  LAT_MARK_ADD,  /* the user's: a light if the place is white, or else a spot */
  LAT_MARK_SPARE /* the user's */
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

/* Whether MARKS has one of KIND on FOUND.  ASPECT is the picture's width over its height.  */
gboolean lat_marks_touch (const GArray *marks, LatMarkKind kind, const LatMark *found,
                          gfloat aspect);

/* A new text: TEXT after a click at X, Y.  On one of FOUND that spares it, or takes back what the
 * user said of it.  Elsewhere it adds one.  */
gchar *lat_marks_click (const gchar *text, const GArray *found, gfloat x, gfloat y, gfloat aspect);
