/* plug-in-hdr-merge  */
#include "procedure.h"

#include "dialogs.h"
#include "drawables.h"
#include "formats/metadata.h"
#include "merge-files.h"
#include "merge-output.h"
#include "record.h"
#include "settings/presets.h"

/* The layer that an image was opened with, which is called "Background".  */
#define FIRST_LAYER_TATTOO 2

typedef struct
{
  const LatCall *call;
  gint32 image;
  GeglRectangle area; /* that the frames cover together */
} Job;

/* From the bottom up, as Open as Layers stacks them.  What Latitude's tools made is no frame.  */
static void
collect (const gint *items, gint count, GArray *plain, GArray *aligned)
{
  while (count-- > 0)
    {
      g_auto (LatRecord) record = lat_record_read (items[count]);

      if (!gimp_item_get_visible (items[count]))
        continue;
      if (gimp_item_is_group (items[count]))
        {
          gint n_children;
          g_autofree gint *children = gimp_item_get_children (items[count], &n_children);

          collect (children, n_children, plain, aligned);
        }
      else if (!record.tool || g_str_equal (record.tool, LAT_FRAME_TOOL))
        g_array_append_val (record.tool ? aligned : plain, items[count]);
    }
}

/* An earlier merge's aligned frames take the place of those that they were made from.  */
static GArray *
frame_layers (gint32 image)
{
  g_autoptr (GArray) plain = g_array_new (FALSE, FALSE, sizeof (gint32)),
                     aligned = g_array_new (FALSE, FALSE, sizeof (gint32));
  gint count;
  g_autofree gint *layers = gimp_image_get_layers (image, &count);

  collect (layers, count, plain, aligned);
  return g_array_ref (aligned->len ? aligned : plain);
}

static gboolean
find_area (Job *job, const GArray *layers, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  gint widths[LAT_MAX_FRAMES], heights[LAT_MAX_FRAMES];

  for (guint i = 0; i < layers->len; i++)
    {
      const gint32 layer = g_array_index (layers, gint32, i);
      const GeglRectangle bounds = lat_drawable_bounds (layer);

      if (!lat_check_layer (job->image, layer, error))
        return FALSE;
      g_ptr_array_add (names, gimp_item_get_name (layer));
      widths[i] = bounds.width;
      heights[i] = bounds.height;
      gegl_rectangle_bounding_box (&job->area, i ? &job->area : &bounds, &bounds);
    }
  return lat_check_same_size ((const gchar *const *) names->pdata, widths, heights,
                              (gint) layers->len, error)
         && lat_check_size (names->pdata[0], job->area.width, job->area.height, error)
         && lat_check_memory ((3.0 * layers->len + 16) * job->area.width * job->area.height, error);
}

/* Open as Layers keeps only a frame's name, but its file is usually beside the image's own.  */
static LatTags
tags_of (gint32 image, gint32 layer, const gchar *name)
{
  g_auto (LatRecord) record = lat_record_read (layer);
  g_autofree gchar *own_file = gimp_image_get_filename (image),
                   *folder = own_file ? g_path_get_dirname (own_file) : NULL;
  g_autofree gchar *path
      = folder && !strchr (name, '/') ? g_build_filename (folder, name, NULL) : NULL;
  LatTags tags = { .has_bias = record.tool != NULL, .bias_stops = record.stops };

  if (!record.tool && path && g_file_test (path, G_FILE_TEST_IS_REGULAR))
    tags = lat_tags_read (path);
  else if (!record.tool && own_file
           && gimp_image_get_layer_by_tattoo (image, FIRST_LAYER_TATTOO) == layer)
    tags = lat_tags_read (own_file);
  tags.orientation = 1;
  return tags;
}

static gboolean
apply_layer_mask (LatPicture *picture, gint32 layer, const GeglRectangle *area, GError **error)
{
  if (gimp_layer_get_mask (layer) < 0 || !gimp_layer_get_apply_mask (layer))
    return TRUE;

  g_autoptr (LatPlane) mask = lat_channel_read (gimp_layer_get_mask (layer), area, error);
  if (!mask)
    return FALSE;
  if (picture->alpha)
    LAT_EACH (i, mask)
      mask->data[i] *= picture->alpha->data[i];
  lat_plane_replace (&picture->alpha, g_steal_pointer (&mask));
  picture->source.has_alpha = TRUE;
  return TRUE;
}

static LatFrame *
read_frame (const Job *job, gint32 layer, const LatProgress *progress, GError **error)
{
  const GeglRectangle bounds
      = lat_drawable_bounds (layer),
      area = { job->area.x - bounds.x, job->area.y - bounds.y, job->area.width, job->area.height };
  const LatStorage storage = lat_image_storage (job->image);
  g_autofree gchar *name = gimp_item_get_name (layer);
  g_autoptr (LatPicture) picture = lat_drawable_read (layer, &area, progress, error);
  LatFrame *frame = picture && apply_layer_mask (picture, layer, &area, error)
                        ? lat_frame_from_stored (name, picture, &storage, error)
                        : NULL;

  if (frame)
    {
      frame->tags = tags_of (job->image, layer, name);
      lat_frame_mask_filler (frame);
    }
  return frame;
}

static GPtrArray *
read_frames (Job *job, const GArray *layers, GError **error)
{
  g_autoptr (GPtrArray) frames = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
  LatStage stage;

  if (!lat_check_frame_count ((gint) layers->len, error) || !find_area (job, layers, error))
    return NULL;
  gimp_progress_init (_ (lat_merge_table.label));
  for (guint i = 0; i < layers->len; i++)
    {
      LatFrame *frame = read_frame (
          job, g_array_index (layers, gint32, i),
          lat_stage (&stage, 0.4 * i / layers->len, 0.4 * (i + 1) / layers->len, NULL), error);

      if (!frame)
        return NULL;
      g_ptr_array_add (frames, frame);
    }
  return g_steal_pointer (&frames);
}

static gboolean
commit (gpointer data, const LatSettings *settings G_GNUC_UNUSED, gpointer merge,
        const LatProgress *progress, GError **error)
{
  const Job *job = data;

  job->call->results[0].data.d_layer
      = lat_merge_to_layer (merge, job->image, job->area.x, job->area.y, progress, error);
  if (job->call->mode != GIMP_RUN_NONINTERACTIVE)
    gimp_displays_flush ();
  return job->call->results[0].data.d_layer >= 0;
}

static gboolean
merge_layers (Job *job, const GArray *layers, const LatSettings *settings, GError **error)
{
  g_autoptr (GPtrArray) frames = read_frames (job, layers, error);
  LatStage stage;

  if (!frames)
    return FALSE;
  if (job->call->mode == GIMP_RUN_INTERACTIVE)
    {
      gimp_progress_end ();
      return lat_merge_layers_dialog (&(LatDialogHost){ job->call->procedure->name, commit, job },
                                      frames, settings, error);
    }

  g_autoptr (LatMerge) merge
      = lat_merge_new (frames, settings, NULL, lat_stage (&stage, 0.4, 0.6, NULL), error);
  if (!merge || !commit (job, settings, merge, lat_stage (&stage, 0.6, 1, NULL), error))
    return FALSE;
  lat_show_notes (merge->notes->str);
  return TRUE;
}

static gboolean
run (const LatCall *call, GError **error)
{
  Job job = { .call = call, .image = call->arguments[1].data.d_image };
  g_autoptr (GArray) layers = frame_layers (job.image);
  const gint32 active
      = call->mode == GIMP_RUN_INTERACTIVE ? gimp_image_get_active_layer (job.image) : -1;
  g_auto (LatRecord) record = active >= 0 ? lat_record_read (active) : (LatRecord){ 0 };
  g_autoptr (LatSettings) settings
      = call->mode == GIMP_RUN_NONINTERACTIVE
            ? lat_settings_parse (&lat_merge_table, NULL, lat_call_text (call, 3), error)
            : lat_record_settings (&record, &lat_merge_table);

  if (!settings && call->mode == GIMP_RUN_NONINTERACTIVE)
    return FALSE;
  if (settings && record.files && layers->len == 0)
    {
      call->results[0].data.d_layer
          = lat_merge_files_interactively (settings, (const gchar *const *) record.files, error);
      return call->results[0].data.d_layer >= 0;
    }
  /* Frames that a merge left are in another order than those it was given.  */
  if (settings && record.tool && ((LatMergeSettings *) settings->values)->keep_frames)
    {
      lat_settings_set (settings, "keep-frames", "no");
      lat_settings_set (settings, "times", "");
      lat_settings_set (settings, "reference", "auto");
    }
  if (!settings)
    settings = lat_last_values_load (&lat_merge_table, NULL);
  return merge_layers (&job, layers, settings, error);
}

static const GimpParamDef arguments[]
    = { LAT_RUN_MODE_ARGUMENT,
        { GIMP_PDB_IMAGE, "image", "An RGB or grey image whose visible layers are the frames" },
        { GIMP_PDB_DRAWABLE, "drawable", "Not used" },
        LAT_OPTIONS_ARGUMENT,
        LAT_ARGUMENTS_END };

static const GimpParamDef results[]
    = { { GIMP_PDB_LAYER, "layer", "The new layer" }, LAT_ARGUMENTS_END };

const LatProcedure lat_merge_layers_procedure = {
  .name = "plug-in-hdr-merge",
  .blurb = N_ ("Merge the visible layers into an HDR layer"),
  .help = "Merges the visible layers, counted from the bottom, as plug-in-hdr-merge-files merges "
          "files. Where a layer's mask is black, that frame is not used. The result goes on top, "
          "and the image is raised to 32-bit linear float, in one undo step. The topic \"merge\" "
          "of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Merge Exposures to HDR (_Layers)..."),
  .image_types = "RGB*, GRAY*",
  .arguments = arguments,
  .results = results,
  .run = run,
  .announce = lat_announce_in_menu,
};
