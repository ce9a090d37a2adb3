#include "tool/properties.h"

#define PARAM(field, key, most, ...)                                                               \
  LAT_PARAM (DOUBLE, LatSceneSettings, field, key, LAT_RANGE (0, most, 0), __VA_ARGS__)

static const LatParam params[]
    = { PARAM (candelas, "candelas", 1e12, .label = "Candelas",
               .tooltip = "The cd/m² that 1 stands for, or 0"),
        PARAM (black, "black", 1e12, .label = "Black",
               .tooltip = "Less light than this no frame recorded; or 0"),
        PARAM (contrast, "contrast", 100, .label = "Contrast",
               .tooltip = "Of the camera's own pictures, beside sRGB's 1; or 0"),
        PARAM (grey, "grey", 1e12, .label = "Grey",
               .tooltip = "The light that the normal exposure shows as middle grey; or 0"),
        LAT_PARAM_END };

const LatTable lat_scene_table
    = { .name = "scene", .params = params, .size = sizeof (LatSceneSettings) };

/* An operator's properties start with its name, since many share a key.  */
gchar *
lat_property_name (const LatTable *table, const LatParam *param, gboolean of_operator,
                   gboolean word)
{
  return g_strconcat (of_operator ? table->name : "", of_operator ? "-" : "", param->key,
                      word ? "-" : NULL, word ? param->word->key : NULL, NULL);
}

/* In a plug-in, GIMP 3 presents an operation's enum as a string property.  */
static void
set_choice (GObject *object, const gchar *name, const gchar *key, gint index)
{
  if (G_IS_PARAM_SPEC_ENUM (g_object_class_find_property (G_OBJECT_GET_CLASS (object), name)))
    g_object_set (object, name, index, NULL);
  else
    g_object_set (object, name, key, NULL);
}

static void
set_table (GObject *object, const LatTable *table, gconstpointer values, gboolean of_operator)
{
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *name = lat_property_name (table, param, of_operator, FALSE),
                       *text = lat_param_format (param, values),
                       *word
                       = param->word ? lat_property_name (table, param, of_operator, TRUE) : NULL;
      const gdouble number = param->kind == LAT_KIND_TEXT ? 0 : lat_param_get (param, values);

      if (word)
        g_object_set (object, word, number == LAT_AUTO, NULL);
      if ((word && number == LAT_AUTO)
          || !g_object_class_find_property (G_OBJECT_GET_CLASS (object), name))
        continue;
      if (param->kind == LAT_KIND_TEXT)
        g_object_set (object, name, text, NULL);
      else if (param->kind == LAT_KIND_CHOICE)
        set_choice (object, name, text, (gint) number);
      else if (param->kind == LAT_KIND_DOUBLE)
        g_object_set (object, name, number, NULL);
      else
        g_object_set (object, name, (gint) number, NULL);
    }
}

void
lat_properties_set (GObject *object, const LatSettings *settings, const LatFacts *facts)
{
  const LatSettings *variant = settings->variant;

  set_table (object, settings->table, settings->values, FALSE);
  set_table (object, &lat_scene_table,
             &(LatSceneSettings){ facts->candelas, facts->black, facts->contrast, facts->grey },
             TRUE);
  if (facts->wraps && lat_table_find (settings->table, "wrap"))
    g_object_set (object, "wrap", TRUE, NULL);
  for (gint i = 0; variant && settings->table->variants[i]; i++)
    if (settings->table->variants[i] == variant->table)
      set_choice (object, "operator", variant->table->name, i);
  if (variant)
    set_table (object, variant->table, variant->values, TRUE);
}
