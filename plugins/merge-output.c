#include "merge-output.h"

#include "drawables.h"
#include "procedure.h"
#include "record.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GimpColorProfile, g_object_unref)

/* A frame's layer is opaque, with its ghost mask as a layer mask that can be painted either way. */
static gint32
make_frame_layer (gint32 image, const LatMerge *merge, const LatShot *shot,
                  const LatProgress *progress, GError **error)
{
  const LatShotView view = lat_shot_view (merge, shot);
  g_autofree gchar *file = g_filename_display_basename (shot->frame->name),
                   *name = g_strdup_printf (_ ("%s, aligned"), file);
  const gint32 layer = lat_layer_new (image, name, &view.source, progress, error);

  if (layer >= 0)
    {
      gimp_image_insert_layer (image, layer, 0, 0);
      gimp_layer_add_mask (layer, gimp_layer_create_mask (layer, GIMP_ADD_MASK_ALPHA_TRANSFER));
      lat_record_write (layer,
                        &(LatRecord){ .tool = (gchar *) LAT_FRAME_TOOL,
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

/* A new image with the result on top of any aligned frames, or -1.  */
static gint32
build_image (const LatMerge *merge, GimpImageBaseType type, gboolean from_files,
             const LatProgress *progress, GError **error)
{
  const LatMergeSettings *options = merge->settings->values;
  const gint n_layers = options->keep_frames ? merge->n_shots + 1 : 1;
  LatStage stage;

  if (*options->save_response
      && !lat_response_save (&merge->response, options->save_response, error))
    return -1;

  const gint32 image = lat_image_new (&merge->source, type, FALSE);
  gint32 layer = 0;
  for (gint j = 0; j < n_layers && layer >= 0; j++)
    {
      lat_stage (&stage, (gdouble) j / n_layers, (j + 1.0) / n_layers, progress);
      layer = j + 1 < n_layers
                  ? make_frame_layer (image, merge, &merge->shots[j], &stage.progress, error)
                  : lat_layer_new (image, merge->fused ? _ ("Exposure fusion") : "HDR",
                                   &merge->source, &stage.progress, error);
    }
  if (layer < 0)
    {
      gimp_image_delete (image);
      return -1;
    }

  g_autofree gchar *report = lat_merge_report (merge);
  g_auto (GStrv) uris = from_files ? file_uris (merge) : NULL;
  lat_record_write (layer,
                    &(LatRecord){ .files = uris,
                                  .candelas = merge->candelas,
                                  .black = lat_merge_black (merge),
                                  .contrast = lat_merge_contrast (merge),
                                  .wraps = merge->overlap > 0 },
                    merge->settings, report);
  gimp_image_insert_layer (image, layer, 0, 0);
  return image;
}

gint32
lat_merge_to_new_image (const LatMerge *merge, GimpRunMode mode, const LatProgress *progress,
                        GError **error)
{
  const gint32 image = build_image (merge, GIMP_RGB, TRUE, progress, error);

  if (image < 0)
    return -1;

  g_autoptr (GFile) reference = g_file_new_for_path (lat_merge_tagged_shot (merge)->frame->path);
  g_autoptr (GError) has_none = NULL;
  lat_image_adopt_metadata (image, gimp_metadata_load_from_file (reference, &has_none),
                            &merge->source);
  lat_image_release (image, mode);
  return gimp_image_get_active_layer (image);
}

static void
raise_precision (gint32 image, const Babl *space)
{
  const GimpPrecision precision = gimp_image_get_precision (image);

  if (precision == GIMP_PRECISION_FLOAT_LINEAR || precision == GIMP_PRECISION_DOUBLE_LINEAR)
    return;
  gimp_image_convert_precision (image, GIMP_PRECISION_FLOAT_LINEAR);

  /* See lat_image_new().  */
  g_autoptr (GimpColorProfile) profile = gimp_image_get_color_profile (image);
  if (profile && lat_space_same_primaries (space, lat_srgb ()))
    gimp_image_set_color_profile (image, NULL);
}

/* The layers are made in an image of their own, which has the precision already, so that IMAGE is
 * not touched until all the slow work is done.  */
gint32
lat_merge_to_layer (const LatMerge *merge, gint32 image, gint x, gint y,
                    const LatProgress *progress, GError **error)
{
  const gint32 scratch = build_image (merge, gimp_image_base_type (image), FALSE, progress, error);
  gint32 layer = -1;
  gint count;

  if (scratch < 0)
    return -1;

  g_autofree gint *made = gimp_image_get_layers (scratch, &count);
  gimp_image_undo_group_start (image);
  raise_precision (image, merge->source.space);
  while (count-- > 0)
    {
      g_autofree gchar *name = gimp_item_get_name (made[count]);

      layer = gimp_layer_new_from_drawable (made[count], image);
      gimp_item_set_name (layer, name);
      gimp_layer_set_offsets (layer, x + merge->left - merge->overlap, y + merge->top);
      gimp_image_insert_layer (image, layer, 0, 0);
    }
  gimp_image_undo_group_end (image);
  gimp_image_delete (scratch);
  return layer;
}
