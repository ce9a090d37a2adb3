/* Finding the brackets in a folder as it comes off a camera.  */
#pragma once

#include "bracket/load.h"

/* An array of groups, each an array of paths, in the order in which they were shot.  A file that
 * cannot be read stays with the bracket it seems to belong to, which then fails by name.  COUNT
 * is the length of every bracket, or 0 to find out.  */
GPtrArray *lat_group_folder (const gchar *folder, gint count, gboolean prefer_raw,
                             LatHostLoader host, const LatProgress *progress, GError **error);

/* PATH's file name without its extension.  */
gchar *lat_path_stem (const gchar *path);
