/* The plug-in's entry in GIMP 3: registration, and arguments by name.  */
#include "caller.h"
#include "procedure.h"

/* Lower comes first; GIMP's own handlers have 0.  */
#define BEFORE_GIMPS (-10)
#define AFTER_GIMPS 10

typedef GimpPlugIn LatPlugIn;
typedef GimpPlugInClass LatPlugInClass;

G_DEFINE_TYPE (LatPlugIn, lat_plug_in, GIMP_TYPE_PLUG_IN)

/* An exporter has GIMP's own argument "options" already.  */
static const gchar *
argument_name (const LatProcedure *ours, const LatValue *text)
{
  return ours->takes == LAT_TAKES_FILE_TO_EXPORT ? "settings" : text->name;
}

static void
write_results (const LatCall *call, GimpValueArray *values)
{
  for (gint i = 0; call->procedure->results[i].kind; i++)
    {
      const LatValueKind kind = call->procedure->results[i].kind;
      GValue *value = gimp_value_array_index (values, i + 1);

      if (kind == LAT_VALUE_TEXT)
        g_value_take_string (value, call->text);
      else if (kind == LAT_VALUE_COUNT)
        g_value_set_int (value, call->counts[i]);
      else if (call->layer)
        g_value_set_object (value, kind == LAT_VALUE_LAYER ? call->layer
                                                           : gimp_item_get_image (call->layer));
    }
}

/* Reads the arguments, runs CALL, and builds the return values.  Arguments are read only for a
 * script: GIMP 3 would supply its own last values, and Latitude keeps its own, which are the same
 * in both versions.  */
static GimpValueArray *
run_call (GimpProcedure *procedure, GimpProcedureConfig *config, LatCall *call)
{
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  const gboolean scripted = call->mode == GIMP_RUN_NONINTERACTIVE || !lat_is_watched (call->mode);
  g_auto (GStrv) files = NULL;
  GError *error = NULL;

  gimp_plug_in_set_pdb_error_handler (gimp_get_plug_in (), GIMP_PDB_ERROR_HANDLER_PLUGIN);
  for (gint i = 0; scripted && call->procedure->texts[i].kind; i++)
    {
      gchar *text = NULL;

      g_object_get (config, argument_name (call->procedure, &call->procedure->texts[i]), &text,
                    NULL);
      g_ptr_array_add (texts, text);
      call->texts[i] = text ? text : "";
    }
  if (scripted && call->procedure->takes == LAT_TAKES_FILES)
    g_object_get (config, "files", &files, NULL);
  for (gchar **file = files; file && *file; file++)
    g_ptr_array_add (call->paths, lat_path_from_argument (*file));

  const GimpPDBStatusType status = lat_call_run (call, &error);
  GimpValueArray *values = gimp_procedure_new_return_values (procedure, status, error);
  if (status == GIMP_PDB_SUCCESS)
    write_results (call, values);
  return values;
}

static GimpValueArray *
run_plain (GimpProcedure *procedure, GimpProcedureConfig *config, gpointer ours)
{
  g_auto (LatCall) call = lat_call_new (ours, GIMP_RUN_NONINTERACTIVE);

  g_object_get (config, "run-mode", &call.mode, NULL);
  return run_call (procedure, config, &call);
}

static GimpValueArray *
run_on_layers (GimpProcedure *procedure, GimpRunMode mode, GimpImage *image,
               GimpDrawable **drawables, GimpProcedureConfig *config, gpointer ours)
{
  g_auto (LatCall) call = lat_call_new (ours, mode);

  call.image = image;
  for (; drawables && *drawables; drawables++)
    g_array_append_vals (call.drawables, (gpointer) drawables, 1);
  return run_call (procedure, config, &call);
}

static GimpValueArray *
run_open (GimpProcedure *procedure, GimpRunMode mode, GFile *file,
          GimpMetadata *metadata G_GNUC_UNUSED, GimpMetadataLoadFlags *flags,
          GimpProcedureConfig *config, gpointer ours)
{
  g_auto (LatCall) call = lat_call_new (ours, mode);

  *flags = GIMP_METADATA_LOAD_NONE; /* the image comes with its own */
  g_ptr_array_add (call.paths, g_file_get_path (file));
  return run_call (procedure, config, &call);
}

static GimpValueArray *
run_export (GimpProcedure *procedure, GimpRunMode mode, GimpImage *image, GFile *file,
            GimpExportOptions *options, GimpMetadata *metadata G_GNUC_UNUSED,
            GimpProcedureConfig *config, gpointer ours)
{
  g_auto (LatCall) call = lat_call_new (ours, mode);
  const gboolean flattened = gimp_export_options_get_image (options, &image) == GIMP_EXPORT_EXPORT;

  call.image = image;
  g_array_unref (call.drawables);
  call.drawables = lat_image_layers (image, LAT_NONE);
  g_ptr_array_add (call.paths, g_file_get_path (file));

  GimpValueArray *values = run_call (procedure, config, &call);
  if (flattened)
    gimp_image_delete (image);
  return values;
}

static GimpProcedure *
new_file_procedure (GimpPlugIn *plug_in, const LatProcedure *ours)
{
  const LatFileType *type = ours->file_type;
  const gboolean opens = ours->takes == LAT_TAKES_FILE_TO_OPEN;
  GimpProcedure *procedure
      = opens ? gimp_load_procedure_new (plug_in, ours->name, GIMP_PDB_PROC_TYPE_PLUGIN, run_open,
                                         (gpointer) ours, NULL)
              : gimp_export_procedure_new (plug_in, ours->name, GIMP_PDB_PROC_TYPE_PLUGIN, FALSE,
                                           run_export, (gpointer) ours, NULL);

  gimp_file_procedure_set_extensions (GIMP_FILE_PROCEDURE (procedure), type->extensions);
  gimp_file_procedure_set_mime_types (GIMP_FILE_PROCEDURE (procedure), type->mime_type);
  gimp_file_procedure_set_priority (GIMP_FILE_PROCEDURE (procedure),
                                    type->before_gimps || opens ? BEFORE_GIMPS : AFTER_GIMPS);
  if (opens)
    gimp_file_procedure_set_magics (GIMP_FILE_PROCEDURE (procedure), type->magics);
  else
    {
      gimp_procedure_set_image_types (procedure, "RGB*, GRAY*");
      gimp_export_procedure_set_capabilities (
          GIMP_EXPORT_PROCEDURE (procedure),
          GIMP_EXPORT_CAN_HANDLE_RGB | (type->has_alpha ? GIMP_EXPORT_CAN_HANDLE_ALPHA : 0), NULL,
          NULL, NULL);
    }
  return procedure;
}

static GimpProcedure *
new_procedure (GimpPlugIn *plug_in, const LatProcedure *ours)
{
  GimpProcedure *procedure;

  if (ours->file_type)
    return new_file_procedure (plug_in, ours);
  if (ours->takes == LAT_TAKES_LAYERS)
    {
      procedure = gimp_image_procedure_new (plug_in, ours->name, GIMP_PDB_PROC_TYPE_PLUGIN,
                                            run_on_layers, (gpointer) ours, NULL);
      gimp_procedure_set_image_types (procedure, "RGB*, GRAY*");
      gimp_procedure_set_sensitivity_mask (procedure, GIMP_PROCEDURE_SENSITIVE_DRAWABLE
                                                          | GIMP_PROCEDURE_SENSITIVE_DRAWABLES);
      return procedure;
    }
  procedure = gimp_procedure_new (plug_in, ours->name, GIMP_PDB_PROC_TYPE_PLUGIN, run_plain,
                                  (gpointer) ours, NULL);
  gimp_procedure_set_sensitivity_mask (procedure, GIMP_PROCEDURE_SENSITIVE_ALWAYS);
  gimp_procedure_add_enum_argument (procedure, "run-mode", "Run mode", "The run mode",
                                    GIMP_TYPE_RUN_MODE, GIMP_RUN_NONINTERACTIVE, G_PARAM_READWRITE);
  if (ours->takes == LAT_TAKES_FILES)
    gimp_procedure_add_string_array_argument (
        procedure, "files", "Files", "The frames, in any order, as file names or file: URIs",
        G_PARAM_READWRITE);
  return procedure;
}

static void
add_result (GimpProcedure *procedure, const LatValue *value)
{
  if (value->kind == LAT_VALUE_TEXT)
    gimp_procedure_add_string_return_value (procedure, value->name, value->name, value->blurb, "",
                                            G_PARAM_READWRITE);
  else if (value->kind == LAT_VALUE_COUNT)
    gimp_procedure_add_int_return_value (procedure, value->name, value->name, value->blurb, 0,
                                         G_MAXINT, 0, G_PARAM_READWRITE);
  else if (value->kind == LAT_VALUE_IMAGE)
    gimp_procedure_add_image_return_value (procedure, value->name, value->name, value->blurb, TRUE,
                                           G_PARAM_READWRITE);
  else
    gimp_procedure_add_layer_return_value (procedure, value->name, value->name, value->blurb, TRUE,
                                           G_PARAM_READWRITE);
}

static GimpProcedure *
create_procedure (GimpPlugIn *plug_in, const gchar *name)
{
  const LatProcedure *ours = lat_procedure_named (name);
  GimpProcedure *procedure = new_procedure (plug_in, ours);

  gimp_procedure_set_documentation (procedure, _ (ours->blurb), ours->help, name);
  gimp_procedure_set_attribution (procedure, "The Latitude developers", "GPL-3.0-or-later", "2026");
  if (ours->menu_label)
    gimp_procedure_set_menu_label (procedure, _ (ours->menu_label));
  for (const gchar *const *menu = ours->menus; *menu; menu++)
    {
      g_autofree gchar *section
          = g_strconcat (*menu, g_str_has_suffix (*menu, "File") ? "/[Export]" : "", NULL);

      gimp_procedure_add_menu_path (procedure, section);
    }
  for (const LatValue *text = ours->texts; text->kind; text++)
    gimp_procedure_add_string_argument (procedure, argument_name (ours, text), text->name,
                                        text->blurb, text->initial ? text->initial : "",
                                        G_PARAM_READWRITE);
  for (const LatValue *result = ours->results; result->kind && !ours->file_type; result++)
    add_result (procedure, result);
  return procedure;
}

static GList *
query_procedures (GimpPlugIn *plug_in G_GNUC_UNUSED)
{
  GList *names = NULL;

  for (const LatProcedure *const *procedure = lat_procedures; *procedure; procedure++)
    names = g_list_append (names, g_strdup ((*procedure)->name));
  return names;
}

/* GIMP would look for the translations only inside the plug-in's own folder.  */
static gboolean
set_i18n (GimpPlugIn *plug_in G_GNUC_UNUSED, const gchar *name G_GNUC_UNUSED,
          gchar **domain G_GNUC_UNUSED, gchar **folder G_GNUC_UNUSED)
{
  lat_bind_translations ();
  return FALSE;
}

static void
lat_plug_in_class_init (LatPlugInClass *class)
{
  class->query_procedures = query_procedures;
  class->create_procedure = create_procedure;
  class->set_i18n = set_i18n;
}

static void
lat_plug_in_init (LatPlugIn *plug_in G_GNUC_UNUSED)
{
}

GIMP_MAIN (lat_plug_in_get_type ())
