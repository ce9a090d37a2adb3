/* The three published ways to recover a response.  Each fills CURVE, of LAT_KNOTS, or returns FALSE
 * if it cannot.  */
#pragma once

#include "merge/response/matches.h"

gboolean lat_recover_debevec (const LatSamples *samples, gint n_wanted, gdouble lambda,
                              gdouble *curve);

/* DEGREE may be LAT_AUTO.  With REFINE, the samples' steps are fitted too.  */
gboolean lat_recover_mitsunaga (const LatSamples *samples, gint degree, gboolean refine,
                                gdouble *curve);

gboolean lat_recover_robertson (const LatSamples *samples, gint n_rounds, gdouble *curve);
