/* Checking key=value pairs against a table, and storing them.  */
#pragma once

#include "settings/settings.h"

/* Sets *VALUE to the value of PREFIX and KEY, which is a key outside the tables, such as "preset".
 * *VALUE is unchanged if the key is absent, and otherwise points into PAIRS.  */
gboolean lat_pairs_find_name (const GPtrArray *pairs, const gchar *prefix, const gchar *key,
                              const gchar **value, GError **error);

/* Checks and stores those PAIRS whose keys start with PREFIX.  PRESET names the preset that
 * SETTINGS came from, and OPERATOR_NAME the operator to use; either may be NULL.  */
gboolean lat_settings_apply (LatSettings *settings, const gchar *preset, const gchar *operator_name,
                             const GPtrArray *pairs, const gchar *prefix, GError **error);
