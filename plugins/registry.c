/* The list of procedures, and the set-up and error handling that all their calls share.  */
#include "procedure.h"

#include "settings/user-files.h"

#include "base/system.h"

const LatProcedure *const lat_procedures[] = { &lat_develop_procedure,
                                               &lat_merge_files_procedure,
                                               &lat_merge_layers_procedure,
                                               &lat_flare_procedure,
                                               &lat_tone_procedure,
                                               &lat_highlights_procedure,
                                               &lat_batch_procedure,
                                               &lat_batch_command_procedure,
                                               &lat_describe_procedure,
                                               &lat_gain_map_procedure,
                                               &lat_radiance_load_procedure,
                                               &lat_radiance_save_procedure,
                                               &lat_logluv_load_procedure,
                                               &lat_logluv_save_procedure,
                                               &lat_pfm_save_procedure,
                                               &lat_exr_save_procedure,
                                               NULL };

const LatProcedure *
lat_procedure_named (const gchar *name)
{
  const LatProcedure *const *procedure = lat_procedures;

  while (*procedure && !g_str_equal ((*procedure)->name, name))
    procedure++;
  return *procedure;
}

/* A plug-in that runs from its build folder finds its translations there.  */
gchar *
lat_locale_folder (void)
{
  g_autofree gchar *own_folder = g_path_get_dirname (gimp_get_progname ());
  g_autofree gchar *built = g_canonicalize_filename (LAT_BUILT_LOCALES, own_folder),
                   *sample
                   = g_build_filename (built, "de", "LC_MESSAGES", GETTEXT_PACKAGE ".mo", NULL);

  return g_file_test (sample, G_FILE_TEST_EXISTS) ? g_steal_pointer (&built)
                                                  : lat_system_locale_folder ();
}

LatCall
lat_call_new (const LatProcedure *procedure, GimpRunMode mode)
{
  return (LatCall){ .procedure = procedure,
                    .mode = mode,
                    .image = LAT_NONE,
                    .drawables = g_array_new (FALSE, FALSE, sizeof (LatItem)),
                    .paths = g_ptr_array_new_with_free_func (g_free),
                    .texts = { "", "", "" },
                    .layer = LAT_NONE };
}

void
lat_call_clear (LatCall *call)
{
  g_array_unref (call->drawables);
  g_ptr_array_unref (call->paths);
}

void
lat_bind_translations (void)
{
  g_autofree gchar *locales = lat_locale_folder ();

  bindtextdomain (GETTEXT_PACKAGE, locales);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}

static void
set_up (void)
{
  g_autofree gchar *own_files = g_build_filename (gimp_directory (), "latitude", NULL);

  lat_bind_translations ();
  lat_set_user_folder (own_files);
  lat_init ();
  /* Each tile passes through once, so a larger cache would only cost memory.  */
  g_object_set (gegl_config (), "tile-cache-size", (guint64) 2 << 20, NULL);
}

static gboolean
check_image (const LatCall *call, GError **error)
{
  const LatTaking takes = call->procedure->takes;

  if ((takes == LAT_TAKES_LAYERS || takes == LAT_TAKES_FILE_TO_EXPORT)
      && (call->image == LAT_NONE || !gimp_image_is_valid (call->image)))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The argument '%s' is missing, or is no longer there."), "image");
  return TRUE;
}

GimpPDBStatusType
lat_call_run (LatCall *call, GError **error)
{
  set_up ();
  if (check_image (call, error) && call->procedure->run (call, error))
    return GIMP_PDB_SUCCESS;
  if (g_error_matches (*error, LAT_ERROR, LAT_ERROR_CANCELLED))
    {
      g_clear_error (error);
      return GIMP_PDB_CANCEL;
    }
  return g_error_matches (*error, LAT_ERROR, LAT_ERROR_OPTION) ? GIMP_PDB_CALLING_ERROR
                                                               : GIMP_PDB_EXECUTION_ERROR;
}
