/* Writing a developed picture: its size, colour space, gain map and format.  */
#pragma once

#include "develop/chain.h"

/* Writes DEVELOPMENT to PATH as SETTINGS ask.  HOW supplies the mark, the notes, and whether an
 * unrelated file at PATH is protected.  SERIES may be NULL.  If PATH is NULL, nothing is written,
 * and the call only measures what SERIES still lacks.  */
gboolean lat_deliver (const LatDevelopment *development, const LatBatchSettings *settings,
                      LatSeriesLook *series, const gchar *path, LatExport how,
                      const LatProgress *progress, GError **error);
