/* The plug-in's entry: registration, and dispatch to the procedures.  */
#include "procedure.h"

#include "image/colour.h"
#include "settings/presets.h"

#include <gegl.h>
#include <signal.h>

static const LatProcedure *const procedures[]
    = { &lat_merge_files_procedure,   &lat_merge_layers_procedure, &lat_flare_procedure,
        &lat_tone_procedure,          &lat_highlights_procedure,   &lat_batch_procedure,
        &lat_batch_command_procedure, &lat_describe_procedure,     &lat_radiance_load_procedure,
        &lat_radiance_save_procedure, &lat_logluv_load_procedure,  &lat_logluv_save_procedure,
        &lat_pfm_save_procedure,      &lat_exr_save_procedure };

void
lat_announce_in_menu (const LatProcedure *procedure)
{
  gimp_plugin_menu_register (procedure->name, LAT_MENU);
}

const gchar *
lat_call_text (const LatCall *call, gint index)
{
  return call->arguments[index].data.d_string ? call->arguments[index].data.d_string : "";
}

gchar *
lat_path_from_argument (const gchar *text)
{
  gchar *path
      = text && g_str_has_prefix (text, "file:") ? g_filename_from_uri (text, NULL, NULL) : NULL;

  return path ? path : g_strdup (text ? text : "");
}

static gboolean
report_stage (gpointer data, gdouble fraction)
{
  const LatStage *stage = data;
  const gdouble overall = stage->from + fraction * (stage->to - stage->from);

  if (stage->outer)
    return lat_progress (stage->outer, overall, NULL);
  gimp_progress_update (overall);
  return TRUE;
}

const LatProgress *
lat_stage (LatStage *stage, gdouble from, gdouble to, const LatProgress *outer)
{
  *stage = (LatStage){ { report_stage, stage }, from, to, outer };
  return &stage->progress;
}

void
lat_show_notes (const gchar *notes)
{
  g_autofree gchar *text = g_strchomp (g_utf8_make_valid (notes, -1));

  if (*text)
    gimp_message (text);
}

/* A plug-in that runs from its build folder finds its translations there.  */
static gchar *
locale_folder (void)
{
  g_autofree gchar *own_folder = g_path_get_dirname (gimp_get_progname ());
  g_autofree gchar *built = g_canonicalize_filename ("../po", own_folder),
                   *sample
                   = g_build_filename (built, "de", "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);

  return g_strdup (g_file_test (sample, G_FILE_TEST_EXISTS) ? built : LAT_LOCALE_DIR);
}

static gint
count_definitions (const GimpParamDef *definitions)
{
  gint count = 0;

  while (definitions && definitions[count].name)
    count++;
  return count;
}

static void
query (void)
{
  g_autofree gchar *locales = locale_folder ();

  gimp_plugin_domain_register (GETTEXT_PACKAGE, locales);
  gimp_plugin_menu_branch_register ("<Image>/Filters", "HDR");
  for (gsize i = 0; i < G_N_ELEMENTS (procedures); i++)
    {
      const LatProcedure *procedure = procedures[i];

      gimp_install_procedure (
          procedure->name, procedure->blurb, procedure->help, "The Latitude developers",
          "GPL-3.0-or-later", "2026", procedure->menu_label, procedure->image_types, GIMP_PLUGIN,
          count_definitions (procedure->arguments), count_definitions (procedure->results),
          procedure->arguments, procedure->results);
      if (procedure->announce)
        procedure->announce (procedure);
    }
}

static void
set_up (void)
{
  g_autofree gchar *locales = locale_folder (),
                   *own_files = g_build_filename (gimp_directory (), "latitude", NULL);

  bindtextdomain (GETTEXT_PACKAGE, locales);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  lat_set_user_folder (own_files);
  signal (SIGXFSZ, SIG_IGN); /* a file size limit is then an error, as a full disk is */
  lat_init ();
  /* Each tile passes through once, so a larger cache would only cost memory.  */
  g_object_set (gegl_config (), "tile-cache-size", (guint64) 2 << 20, NULL);
  gimp_plugin_set_pdb_error_handler (GIMP_PDB_ERROR_HANDLER_PLUGIN);
}

static GimpPDBStatusType
status_of (const GError *error)
{
  if (g_error_matches (error, LAT_ERROR, LAT_ERROR_CANCELLED))
    return GIMP_PDB_CANCEL;
  return g_error_matches (error, LAT_ERROR, LAT_ERROR_OPTION) ? GIMP_PDB_CALLING_ERROR
                                                              : GIMP_PDB_EXECUTION_ERROR;
}

static void
run (const gchar *name, gint n_arguments, const GimpParam *arguments, gint *n_values,
     GimpParam **values)
{
  static GimpParam returned[1 + LAT_MAX_RESULTS]; /* read after this function has returned */
  LatCall call
      = { procedures[0], n_arguments > 0 ? arguments[0].data.d_int32 : GIMP_RUN_NONINTERACTIVE,
          arguments, returned + 1 };
  GError *error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (procedures); i++)
    if (g_str_equal (procedures[i]->name, name))
      call.procedure = procedures[i];
  set_up ();

  *values = returned;
  *n_values = 1 + count_definitions (call.procedure->results);
  returned[0] = (GimpParam){ GIMP_PDB_STATUS, { .d_status = GIMP_PDB_SUCCESS } };
  for (gint i = 1; i < *n_values; i++)
    returned[i].type = call.procedure->results[i - 1].type;
  if (call.mode == GIMP_RUN_NONINTERACTIVE
      && n_arguments < count_definitions (call.procedure->arguments))
    lat_fail (&error, LAT_ERROR_OPTION, "%s", _ ("Some arguments are missing."));
  else if (call.procedure->run (&call, &error))
    return;

  returned[0].data.d_status = status_of (error);
  returned[1] = (GimpParam){ GIMP_PDB_STRING, { .d_string = error->message } };
  *n_values = returned[0].data.d_status == GIMP_PDB_CANCEL ? 1 : 2;
}

const GimpPlugInInfo PLUG_IN_INFO = { NULL, NULL, query, run };

MAIN ()
