/* How a tool's settings are named as properties of its GEGL operation.  */
#pragma once

#include "tool/tool.h"

#include <glib-object.h>

/* A layer's facts, which its pixels cannot tell the operation.  The offsets are into
 * LatSceneSettings. */
typedef struct
{
  gdouble candelas, black, contrast, grey;
} LatSceneSettings;

extern const LatTable lat_scene_table;

/* Of PARAM, which is TABLE's: the tool's own or an operator's.  With WORD, of the switch that puts
 * the parameter's word in the place of its number.  */
gchar *lat_property_name (const LatTable *table, const LatParam *param, gboolean of_operator,
                          gboolean word);

/* Gives OBJECT, which has an operation's properties, all of SETTINGS and FACTS.  */
void lat_properties_set (GObject *object, const LatSettings *settings, const LatFacts *facts);
