/* Writing a developed picture: its size, colour space, gain map and format.  */
#pragma once

#include "develop/chain.h"

/* Writes DEVELOPMENT to PATH as SETTINGS ask.  HOW gives the mark, the notes and whether other
 * files are spared.  SERIES may be NULL.  With no PATH, it only fills in what SERIES lacks.  */
gboolean lat_deliver (const LatDevelopment *development, const LatBatchSettings *settings,
                      LatSeriesLook *series, const gchar *path, LatExport how,
                      const LatProgress *progress, GError **error);
