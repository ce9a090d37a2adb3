/* The procedure plug-in-hdr-export-gain-map, which writes a JPEG for HDR screens.  */
#include "procedure.h"

#include "caller.h"
#include "windows.h"
#include "gain-map/gains.h"
#include "images.h"
#include "record.h"
#include "settings/last-values.h"
#include "tone/tone.h"

typedef struct
{
  LatImage image;
  const LatPicture *scene, *finished;
} Job;

static gboolean
commit (gpointer data, const LatSettings *settings, gpointer path, const LatProgress *progress,
        GError **error)
{
  const Job *job = data;
  const LatGainMapSettings *values = settings->values;
  g_autoptr (LatPicture) map = lat_gains_new (&job->scene->source, &job->finished->source,
                                              (gfloat) values->headroom, NULL, error);

  return map
         && lat_image_export (
             job->image, &job->finished->source, path,
             (LatExport){ .format = LAT_FORMAT_JPEG, .quality = values->quality, .gain_map = map },
             progress, error);
}

/* The layer that Tone Map read, on the way to FINISHED.  */
static LatItem
find_scene (LatItem finished, GError **error)
{
  g_autofree gchar *name = gimp_item_get_name (finished);
  LatItem mapped = lat_record_find (finished, &lat_tone_tool.table),
          scene = mapped == LAT_NONE ? LAT_NONE : lat_record_source (mapped);

  if (scene == LAT_NONE)
    {
      lat_fail (error, LAT_ERROR_INPUT,
                _ ("The layer '%s' has no HDR source in this image. Choose a layer that Tone Map "
                   "made, and keep the layer that it was made from."),
                name);
      return LAT_NONE;
    }

  const GeglRectangle wanted = lat_drawable_bounds (finished), found = lat_drawable_bounds (scene);
  if (gegl_rectangle_equal (&wanted, &found))
    return scene;
  lat_fail (error, LAT_ERROR_INPUT,
            _ ("The layer '%s' no longer has the size and place of its HDR source."), name);
  return LAT_NONE;
}

static gboolean
run (LatCall *call, GError **error)
{
  LatItem layer = call->drawables->len ? g_array_index (call->drawables, LatItem, 0) : LAT_NONE,
          source
          = lat_check_layer (call->image, layer, error) ? find_scene (layer, error) : LAT_NONE;
  g_autofree gchar *path = lat_path_from_argument (call->texts[0]);
  const gboolean asking
      = call->mode == GIMP_RUN_INTERACTIVE || (lat_is_watched (call->mode) && !*path);
  LatStage stage;

  if (source == LAT_NONE || (asking && !lat_check_display (error)))
    return FALSE;
  if (!asking && !*path)
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The argument '%s' is missing, or is no longer there."), "filename");

  g_autoptr (LatSettings) settings
      = call->mode == GIMP_RUN_NONINTERACTIVE
            ? lat_settings_parse (&lat_gain_map_table, NULL, call->texts[1], error)
            : lat_last_values_load (&lat_gain_map_table, NULL);
  gimp_progress_init (_ (lat_gain_map_table.label));

  g_autoptr (LatPicture) scene
      = settings ? lat_drawable_read (source, NULL, lat_stage (&stage, 0, 0.3, NULL), error) : NULL,
      finished
      = scene ? lat_drawable_read (layer, NULL, lat_stage (&stage, 0.3, 0.6, NULL), error) : NULL;
  Job job = { call->image, scene, finished };
  if (!finished || !asking)
    return finished && commit (&job, settings, path, lat_stage (&stage, 0.6, 1, NULL), error);
  gimp_progress_end ();
  return lat_gain_map_dialog (&(LatDialogHost){ call->procedure->name, commit, &job, NULL, NULL },
                              scene, finished, settings, error);
}

const LatProcedure lat_gain_map_procedure = {
  .name = "plug-in-hdr-export-gain-map",
  .blurb = N_ ("Export a finished layer as a JPEG whose lights shine on an HDR screen"),
  .help = "Writes the drawable as a gain-map JPEG (Ultra HDR, ISO 21496-1). It must be a layer "
          "that Tone Map made, or one made from that, with the HDR source "
          "still in the image. Example options: \"headroom=3 quality=95\". The topic \"gain-map\" "
          "of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Export for HDR _Screens..."),
  .menus = { "<Image>/File", LAT_MENU },
  .takes = LAT_TAKES_LAYERS,
  .texts
  = { { LAT_VALUE_TEXT, "filename", "The JPEG to write, as a file name or a file: URI", NULL },
      LAT_OPTIONS_TEXT },
  .run = run,
};
