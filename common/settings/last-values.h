/* What each dialog last used.  */
#pragma once

#include "settings/settings.h"

/* Or the defaults.  With an OPERATOR_NAME, when it last used that.  */
LatSettings *lat_last_values_load (const LatTable *table, const gchar *operator_name);
gboolean lat_last_values_save (const LatSettings *settings, GError **error);
