/* plug-in-hdr-merge-files  */
#include "procedure.h"

#include "bracket/times.h"
#include "dialogs.h"
#include "drawables.h"
#include "merge-files.h"
#include "merge-output.h"
#include "settings/presets.h"

static gboolean
commit (gpointer data, const LatSettings *settings G_GNUC_UNUSED, gpointer merge,
        const LatProgress *progress, GError **error)
{
  gint32 *layer = data;

  *layer = lat_merge_to_new_image (merge, GIMP_RUN_INTERACTIVE, progress, error);
  return *layer >= 0;
}

gint32
lat_merge_files_interactively (const LatSettings *settings, const gchar *const *uris,
                               GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  gint32 layer = -1;

  for (; uris && *uris; uris++)
    g_ptr_array_add (paths, lat_path_from_argument (*uris));
  lat_merge_files_dialog (&(LatDialogHost){ lat_merge_files_procedure.name, commit, &layer }, paths,
                          lat_load_through_gimp, settings, error);
  return layer;
}

static GPtrArray *
paths_of (const LatCall *call)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  for (gint i = 0; call->arguments[2].data.d_stringarray && i < call->arguments[1].data.d_int32;
       i++)
    g_ptr_array_add (paths, lat_path_from_argument (call->arguments[2].data.d_stringarray[i]));
  return paths;
}

static gint32
merge_files (const LatCall *call, const LatSettings *settings, GError **error)
{
  g_autoptr (GPtrArray) paths
      = paths_of (call),
      files = lat_bracket_inspect ((const gchar *const *) paths->pdata, (gint) paths->len, error);
  const gchar *times = ((LatMergeSettings *) settings->values)->times;
  LatStage stage;

  if (!files || (*times && !lat_times_parse (times, (gint) files->len, &(LatTimes){ 0 }, error)))
    return -1;
  gimp_progress_init (_ (lat_merge_table.label));

  g_autoptr (GPtrArray) frames
      = lat_bracket_load (files, lat_load_through_gimp, lat_stage (&stage, 0, 0.3, NULL), error);
  g_autoptr (LatMerge) merge
      = frames ? lat_merge_new (frames, settings, NULL, lat_stage (&stage, 0.3, 0.5, NULL), error)
               : NULL;
  const gint32 layer
      = merge ? lat_merge_to_new_image (merge, call->mode, lat_stage (&stage, 0.5, 1, NULL), error)
              : -1;
  if (layer >= 0)
    lat_show_notes (merge->notes->str);
  return layer;
}

/* The last values have no files, so repeating this means choosing some.  */
static gboolean
run (const LatCall *call, GError **error)
{
  const gboolean scripted = call->mode == GIMP_RUN_NONINTERACTIVE;
  g_autoptr (LatSettings) settings
      = scripted ? lat_settings_parse (&lat_merge_table, NULL, lat_call_text (call, 3), error)
                 : lat_last_values_load (&lat_merge_table, NULL);

  if (!settings)
    return FALSE;

  const gint32 layer = scripted ? merge_files (call, settings, error)
                                : lat_merge_files_interactively (settings, NULL, error);
  if (layer < 0)
    return FALSE;
  call->results[0].data.d_image = gimp_item_get_image (layer);
  call->results[1].data.d_layer = layer;
  return TRUE;
}

static void
announce (const LatProcedure *procedure)
{
  gimp_plugin_menu_register (procedure->name, "<Image>/File/Create/Acquire");
  lat_announce_in_menu (procedure);
}

static const GimpParamDef arguments[]
    = { LAT_RUN_MODE_ARGUMENT,
        { GIMP_PDB_INT32, "num-files", "How many files there are (1 to 64)" },
        { GIMP_PDB_STRINGARRAY, "files", "The frames, in any order, as file names or file: URIs" },
        LAT_OPTIONS_ARGUMENT,
        LAT_ARGUMENTS_END };

static const GimpParamDef results[]
    = { { GIMP_PDB_IMAGE, "image", "The new image, in 32-bit linear float" },
        { GIMP_PDB_LAYER, "layer", "Its merged layer" },
        LAT_ARGUMENTS_END };

const LatProcedure lat_merge_files_procedure = {
  .name = "plug-in-hdr-merge-files",
  .blurb = N_ ("Merge a bracket of files into a new HDR image"),
  .help
  = "Reads JPEG, camera RAW and whatever else GIMP opens; finds the exposures, the alignment, the "
    "camera's response and what moved; and makes a new image of the scene's linear light. The "
    "layer's parasite \"latitude-report\" says what was found. Example options: \"reference=2 "
    "crop=no times='-2 0 +2'\". The topic \"merge\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Merge _Exposures to HDR..."),
  .image_types = NULL,
  .arguments = arguments,
  .results = results,
  .run = run,
  .announce = announce,
};
