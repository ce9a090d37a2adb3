/* Each frame's exposure: from the tags where the pixels bear them out, or else from the pixels.  */
#pragma once

#include "merge/shot.h"

/* The reference frame's own exposure.  */
typedef struct
{
  gdouble stops;    /* log2 of its time at f/8 and ISO 100, or its EV step, or NaN */
  gboolean is_time; /* STOPS is the first of those */
} LatExposure;

/* From the shots' ranks, tags and response, sets their stops and where those came from.  TIMES is
 * the option of that name, and overrules the rest unless it is empty.  */
gboolean lat_find_exposures (LatShot *shots, gint n_shots, gint reference, const gchar *times,
                             LatExposure *exposure, GString *notes, GError **error);
