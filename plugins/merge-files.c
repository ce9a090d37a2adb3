/* The procedure plug-in-hdr-merge-files.  */
#include "merge-files.h"

#include "bracket/times.h"
#include "caller.h"
#include "stack.h"
#include "windows.h"
#include "images.h"
#include "merge-output.h"
#include "settings/last-values.h"

typedef struct
{
  LatCall *call;
  LatItem old;
} Job;

static gboolean
commit (gpointer data, const LatSettings *settings G_GNUC_UNUSED, gpointer analysis,
        const LatProgress *progress, GError **error)
{
  const Job *job = data;
  const LatMerge *merge = analysis;
  LatItem layer = lat_merge_to_new_image (merge, &merge->source, progress, error);

  if (layer == LAT_NONE)
    return FALSE;
  if (!lat_merge_rebuild_on (layer, job->old, progress, error))
    {
      gimp_image_delete (gimp_item_get_image (layer));
      return FALSE;
    }
  lat_image_release (gimp_item_get_image (layer), job->call->mode);
  job->call->layer = layer;
  return TRUE;
}

GPtrArray *
lat_load_paths (const GPtrArray *paths, const LatSettings *settings, GError **error)
{
  g_autoptr (GPtrArray) files
      = lat_bracket_inspect ((const gchar *const *) paths->pdata, (gint) paths->len, error);
  const gchar *times = ((LatMergeSettings *) settings->values)->times;
  LatStage stage;

  if (!files || (*times && !lat_times_parse (times, (gint) files->len, &(LatTimes){ 0 }, error)))
    return NULL;
  gimp_progress_init (_ (lat_merge_table.label));

  return lat_bracket_load (files, lat_load_through_gimp, lat_stage (&stage, 0, 0.3, NULL), error);
}

/* The last values include no files, so Repeat Last opens the dialog too.  */
gboolean
lat_merge_files (LatCall *call, const LatSettings *settings, LatItem old, GError **error)
{
  Job job = { call, old };
  g_autofree gchar *warning = lat_paint_warning (old);
  LatStage stage;

  if (call->mode == GIMP_RUN_INTERACTIVE || (lat_is_watched (call->mode) && call->paths->len == 0))
    return lat_check_display (error)
           && lat_merge_files_dialog (&(LatDialogHost){ lat_merge_files_procedure.name, commit,
                                                        &job, lat_load_through_gimp, warning },
                                      call->paths, settings, error);

  g_autoptr (GPtrArray) frames = lat_load_paths (call->paths, settings, error);
  g_autoptr (LatMerge) merge
      = frames ? lat_merge_new (frames, settings, NULL, lat_stage (&stage, 0.3, 0.5, NULL), error)
               : NULL;
  if (!merge || !commit (&job, settings, merge, lat_stage (&stage, 0.5, 1, NULL), error))
    return FALSE;
  lat_show_notes (merge->notes->str);
  return TRUE;
}

static gboolean
run (LatCall *call, GError **error)
{
  g_autoptr (LatSettings) settings
      = call->mode == GIMP_RUN_NONINTERACTIVE
            ? lat_settings_parse (&lat_merge_table, NULL, call->texts[0], error)
            : lat_last_values_load (&lat_merge_table, NULL);

  return settings && lat_merge_files (call, settings, LAT_NONE, error);
}

const LatProcedure lat_merge_files_procedure = {
  .name = "plug-in-hdr-merge-files",
  .blurb = N_ ("Merge a bracket of files into a new HDR image"),
  .help
  = "Reads JPEG, camera RAW and whatever else GIMP opens; finds the exposures, the alignment, the "
    "camera's response and what moved; and makes a new image of the scene's linear light. The "
    "layer's parasite \"latitude-report\" says what was found. Example options: \"reference=2 "
    "crop=no times='-2 0 +2'\". The topic \"merge\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Merge _Exposures to HDR..."),
  .takes = LAT_TAKES_FILES,
  .texts = { LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_IMAGE, "image", "The new image, in 32-bit linear float", NULL },
               { LAT_VALUE_LAYER, "layer", "Its merged layer", NULL } },
  .run = run,
  .menus = { "<Image>/File/Create", LAT_MENU },
};
