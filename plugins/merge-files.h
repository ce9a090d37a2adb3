/* Merging files, which two procedures do.  */
#pragma once

#include "merge/merge.h"
#include "procedure.h"

/* A new array of LatFrame, read from PATHS for a merge with SETTINGS.  It moves GIMP's progress
 * bar.  */
GPtrArray *lat_load_paths (const GPtrArray *paths, const LatSettings *settings, GError **error);

/* Merges the paths of CALL, into a new image; in the dialog if the call is interactive.  What was
 * built on OLD, which may be LAT_NONE, is made again there.  */
gboolean lat_merge_files (LatCall *call, const LatSettings *settings, LatItem old, GError **error);
