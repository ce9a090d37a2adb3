#pragma once

#include "settings/settings.h"

/* The dialog of plug-in-hdr-merge-files, starting from URIS, which may be NULL.  Returns the new
 * image's layer, or -1.  */
gint32 lat_merge_files_interactively (const LatSettings *settings, const gchar *const *uris,
                                      GError **error);
