/* How a tool's settings are named as properties of its GEGL operation.  */
#pragma once

#include "tool/tool.h"

#include <glib-object.h>

/* A layer's LatFacts, as hidden properties of the operation, which cannot find them from the
 * pixels.  */
typedef struct
{
  gdouble candelas, black, contrast, grey;
} LatSceneSettings;

extern const LatTable lat_scene_table;

/* Returns the property name for PARAM, which belongs to TABLE, as a new string.  With WORD, it is
 * the name of the switch that selects the parameter's word, such as "auto".  */
gchar *lat_property_name (const LatTable *table, const LatParam *param, gboolean of_operator,
                          gboolean word);

/* Gives OBJECT, which has an operation's properties, all of SETTINGS and FACTS.  */
void lat_properties_set (GObject *object, const LatSettings *settings, const LatFacts *facts);
