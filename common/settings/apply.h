/* Checking key=value pairs against a table, and storing them.  */
#pragma once

#include "settings/settings.h"

/* Finds the value of a key that is in no table, leaving VALUE alone if it is absent.  */
gboolean lat_pairs_find_name (const GPtrArray *pairs, const gchar *prefix, const gchar *key,
                              const gchar **value, GError **error);

/* PRESET, which may be NULL, names the one that SETTINGS came from.  */
gboolean lat_settings_apply (LatSettings *settings, const gchar *preset, const gchar *operator_name,
                             const GPtrArray *pairs, const gchar *prefix, GError **error);
