/* The procedure plug-in-hdr-merge, which merges an image's layers.  */
#include "procedure.h"

#include "caller.h"
#include "stack.h"
#include "windows.h"
#include "drawables.h"
#include "formats/metadata/metadata.h"
#include "merge-files.h"
#include "merge-output.h"
#include "merge/retouch.h"
#include "record.h"
#include "settings/last-values.h"

/* The layer that an image was opened with, which is called "Background".  */
#define FIRST_LAYER_TATTOO 2

typedef struct
{
  LatCall *call;
  LatImage image;
  LatItem old;          /* an earlier result that is being made again, or LAT_NONE */
  gboolean aligned;     /* the frames are those that an earlier merge left */
  GeglRectangle area;   /* that the frames cover together */
  LatFacts facts;       /* of that merge */
  gint reference, kept; /* that merge's frames, from 1; a KEPT of 0 means the reference */
} Job;

static gboolean
is_selected (const LatCall *call, LatItem layer)
{
  for (guint i = 0; i < call->drawables->len; i++)
    if (g_array_index (call->drawables, LatItem, i) == layer)
      return TRUE;
  return FALSE;
}

/* Collects the visible layers, or with ONLY_SELECTED the selected ones, from the bottom up, as Open
 * as Layers stacks them.  An earlier merge's frames go to ALIGNED, and the results of Latitude's
 * tools are skipped.  */
static void
collect (const LatCall *call, LatItem group, gboolean only_selected, GArray *plain, GArray *aligned)
{
  g_autoptr (GArray) layers = lat_image_layers (call->image, group);

  for (guint i = layers->len; i-- > 0;)
    {
      LatItem layer = g_array_index (layers, LatItem, i);
      g_auto (LatRecord) record = lat_record_read (layer);
      const gboolean wanted
          = only_selected ? is_selected (call, layer) : gimp_item_get_visible (layer);

      if (gimp_item_is_group (layer) && (wanted || only_selected))
        collect (call, layer, !wanted, plain, aligned);
      else if (wanted && (!record.tool || g_str_equal (record.tool, LAT_FRAME_TOOL)))
        g_array_append_val (record.tool ? aligned : plain, layer);
    }
}

/* An earlier merge's aligned frames take the place of those that they were made from.  */
static GArray *
frame_layers (Job *job)
{
  g_autoptr (GArray) plain = g_array_new (FALSE, FALSE, sizeof (LatItem)),
                     aligned = g_array_new (FALSE, FALSE, sizeof (LatItem));

  collect (job->call, LAT_NONE, job->call->drawables->len > 1, plain, aligned);
  job->aligned = aligned->len > 0;

  gdouble nearest = INFINITY;
  for (guint i = 0; i < aligned->len; i++)
    {
      g_auto (LatRecord) record = lat_record_read (g_array_index (aligned, LatItem, i));

      job->facts = record.facts;
      job->kept = record.kept ? (gint) i + 1 : job->kept;
      if (fabs (record.stops) < nearest)
        {
          nearest = fabs (record.stops);
          job->reference = (gint) i + 1;
        }
    }
  return g_array_ref (job->aligned ? aligned : plain);
}

static gboolean
find_area (Job *job, const GArray *layers, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  gint widths[LAT_MAX_FRAMES], heights[LAT_MAX_FRAMES];

  for (guint i = 0; i < layers->len; i++)
    {
      LatItem layer = g_array_index (layers, LatItem, i);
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
tags_of (LatImage image, LatItem layer, const gchar *name)
{
  g_auto (LatRecord) record = lat_record_read (layer);
  g_autofree gchar *own_file = lat_image_path (image),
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
apply_layer_mask (LatPicture *picture, LatItem layer, const GeglRectangle *area, GError **error)
{
  if (gimp_layer_get_mask (layer) == LAT_NONE || !gimp_layer_get_apply_mask (layer))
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
read_frame (const Job *job, LatItem layer, const LatProgress *progress, GError **error)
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
          job, g_array_index (layers, LatItem, i),
          lat_stage (&stage, 0.4 * i / layers->len, 0.4 * (i + 1) / layers->len, NULL), error);

      if (!frame)
        return NULL;
      g_ptr_array_add (frames, frame);
    }
  if (job->aligned)
    lat_reopen_masks (frames, (job->kept ? job->kept : job->reference) - 1);
  return g_steal_pointer (&frames);
}

/* The result's facts.  Aligned frames no longer show the camera's response, so the earlier merge's
 * facts are kept, except for those that a new reference frame would rescale.  */
static LatFacts
facts_of (const Job *job, const LatMerge *merge)
{
  const LatFacts found = lat_merge_facts (merge);

  if (!job->aligned || merge->fused)
    return found;
  if (merge->shots[merge->reference].position + 1 == job->reference)
    return job->facts;
  return (LatFacts){ .contrast = job->facts.contrast, .wraps = found.wraps, .grey = found.grey };
}

static gboolean
commit (gpointer data, const LatSettings *settings G_GNUC_UNUSED, gpointer merge,
        const LatProgress *progress, GError **error)
{
  const Job *job = data;

  job->call->layer = lat_merge_to_layer (merge, facts_of (job, merge), job->image, &job->area,
                                         job->old, progress, error);
  if (lat_is_watched (job->call->mode))
    gimp_displays_flush ();
  return job->call->layer != LAT_NONE;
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
      g_autofree gchar *warning = lat_paint_warning (job->old);

      gimp_progress_end ();
      return lat_merge_layers_dialog (
          &(LatDialogHost){ job->call->procedure->name, commit, job, NULL, warning }, frames,
          settings, error);
    }

  g_autoptr (LatMerge) merge
      = lat_merge_new (frames, settings, NULL, lat_stage (&stage, 0.4, 0.6, NULL), error);
  if (!merge || !commit (job, settings, merge, lat_stage (&stage, 0.6, 1, NULL), error))
    return FALSE;
  lat_show_notes (merge->notes->str);
  return TRUE;
}

static LatSettings *
settings_for (const LatCall *call, const LatRecord *record, GError **error)
{
  if (call->mode == GIMP_RUN_NONINTERACTIVE)
    return lat_settings_parse (&lat_merge_table, NULL, call->texts[0], error);

  LatSettings *settings
      = call->mode == GIMP_RUN_INTERACTIVE ? lat_record_settings (record, &lat_merge_table) : NULL;
  return settings ? settings : lat_last_values_load (&lat_merge_table, NULL);
}

static void
adjust_for_aligned (const Job *job, LatSettings *settings)
{
  LatMergeSettings *values = settings->values;

  /* These frames are cropped and reordered, so the earlier merge's strokes, crop and times do not
   * apply.  */
  if (job->call->mode != GIMP_RUN_NONINTERACTIVE)
    {
      g_autoptr (LatSettings) defaults = lat_settings_new (&lat_merge_table);

      lat_settings_keep_job (settings, defaults);
      values->keep_frames = FALSE;
    }
  if (values->align == LAT_ALIGN_AUTO)
    values->align = LAT_ALIGN_NONE;
  if (values->reference == LAT_AUTO)
    values->reference = job->reference;
}

static gboolean
run (LatCall *call, GError **error)
{
  Job job
      = { .call = call,
          .image = call->image,
          .old = call->mode == GIMP_RUN_NONINTERACTIVE
                     ? LAT_NONE
                     : lat_record_find (lat_image_active_layer (call->image), &lat_merge_table) };
  g_autoptr (GArray) layers = frame_layers (&job);
  g_auto (LatRecord) record = job.old != LAT_NONE ? lat_record_read (job.old) : (LatRecord){ 0 };
  g_autoptr (LatSettings) settings = settings_for (call, &record, error);

  if (!settings || (call->mode == GIMP_RUN_INTERACTIVE && !lat_check_display (error)))
    return FALSE;
  if (record.files && layers->len == 0)
    {
      for (gchar **uri = record.files; *uri; uri++)
        g_ptr_array_add (call->paths, lat_path_from_argument (*uri));
      return lat_merge_files (call, settings, job.old, error);
    }
  if (job.aligned)
    adjust_for_aligned (&job, settings);
  return merge_layers (&job, layers, settings, error);
}

const LatProcedure lat_merge_layers_procedure = {
  .name = "plug-in-hdr-merge",
  .blurb = N_ ("Merge the visible layers into an HDR layer"),
  .help = "Merges the visible layers (in GIMP 3, the drawables if there are several), counted from "
          "the bottom, as plug-in-hdr-merge-files merges "
          "files. Where a layer's mask is black, that frame is not used. The result goes on top, "
          "and the image is raised to 32-bit linear float, in one undo step. The topic \"merge\" "
          "of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Merge Exposures to HDR (_Layers)..."),
  .takes = LAT_TAKES_LAYERS,
  .texts = { LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_LAYER, "layer", "The new layer", NULL } },
  .run = run,
  .menus = { LAT_MENU },
};
