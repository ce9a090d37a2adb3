/* The text of plug-in-hdr-describe and of the dialogs' Help.  */
#pragma once

#include "settings/settings.h"

/* Every tool's table; it ends with NULL.  */
extern const LatTable *const lat_tool_tables[];

/* TOPIC is a tool or an operator; an empty one lists them.  */
gchar *lat_describe (const gchar *topic, GError **error);
