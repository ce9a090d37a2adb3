/* The three filters as GEGL operations.  Their properties are made from the parameter tables.  */
#include "image/stream.h"
#include "tool/properties.h"
#include "tool/tools.h"

#include <gegl-plugin.h>

/* What a property sets: a parameter of TABLE, its word, or with no parameter the operator.  */
typedef struct
{
  const LatTable *table;
  const LatParam *param;
  gboolean is_word;
} Binding;

typedef struct
{
  GeglOperationFilterClass parent;
  const LatTool *tool;
  GArray *bindings; /* by property id */
} OperationClass;

typedef struct
{
  GeglOperationFilter parent;
  GHashTable *values; /* property name to GValue, for those that were set */
} Operation;

static const gchar *const type_names[LAT_N_TOOLS]
    = { "LatitudeRemoveFlare", "LatitudeToneMap", "LatitudeDesaturateHighlights" };

static OperationClass *
class_of (gpointer operation)
{
  return (OperationClass *) G_OBJECT_GET_CLASS (operation);
}

static void
free_value (gpointer value)
{
  g_value_unset (value);
  g_free (value);
}

static void
set_property (GObject *object, guint id G_GNUC_UNUSED, const GValue *value, GParamSpec *spec)
{
  GValue *copy = g_value_init (g_new0 (GValue, 1), G_VALUE_TYPE (value));

  g_value_copy (value, copy);
  g_hash_table_insert (((Operation *) object)->values, (gpointer) spec->name, copy);
}

static void
get_property (GObject *object, guint id G_GNUC_UNUSED, GValue *value, GParamSpec *spec)
{
  const GValue *stored = g_hash_table_lookup (((Operation *) object)->values, spec->name);

  g_value_copy (stored ? stored : g_param_spec_get_default_value (spec), value);
}

static gdouble
number_in (const GValue *value)
{
  if (G_VALUE_HOLDS_ENUM (value))
    return g_value_get_enum (value);
  if (G_VALUE_HOLDS_BOOLEAN (value))
    return g_value_get_boolean (value);
  return G_VALUE_HOLDS_INT (value) ? g_value_get_int (value) : g_value_get_double (value);
}

/* Builds the settings from the properties, and puts the facts into SCENE.  The properties are
 * ordered so that the operator comes first, and each number before its word.  */
static LatSettings *
settings_of (GeglOperation *operation, LatSettings *scene)
{
  const OperationClass *class = class_of (operation);
  LatSettings *settings = lat_settings_new (&class->tool->table);
  guint count;
  g_autofree GParamSpec **specs = g_object_class_list_properties (G_OBJECT_CLASS (class), &count);
  gboolean number_moved = FALSE;

  for (guint id = 1; id < class->bindings->len; id++)
    for (guint i = 0; i < count; i++)
      {
        const Binding *binding = &g_array_index (class->bindings, Binding, id);
        LatSettings *part = binding->table == settings->table ? settings
                            : binding->table == scene->table  ? scene
                                                              : settings->variant;
        g_auto (GValue) value = G_VALUE_INIT;

        if (specs[i]->param_id != id || (binding->param && part->table != binding->table))
          continue;
        get_property (G_OBJECT (operation), id, g_value_init (&value, specs[i]->value_type),
                      specs[i]);
        if (!binding->param)
          {
            lat_settings_free (settings->variant);
            settings->variant
                = lat_settings_new (settings->table->variants[g_value_get_enum (&value)]);
          }
        else if (binding->param->kind == LAT_KIND_TEXT)
          lat_param_parse (binding->param, part->values,
                           g_value_get_string (&value) ? g_value_get_string (&value) : "");
        else if (!binding->is_word)
          {
            lat_param_set (binding->param, part->values, number_in (&value));
            /* An XCF file keeps numbers in single precision.  */
            number_moved = (gfloat) number_in (&value)
                           != (gfloat) number_in (g_param_spec_get_default_value (specs[i]));
          }
        else if (g_value_get_boolean (&value)
                 && !(number_moved && binding->param->initial == LAT_AUTO))
          lat_param_set (binding->param, part->values, LAT_AUTO);
      }
  return settings;
}

static void
prepare (GeglOperation *operation)
{
  const Babl *format
      = babl_format_with_space ("RGBA float", gegl_operation_get_source_space (operation, "input"));

  gegl_operation_set_format (operation, "input", format);
  gegl_operation_set_format (operation, "output", format);
}

/* Every pixel depends on the whole picture, if that has an end.  */
static GeglRectangle
whole_picture (GeglOperation *operation, const GeglRectangle *region)
{
  const GeglRectangle *whole = gegl_operation_source_get_bounding_box (operation, "input");

  return whole && !gegl_rectangle_is_infinite_plane (whole) ? *whole : *region;
}

static GeglRectangle
whole_picture_for_pad (GeglOperation *operation, const gchar *pad G_GNUC_UNUSED,
                       const GeglRectangle *region)
{
  return whole_picture (operation, region);
}

static gboolean
process (GeglOperation *operation, GeglBuffer *input, GeglBuffer *output,
         const GeglRectangle *region, gint level G_GNUC_UNUSED)
{
  const GeglRectangle whole = whole_picture (operation, region);
  const Babl *space = babl_format_get_space (gegl_operation_get_format (operation, "output"));
  const LatEncoding encoding = { space, space, NULL };
  g_autoptr (LatSettings) scene = lat_settings_new (&lat_scene_table),
                          settings = settings_of (operation, scene);
  const LatSceneSettings *facts = scene->values;
  g_autoptr (GError) error = NULL;

  if (gegl_rectangle_is_empty (&whole))
    return TRUE;

  g_autoptr (LatPicture) picture = lat_picture_from_buffer (input, &whole, &encoding, NULL, &error);
  if (picture)
    picture->facts = (LatFacts){ facts->candelas, (gfloat) facts->black, (gfloat) facts->contrast,
                                 FALSE, (gfloat) facts->grey };

  g_autoptr (LatFilter) filter
      = picture ? class_of (operation)->tool->analyse (picture, settings, &error) : NULL;
  if (filter)
    {
      const LatFiltered result = lat_filtered (&picture->source, filter, NULL);

      if (lat_stream_to_buffer (&result.source, output, whole.x, whole.y, &encoding, NULL, &error))
        return TRUE;
    }
  /* An operation cannot return an error; the picture passes through unchanged.  */
  g_warning ("%s: %s", gegl_operation_get_name (operation), error->message);
  gegl_buffer_copy (input, region, GEGL_ABYSS_NONE, output, region);
  return TRUE;
}

static void
finalize (GObject *object)
{
  g_hash_table_unref (((Operation *) object)->values);
  G_OBJECT_CLASS (g_type_class_peek (GEGL_TYPE_OPERATION_FILTER))->finalize (object);
}

/* GIMP labels a choice by its name, and commands know it by its nick.  An XCF file keeps its
 * number, so new choices and operators go at the end of their lists.  */
static GType
enum_type (const OperationClass *class, const gchar *property, const LatChoice *choices, gint count)
{
  g_autofree gchar *name = g_strdup_printf ("%s-%s", G_OBJECT_CLASS_NAME (class), property);
  GEnumValue *values = g_new0 (GEnumValue, count + 1); /* the type keeps them */

  for (gint i = 0; i < count; i++)
    values[i] = (GEnumValue){ i, _ (choices[i].label), choices[i].key };
  return g_enum_register_static (g_intern_string (name), values);
}

static GParamSpec *
spec_for (const OperationClass *class, const gchar *name, const LatParam *param)
{
  g_autofree gchar *label = lat_param_plain_label (param);
  const gdouble initial
      = param->word && param->initial == LAT_AUTO ? param->typical : param->initial;
  gint count = 0;

  switch (param->kind)
    {
    case LAT_KIND_DOUBLE:
      return gegl_param_spec_double (name, label, _ (param->tooltip), param->min, param->max,
                                     initial, param->min, param->max,
                                     param->flags & LAT_LOGARITHMIC ? 3 : 1, G_PARAM_READWRITE);
    case LAT_KIND_INT:
      return gegl_param_spec_int (name, label, _ (param->tooltip), (gint) param->min,
                                  (gint) param->max, (gint) initial, (gint) param->min,
                                  (gint) param->max, 1, G_PARAM_READWRITE);
    case LAT_KIND_BOOL:
      return g_param_spec_boolean (name, label, _ (param->tooltip), initial != 0,
                                   G_PARAM_READWRITE);
    case LAT_KIND_CHOICE:
      while (param->choices[count].key)
        count++;
      return gegl_param_spec_enum (name, label, _ (param->tooltip),
                                   enum_type (class, name, param->choices, count), (gint) initial,
                                   G_PARAM_READWRITE);
    default:
      return g_param_spec_string (name, label, _ (param->tooltip), "", G_PARAM_READWRITE);
    }
}

static void
install (OperationClass *class, GParamSpec *spec, Binding binding)
{
  const gboolean of_operator = binding.table != &class->tool->table;
  g_autofree gchar *condition = NULL;

  if (binding.table == &lat_scene_table)
    condition = g_strdup ("0");
  else if (of_operator)
    condition = g_strdup_printf ("operator {%s}", binding.table->name);
  else if (binding.param && binding.param->only_with)
    {
      g_auto (GStrv) sides = g_strsplit (binding.param->only_with, "=", 2);

      condition = g_strdup_printf ("%s {%s}", sides[0], sides[1]);
    }
  if (condition)
    gegl_param_spec_set_property_key (spec, "visible", condition);
  if (binding.param && binding.param->kind == LAT_KIND_DOUBLE && !binding.is_word)
    {
      gegl_param_spec_double_set_steps (GEGL_PARAM_SPEC_DOUBLE (spec), 0.01, 0.1);
      gegl_param_spec_double_set_digits (GEGL_PARAM_SPEC_DOUBLE (spec), 3);
    }
  g_object_class_install_property (G_OBJECT_CLASS (class), class->bindings->len, spec);
  g_array_append_val (class->bindings, binding);
}

static void
install_table (OperationClass *class, const LatTable *table)
{
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *name
          = lat_property_name (table, param, table != &class->tool->table, FALSE);

      if (param->flags & LAT_GIMP_ONLY)
        continue;
      install (class, spec_for (class, name, param), (Binding){ table, param, FALSE });
      if (param->word)
        {
          g_autofree gchar *word_name
              = lat_property_name (table, param, table != &class->tool->table, TRUE),
              *plain = lat_param_plain_label (param),
              *label = g_strdup_printf ("%s: %s", plain, _ (param->word->label));

          install (class,
                   g_param_spec_boolean (word_name, label, _ (param->tooltip),
                                         param->initial == LAT_AUTO, G_PARAM_READWRITE),
                   (Binding){ table, param, TRUE });
        }
    }
}

static void
install_operators (OperationClass *class)
{
  const LatTable *table = &class->tool->table;
  g_autoptr (GArray) choices = g_array_new (FALSE, FALSE, sizeof (LatChoice));

  for (const LatTable *const *variant = table->variants; *variant; variant++)
    g_array_append_vals (choices, &(LatChoice){ (*variant)->name, (*variant)->label }, 1);
  install (class,
           gegl_param_spec_enum (
               "operator", _ ("Operator"), _ (table->blurb),
               enum_type (class, "operator", (LatChoice *) choices->data, (gint) choices->len), 0,
               G_PARAM_READWRITE),
           (Binding){ table, NULL, FALSE });
  for (const LatTable *const *variant = table->variants; *variant; variant++)
    install_table (class, *variant);
}

static void
class_init (gpointer type_class, gpointer data)
{
  OperationClass *class = type_class;
  GObjectClass *object = type_class;
  GeglOperationClass *operation = type_class;

  object->set_property = set_property;
  object->get_property = get_property;
  object->finalize = finalize;
  operation->prepare = prepare;
  operation->get_required_for_output = whole_picture_for_pad;
  operation->get_invalidated_by_change = whole_picture_for_pad;
  operation->get_cached_region = whole_picture;
  operation->threaded = FALSE; /* it spreads its own work */
  class->parent.process = process;
  class->tool = data;
  class->bindings = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Binding)), 1);
  if (class->tool->table.variants)
    install_operators (class);
  install_table (class, &class->tool->table);
  if (class->tool->for_display)
    install_table (class, &lat_scene_table);

  g_autofree gchar *menu_label
      = g_strdup_printf (_ ("%s (Live Filter)..."), _ (class->tool->table.label));
  gegl_operation_class_set_keys (
      operation, "name", class->tool->operation, "gimp:menu-path", "<Image>/Filters/HDR",
      "gimp:menu-label", menu_label, "title", _ (class->tool->table.label), "description",
      _ (class->tool->table.blurb), "categories", "tonemapping", "license", "GPL3+", NULL);
}

static void
instance_init (GTypeInstance *instance, gpointer type_class G_GNUC_UNUSED)
{
  ((Operation *) instance)->values
      = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_value);
}

G_MODULE_EXPORT const GeglModuleInfo *
gegl_module_query (GTypeModule *module G_GNUC_UNUSED)
{
  static const GeglModuleInfo info = { GEGL_MODULE_ABI_VERSION };

  return &info;
}

G_MODULE_EXPORT gboolean
gegl_module_register (GTypeModule *module G_GNUC_UNUSED)
{
  bindtextdomain (GETTEXT_PACKAGE, LAT_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  /* The types are static, as the module is linked never to be unloaded.  */
  for (gint i = 0; i < LAT_N_TOOLS; i++)
    {
      const GTypeInfo info = { .class_size = sizeof (OperationClass),
                               .class_init = class_init,
                               .class_data = lat_tools[i],
                               .instance_size = sizeof (Operation),
                               .instance_init = instance_init };

      if (!g_type_from_name (type_names[i]))
        g_type_register_static (GEGL_TYPE_OPERATION_FILTER, type_names[i], &info, 0);
    }
  return TRUE;
}
