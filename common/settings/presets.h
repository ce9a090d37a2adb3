/* Named settings: those that ship inside the program, and the user's own files.  */
#pragma once

#include "settings/settings.h"

/* Where Latitude keeps the user's files: "latitude" in GIMP's profile.  */
const gchar *lat_user_folder (void);
void lat_set_user_folder (const gchar *folder);

/* A preset file's text.  NAME is for messages.  */
LatSettings *lat_preset_parse (const LatTable *table, const gchar *text, const gchar *name,
                               GError **error);
gchar *lat_preset_format (const LatSettings *settings);

/* The names of TABLE's presets, sorted.  Names ignore case, and the user's hide shipped ones.  */
GPtrArray *lat_preset_list (const LatTable *table);
gboolean lat_preset_is_users (const LatTable *table, const gchar *name);

LatSettings *lat_preset_load (const LatTable *table, const gchar *name, GError **error);
gboolean lat_preset_save (const LatSettings *settings, const gchar *name, GError **error);
gboolean lat_preset_delete (const LatTable *table, const gchar *name, GError **error);

/* What a dialog last used, or the defaults.  With an OPERATOR_NAME, when it last used that.  */
LatSettings *lat_last_values_load (const LatTable *table, const gchar *operator_name);
gboolean lat_last_values_save (const LatSettings *settings, GError **error);
