/* What each dialog last used.  */
#pragma once

#include "settings/settings.h"

/* Returns new settings: those last used, or else the defaults.  With an OPERATOR_NAME, they are the
 * last ones used with that operator.  */
LatSettings *lat_last_values_load (const LatTable *table, const gchar *operator_name);
gboolean lat_last_values_save (const LatSettings *settings, GError **error);

/* Returns the settings in the file PATH, or NULL.  A value that was merely an older version's
 * default becomes the current default.  */
LatSettings *lat_last_values_read (const LatTable *table, const gchar *path);
