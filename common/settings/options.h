/* Reading an options string, presets and all.  */
#pragma once

#include "settings/settings.h"

/* Reads OPTIONS over the defaults.  "preset=NAME" comes first wherever it stands.  OPERATOR,
 * which may be NULL or empty, is as "operator=" but lets a preset overrule "auto".  */
LatSettings *lat_settings_parse (const LatTable *table, const gchar *operator_name,
                                 const gchar *options, GError **error);

/* The same from an array of LatPair, whose keys are read after PREFIX; others are passed over.  */
LatSettings *lat_settings_from_pairs (const LatTable *table, const gchar *operator_name,
                                      const GPtrArray *pairs, const gchar *prefix, GError **error);
