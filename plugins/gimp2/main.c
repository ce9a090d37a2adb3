/* The plug-in's entry in GIMP 2.10: registration, and arguments by position.  */
#include "caller.h"
#include "procedure.h"

#include <libgimp/gimpui.h>

/* Lower comes first; GIMP's own handlers have 0.  */
#define BEFORE_GIMPS (-10)
#define AFTER_GIMPS 10
#define MAX_VALUES 8

static const GimpParamDef leading[][5] = {
  [LAT_TAKES_FILES]
  = { { GIMP_PDB_INT32, "num-files", "How many files there are (1 to 64)" },
      { GIMP_PDB_STRINGARRAY, "files", "The frames, in any order, as file names or file: URIs" } },
  [LAT_TAKES_LAYERS]
  = { { GIMP_PDB_IMAGE, "image", "An RGB or grey image" },
      { GIMP_PDB_DRAWABLE, "drawable", "The layer to read; it is not changed" } },
  [LAT_TAKES_FILE_TO_OPEN] = { { GIMP_PDB_STRING, "filename", "The file's name" },
                               { GIMP_PDB_STRING, "raw-filename", "The name as it was entered" } },
  [LAT_TAKES_FILE_TO_EXPORT]
  = { { GIMP_PDB_IMAGE, "image", "The image" },
      { GIMP_PDB_DRAWABLE, "drawable", "The drawable to write" },
      { GIMP_PDB_STRING, "filename", "The file's name" },
      { GIMP_PDB_STRING, "raw-filename", "The name as it was entered" } },
};

static gint
define_values (const LatValue *values, GimpParamDef *definitions)
{
  static const GimpPDBArgType types[] = { [LAT_VALUE_TEXT] = GIMP_PDB_STRING,
                                          [LAT_VALUE_COUNT] = GIMP_PDB_INT32,
                                          [LAT_VALUE_IMAGE] = GIMP_PDB_IMAGE,
                                          [LAT_VALUE_LAYER] = GIMP_PDB_LAYER };
  gint count = 0;

  for (; values[count].kind; count++)
    definitions[count] = (GimpParamDef){ types[values[count].kind], (gchar *) values[count].name,
                                         (gchar *) values[count].blurb };
  return count;
}

/* Defines the arguments that come before the procedure's own texts, and returns their number.  */
static gint
define_leading (const LatProcedure *procedure, GimpParamDef *definitions)
{
  gint count = 0;

  definitions[count++] = (GimpParamDef){
    GIMP_PDB_INT32, "run-mode",
    "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), RUN-WITH-LAST-VALS (2) }"
  };
  for (const GimpParamDef *definition = leading[procedure->takes]; definition->name; definition++)
    definitions[count++] = *definition;
  return count;
}

static void
install (const LatProcedure *procedure)
{
  const LatFileType *type = procedure->file_type;
  const gboolean on_image
      = procedure->takes == LAT_TAKES_LAYERS || procedure->takes == LAT_TAKES_FILE_TO_EXPORT;
  GimpParamDef arguments[MAX_VALUES], results[MAX_VALUES];
  const gint n_leading = define_leading (procedure, arguments),
             n_texts = define_values (procedure->texts, arguments + n_leading),
             n_results = define_values (procedure->results, results);

  gimp_install_procedure (procedure->name, procedure->blurb, procedure->help,
                          "The Latitude developers", "GPL-3.0-or-later", "2026",
                          procedure->menu_label, on_image ? "RGB*, GRAY*" : NULL, GIMP_PLUGIN,
                          n_leading + n_texts, n_results, arguments, n_results ? results : NULL);
  for (const gchar *const *menu = procedure->menus; *menu; menu++)
    {
      g_autofree gchar *section = g_strconcat (*menu,
                                               g_str_has_suffix (*menu, "Create") ? "/Acquire"
                                               : g_str_has_suffix (*menu, "File") ? "/Export"
                                                                                  : "",
                                               NULL);

      gimp_plugin_menu_register (procedure->name, section);
    }
  if (!type)
    return;
  if (procedure->takes == LAT_TAKES_FILE_TO_OPEN)
    gimp_register_magic_load_handler (procedure->name, type->extensions, "", type->magics);
  else
    gimp_register_save_handler (procedure->name, type->extensions, "");
  gimp_register_file_handler_mime (procedure->name, type->mime_type);
  gimp_register_file_handler_priority (
      procedure->name, type->before_gimps || !on_image ? BEFORE_GIMPS : AFTER_GIMPS);
}

static void
query (void)
{
  g_autofree gchar *locales = lat_locale_folder ();

  gimp_plugin_domain_register (GETTEXT_PACKAGE, locales);
  gimp_plugin_menu_branch_register ("<Image>/Filters", "HDR");
  for (const LatProcedure *const *procedure = lat_procedures; *procedure; procedure++)
    install (*procedure);
}

static void
read_arguments (LatCall *call, const GimpParam *arguments, gint count)
{
  GimpParamDef definitions[MAX_VALUES];
  const gint n_leading = define_leading (call->procedure, definitions);

  for (gint i = 1; i < count; i++)
    {
      const GimpParamData *value = &arguments[i].data;

      if (i >= n_leading)
        call->texts[MIN (i - n_leading, LAT_MAX_TEXTS - 1)]
            = value->d_string ? value->d_string : "";
      else if (definitions[i].type == GIMP_PDB_IMAGE)
        call->image = value->d_image;
      else if (definitions[i].type == GIMP_PDB_DRAWABLE && value->d_drawable != LAT_NONE)
        g_array_append_val (call->drawables, value->d_drawable);
      else if (definitions[i].type == GIMP_PDB_STRING && call->paths->len == 0)
        g_ptr_array_add (call->paths, lat_path_from_argument (value->d_string));
      else if (definitions[i].type == GIMP_PDB_STRINGARRAY)
        for (gint k = 0; value->d_stringarray && k < arguments[i - 1].data.d_int32; k++)
          g_ptr_array_add (call->paths, lat_path_from_argument (value->d_stringarray[k]));
    }
}

/* An export from the menu is of the whole image, which GIMP offers to flatten.  */
static GimpPDBStatusType
run_export (LatCall *call, GError **error)
{
  if (!lat_is_watched (call->mode) || call->drawables->len == 0)
    return lat_call_run (call, error);
  gimp_ui_init ("latitude", FALSE);

  const GimpExportReturn flattened = gimp_export_image (
      &call->image, &g_array_index (call->drawables, LatItem, 0), "HDR",
      GIMP_EXPORT_CAN_HANDLE_RGB
          | (call->procedure->file_type->has_alpha ? GIMP_EXPORT_CAN_HANDLE_ALPHA : 0));
  const GimpPDBStatusType status
      = flattened == GIMP_EXPORT_CANCEL ? GIMP_PDB_CANCEL : lat_call_run (call, error);
  if (flattened == GIMP_EXPORT_EXPORT)
    gimp_image_delete (call->image);
  return status;
}

static gint
write_results (const LatCall *call, GimpParam *results)
{
  GimpParamDef definitions[MAX_VALUES];
  const gint count = define_values (call->procedure->results, definitions);

  for (gint i = 0; i < count; i++)
    {
      results[i].type = definitions[i].type;
      if (results[i].type == GIMP_PDB_STRING)
        results[i].data.d_string = call->text;
      else if (results[i].type == GIMP_PDB_INT32)
        results[i].data.d_int32 = call->counts[i];
      else if (results[i].type == GIMP_PDB_LAYER)
        results[i].data.d_layer = call->layer;
      else
        results[i].data.d_image
            = call->layer == LAT_NONE ? LAT_NONE : gimp_item_get_image (call->layer);
    }
  return count;
}

static void
run (const gchar *name, gint n_arguments, const GimpParam *arguments, gint *n_values,
     GimpParam **values)
{
  static GimpParam returned[MAX_VALUES]; /* read after this function has returned */
  static GError *error;
  g_auto (LatCall) call
      = lat_call_new (lat_procedure_named (name),
                      n_arguments > 0 ? arguments[0].data.d_int32 : GIMP_RUN_NONINTERACTIVE);

  gimp_plugin_set_pdb_error_handler (GIMP_PDB_ERROR_HANDLER_PLUGIN);
  read_arguments (&call, arguments, n_arguments);

  const GimpPDBStatusType status
      = (call.procedure->takes == LAT_TAKES_FILE_TO_EXPORT ? run_export : lat_call_run) (&call,
                                                                                         &error);
  if (status == GIMP_PDB_SUCCESS && call.procedure->takes == LAT_TAKES_FILE_TO_OPEN)
    gimp_image_set_filename (gimp_item_get_image (call.layer), call.paths->pdata[0]);
  returned[0] = (GimpParam){ GIMP_PDB_STATUS, { .d_status = status } };
  returned[1] = (GimpParam){ GIMP_PDB_STRING, { .d_string = error ? error->message : NULL } };
  *values = returned;
  *n_values
      = 1 + (status == GIMP_PDB_SUCCESS ? write_results (&call, returned + 1) : error != NULL);
}

const GimpPlugInInfo PLUG_IN_INFO = { NULL, NULL, query, run };

MAIN ()
