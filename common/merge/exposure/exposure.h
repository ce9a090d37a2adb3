/* Finds each frame's exposure: from the tags if the pixels confirm them, and otherwise from the
 * pixels.  */
#pragma once

#include "merge/shot.h"

/* The reference frame's own exposure.  */
typedef struct
{
  gdouble stops;    /* log2 of its time at f/8 and ISO 100, or its EV step, or NaN */
  gboolean is_time; /* STOPS is a time, and not an EV step */
} LatExposure;

/* Sets each shot's stops and their origin, from its ranks, tags and response.  TIMES is the option
 * of that name, and overrules them unless it is empty.  */
gboolean lat_find_exposures (LatShot *shots, gint n_shots, gint reference, const gchar *times,
                             LatExposure *exposure, GString *notes, GError **error);
