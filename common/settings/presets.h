/* Named settings: those that ship inside the program, and the user's own files.  */
#pragma once

#include "settings/settings.h"

/* A preset file's first line is this and its version.  */
#define LAT_PRESET_HEADING "# latitude-preset"

/* Convert between settings and the text of a preset file.  Both results are new.  NAME is for
 * messages.  */
LatSettings *lat_preset_parse (const LatTable *table, const gchar *text, const gchar *name,
                               GError **error);
gchar *lat_preset_format (const LatSettings *settings);
gboolean lat_preset_write (const LatSettings *settings, const gchar *path, GError **error);

/* Returns a new, sorted array of the names of TABLE's presets.  Case is ignored, and a user's
 * preset hides a shipped one of the same name.  */
GPtrArray *lat_preset_list (const LatTable *table);
gboolean lat_preset_is_users (const LatTable *table, const gchar *name);

/* The first returns new settings, or NULL.  The other two change the user's own presets.  */
LatSettings *lat_preset_load (const LatTable *table, const gchar *name, GError **error);
gboolean lat_preset_save (const LatSettings *settings, const gchar *name, GError **error);
gboolean lat_preset_delete (const LatTable *table, const gchar *name, GError **error);
