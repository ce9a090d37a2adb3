/* Merging from files, which both merge procedures can do.  */
#pragma once

#include "merge/merge.h"
#include "procedure.h"

/* A new array of LatFrame, read from PATHS for a merge with SETTINGS.  It moves GIMP's progress
 * bar.  */
GPtrArray *lat_load_paths (const GPtrArray *paths, const LatSettings *settings, GError **error);

/* Merges CALL's paths into a new image, through the dialog if the call is interactive.  OLD is an
 * earlier merge, or LAT_NONE; the layers that were built on it are rebuilt on the new one.  */
gboolean lat_merge_files (LatCall *call, const LatSettings *settings, LatItem old, GError **error);
