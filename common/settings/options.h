/* Parses an options string, including any preset that it names.  */
#pragma once

#include "settings/settings.h"

/* Returns new settings: the defaults, changed by OPTIONS.  A "preset=NAME" is applied first,
 * wherever it stands.  OPERATOR_NAME, which may be NULL or empty, acts like "operator=", except
 * that a preset overrules "auto".  */
LatSettings *lat_settings_parse (const LatTable *table, const gchar *operator_name,
                                 const gchar *options, GError **error);

/* The same from an array of LatPair.  Only keys that start with PREFIX are read.  */
LatSettings *lat_settings_from_pairs (const LatTable *table, const gchar *operator_name,
                                      const GPtrArray *pairs, const gchar *prefix, GError **error);
