/* Where Latitude keeps the user's files: "latitude" in GIMP's profile.  */
#pragma once

#include "base/base.h"

const gchar *lat_user_folder (void);
void lat_set_user_folder (const gchar *folder);

/* That folder, and then those of the user's other versions of GIMP, whose presets count too.  */
gchar **lat_user_folders (void);

/* Makes the file's folder if need be.  */
gboolean lat_user_file_save (const gchar *path, const gchar *text, GError **error);
