/* What each dialog last used.  */
#pragma once

#include "settings/settings.h"

/* Or the defaults.  With an OPERATOR_NAME, when it last used that.  */
LatSettings *lat_last_values_load (const LatTable *table, const gchar *operator_name);
gboolean lat_last_values_save (const LatSettings *settings, GError **error);

/* The last values in the file at PATH, or NULL.  Those that only hold an old default get the new
 * one.  */
LatSettings *lat_last_values_read (const LatTable *table, const gchar *path);
