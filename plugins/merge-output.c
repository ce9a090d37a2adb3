#include "merge-output.h"

#include "caller.h"
#include "images.h"
#include "record.h"
#include "stack.h"
#include "tool/tools.h"

/* A frame's layer is opaque, with its ghost mask as a layer mask that can be painted either way. */
static LatItem
make_frame_layer (LatImage image, const LatMerge *merge, const LatShot *shot,
                  const LatProgress *progress, GError **error)
{
  const LatShotView view = lat_shot_view (&merge->canvas, shot);
  g_autofree gchar *file = g_filename_display_basename (shot->frame->name),
                   *name = g_strdup_printf (_ ("%s, aligned"), file);
  LatItem layer = lat_layer_new (image, name, &view.source, progress, error);

  if (layer != LAT_NONE)
    {
      gimp_image_insert_layer (image, layer, LAT_NONE, 0);
      gimp_layer_add_mask (layer, gimp_layer_create_mask (layer, GIMP_ADD_MASK_ALPHA_TRANSFER));
      gimp_layer_set_edit_mask (layer, TRUE);
      lat_record_write (layer,
                        &(LatRecord){ .tool = (gchar *) LAT_FRAME_TOOL,
                                      .kept = shot == &merge->shots[merge->kept],
                                      .facts = lat_merge_facts (merge),
                                      .stops = shot->stops + log2 (shot->frame->unit) },
                        NULL, NULL);
    }
  return layer;
}

static gchar **
file_uris (const LatMerge *merge)
{
  gchar **uris = g_new0 (gchar *, merge->n_shots + 1);

  for (gint i = 0, count = 0; i < merge->n_shots; i++)
    {
      const LatFrame *frame = merge->frames->pdata[i];
      g_autoptr (GFile) file = g_file_new_for_path (frame->path);

      /* One RAW file may hold several frames.  */
      if (i == 0 || !frame->is_raw
          || !g_str_equal (frame->path, ((LatFrame *) merge->frames->pdata[i - 1])->path))
        uris[count++] = g_file_get_uri (file);
    }
  return uris;
}

/* A new image with the result on top of any aligned frames, or LAT_NONE.  */
static LatImage
build_image (const LatMerge *merge, const LatSource *result, GimpImageBaseType type,
             gboolean from_files, LatFacts facts, const LatProgress *progress, GError **error)
{
  const LatMergeSettings *options = lat_merge_options (merge);
  const gint n_layers = options->keep_frames ? merge->n_shots + 1 : 1;
  LatStage stage;

  if (!lat_merge_save_files (merge, error))
    return LAT_NONE;

  LatImage image = lat_image_new (&merge->source, type, FALSE);
  LatItem layer = LAT_NONE;
  for (gint j = 0; j < n_layers && (j == 0 || layer != LAT_NONE); j++)
    {
      lat_stage (&stage, (gdouble) j / n_layers, (j + 1.0) / n_layers, progress);
      layer = j + 1 < n_layers
                  ? make_frame_layer (image, merge, &merge->shots[j], &stage.progress, error)
                  : lat_layer_new (image, merge->fused ? _ ("Exposure fusion") : "HDR", result,
                                   &stage.progress, error);
    }
  if (layer == LAT_NONE)
    {
      gimp_image_delete (image);
      return LAT_NONE;
    }

  g_autofree gchar *report = lat_merge_report (merge);
  g_auto (GStrv) uris = from_files ? file_uris (merge) : NULL;
  lat_record_write (layer, &(LatRecord){ .files = uris, .facts = facts }, merge->settings, report);
  gimp_image_insert_layer (image, layer, LAT_NONE, 0);
  return image;
}

LatItem
lat_merge_to_new_image (const LatMerge *merge, const LatSource *result, const LatProgress *progress,
                        GError **error)
{
  LatImage image
      = build_image (merge, result, GIMP_RGB, TRUE, lat_merge_facts (merge), progress, error);

  if (image == LAT_NONE)
    return LAT_NONE;
  const LatProvenance provenance = lat_merge_provenance (merge);
  lat_image_adopt_file_metadata (image, &provenance, &merge->source);
  g_free (provenance.sidecars_of);
  return lat_image_active_layer (image);
}

static void
raise_precision (LatImage image, const Babl *space)
{
  const GimpPrecision precision = gimp_image_get_precision (image);

  if (precision == GIMP_PRECISION_FLOAT_LINEAR || precision == GIMP_PRECISION_DOUBLE_LINEAR)
    return;
  gimp_image_convert_precision (image, GIMP_PRECISION_FLOAT_LINEAR);

  /* See lat_image_new().  */
  g_autoptr (LatProfile) profile = gimp_image_get_color_profile (image);
  if (profile && lat_space_same_primaries (space, lat_srgb ()))
    gimp_image_set_color_profile (image, NULL);
}

/* Shrinks the canvas to a cropped result, so that no strip of a source frame shows around it.  No
 * layer is cut.  */
static void
fit_canvas (LatImage image, const GeglRectangle *frames, const GeglRectangle *result)
{
  const GeglRectangle canvas = lat_image_bounds (image);
  GeglRectangle left;

  if (gegl_rectangle_contains (frames, &canvas) && gegl_rectangle_intersect (&left, &canvas, result)
      && !gegl_rectangle_equal (&left, &canvas))
    gimp_image_resize (image, left.width, left.height, -left.x, -left.y);
}

/* Copies ORIGINAL for IMAGE.  The copy has a new tattoo, so its record is rewritten.  COPIES maps
 * the originals' tattoos to the copies'.  */
static LatItem
copy_layer (LatItem original, LatImage image, GHashTable *copies)
{
  g_autofree gchar *name = gimp_item_get_name (original);
  g_auto (LatRecord) record = lat_record_read (original);
  LatItem layer = gimp_layer_new_from_drawable (original, image);

  gimp_item_set_name (layer, name);
  g_hash_table_insert (copies, GUINT_TO_POINTER (gimp_item_get_tattoo (original)),
                       GUINT_TO_POINTER (gimp_item_get_tattoo (layer)));
  if (record.tool)
    {
      const LatTool *tool = lat_tool_named (record.tool);
      g_autoptr (LatSettings) settings
          = lat_record_settings (&record, tool ? &tool->table : &lat_merge_table);

      record.source
          = GPOINTER_TO_UINT (g_hash_table_lookup (copies, GUINT_TO_POINTER (record.source)));
      lat_record_write (layer, &record, settings, NULL);
    }
  return layer;
}

gboolean
lat_merge_rebuild_on (LatItem layer, LatItem old, const LatProgress *progress, GError **error)
{
  g_autoptr (LatStack) stack = lat_stack_new (gimp_item_get_image (layer));

  if (!lat_stack_rebuild (stack, old, layer, progress, error))
    return FALSE;
  lat_stack_insert (stack);
  return TRUE;
}

/* The layers are made in an image of their own, which has the precision already, so that IMAGE is
 * not touched until all the slow work is done.  */
LatItem
lat_merge_to_layer (const LatMerge *merge, LatFacts facts, LatImage image,
                    const GeglRectangle *area, LatItem old, const LatProgress *progress,
                    GError **error)
{
  const GeglRectangle result
      = { area->x + merge->canvas.left - merge->canvas.overlap, area->y + merge->canvas.top,
          merge->source.width, merge->source.height };
  LatImage scratch
      = build_image (merge, &merge->source, lat_image_type (image), FALSE, facts, progress, error);
  LatItem merged = scratch == LAT_NONE ? LAT_NONE : lat_image_active_layer (scratch),
          copy = LAT_NONE;

  if (scratch == LAT_NONE)
    return LAT_NONE;
  if (lat_merge_rebuild_on (merged, old, progress, error))
    {
      g_autoptr (GArray) made = lat_image_layers (scratch, LAT_NONE);
      g_autoptr (GHashTable) copies = g_hash_table_new (NULL, NULL);

      gimp_image_undo_group_start (image);
      raise_precision (image, merge->source.space);
      for (guint i = made->len; i-- > 0;)
        {
          LatItem layer = copy_layer (g_array_index (made, LatItem, i), image, copies);

          gimp_layer_set_offsets (layer, result.x, result.y);
          gimp_image_insert_layer (image, layer, LAT_NONE, 0);
          copy = g_array_index (made, LatItem, i) == merged ? layer : copy;
        }
      if (g_array_index (made, LatItem, 0) != merged)
        lat_image_make_exportable (image);
      fit_canvas (image, area, &result);
      gimp_image_undo_group_end (image);
    }
  gimp_image_delete (scratch);
  return copy;
}
