/* The text of plug-in-hdr-describe and of the dialogs' Help.  */
#pragma once

#include "settings/settings.h"

/* Every tool's table; it ends with NULL.  */
extern const LatTable *const lat_tool_tables[];

/* Returns the help for TOPIC, a tool or an operator, as a new string.  An empty TOPIC lists them
 * all.  */
gchar *lat_describe (const gchar *topic, GError **error);
