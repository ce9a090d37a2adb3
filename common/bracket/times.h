/* The "times" option: exposures as a photographer types them.  */
#pragma once

#include "base/limits.h"

typedef struct
{
  gboolean in_seconds;           /* or else in EV steps */
  gdouble stops[LAT_MAX_FRAMES]; /* log2 of the seconds, or the steps themselves */
} LatTimes;

/* Parses TEXT into TIMES.  It must have one entry for each of N_FRAMES.  */
gboolean lat_times_parse (const gchar *text, gint n_frames, LatTimes *times, GError **error);

/* Returns a new string with SECONDS as a camera shows them: "1/250" or "2.5".  */
gchar *lat_format_seconds (gdouble seconds);
