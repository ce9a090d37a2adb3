#include "host.h"

#include "profiles.h"
#include "tool/properties.h"

const gchar *
lat_host_error (void)
{
  return gimp_pdb_get_last_error (gimp_get_pdb ());
}

LatImage
lat_host_open (const gchar *path, GimpRunMode mode, gboolean tiff, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  GimpValueArray *values = gimp_procedure_run (
      gimp_pdb_lookup_procedure (gimp_get_pdb (), tiff ? "file-tiff-load" : "gimp-file-load"),
      "run-mode", mode, "file", file, NULL);
  const GimpPDBStatusType status = GIMP_VALUES_GET_ENUM (values, 0);
  LatImage image = status == GIMP_PDB_SUCCESS ? GIMP_VALUES_GET_IMAGE (values, 1) : LAT_NONE;

  gimp_value_array_unref (values);
  if (image == LAT_NONE)
    lat_fail (error, status == GIMP_PDB_CANCEL ? LAT_ERROR_CANCELLED : LAT_ERROR_INPUT, "%s",
              lat_host_error ());
  return image;
}

GeglRectangle
lat_image_bounds (LatImage image)
{
  return (GeglRectangle){ 0, 0, gimp_image_get_width (image), gimp_image_get_height (image) };
}

GimpImageBaseType
lat_image_type (LatImage image)
{
  return gimp_image_get_base_type (image);
}

GArray *
lat_image_layers (LatImage image, LatItem group)
{
  g_autofree GObject **layers = group == LAT_NONE ? (GObject **) gimp_image_get_layers (image)
                                                  : (GObject **) gimp_item_get_children (group);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (LatItem)), (gpointer) layers,
                              layers ? gimp_core_object_array_get_length (layers) : 0);
}

GArray *
lat_open_images (void)
{
  g_autofree GObject **images = (GObject **) gimp_get_images ();

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (LatImage)), (gpointer) images,
                              images ? gimp_core_object_array_get_length (images) : 0);
}

LatItem
lat_image_active_layer (LatImage image)
{
  g_autofree GimpLayer **selected = gimp_image_get_selected_layers (image);

  return selected ? selected[0] : LAT_NONE;
}

void
lat_image_activate (LatImage image, LatItem layer)
{
  gimp_image_set_selected_layers (image, (const GimpLayer *[]){ layer, NULL });
}

gchar *
lat_image_path (LatImage image)
{
  g_autoptr (GFile) file = gimp_image_get_file (image);

  return file ? g_file_get_path (file) : NULL;
}

/* A drawable's buffer knows its space, so babl can be trusted with it.  */
LatEncoding
lat_image_encoding (LatImage image)
{
  g_autoptr (LatProfile) profile = gimp_image_get_effective_color_profile (image);
  const Babl *own = lat_assigned_space (image, &(gboolean){ FALSE }),
             *label = own && lat_image_type (image) != GIMP_GRAY ? gimp_color_profile_get_space (
                          profile, GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, NULL)
                                                                 : NULL;

  if (!label)
    return (LatEncoding){ lat_srgb (), lat_srgb (), NULL };
  return (LatEncoding){ lat_space_same_primaries (own, lat_srgb ()) ? lat_srgb () : own, label,
                        NULL };
}

/* GIMP 3 exports with the curve of the image's profile, so a linear profile would give a JPEG with
 * banded shadows.  Changing that curve does not change the pixels of a linear precision.  */
void
lat_image_make_exportable (LatImage image)
{
  const Babl *space = lat_image_encoding (image).space;

  if (!lat_image_is_linear (image) || lat_space_same_primaries (space, lat_srgb ()))
    return;

  g_autoptr (LatProfile) display = lat_display_profile (space);
  gimp_image_set_color_profile (image, display);
}

GeglRectangle
lat_drawable_bounds (LatItem drawable)
{
  GeglRectangle bounds
      = { 0, 0, gimp_drawable_get_width (drawable), gimp_drawable_get_height (drawable) };

  gimp_drawable_get_offsets (drawable, &bounds.x, &bounds.y);
  return bounds;
}

gchar *
lat_item_text (LatItem item, const gchar *parasite_name)
{
  GimpParasite *parasite = gimp_item_get_parasite (item, parasite_name);
  guint32 size = 0;
  const gchar *bytes = parasite ? gimp_parasite_get_data (parasite, &size) : NULL;
  gchar *text = g_strndup (bytes, size);

  gimp_parasite_free (parasite);
  return text;
}

LatItem
lat_drawable_as_shown (LatItem drawable, GError **error)
{
  g_autofree GimpDrawableFilter **filters = gimp_drawable_get_filters (drawable);

  if (!filters || !filters[0])
    return drawable;

  LatImage copy = gimp_image_duplicate (gimp_item_get_image (drawable));
  g_autofree gchar *name = gimp_item_get_name (drawable);
  LatItem twin = gimp_image_get_layer_by_name (copy, name);
  gimp_image_undo_disable (copy);
  /* GIMP merges no filters on a group.  Merging the group itself applies them.  */
  if (gimp_item_is_group (twin))
    twin = gimp_group_layer_merge (twin);
  if (twin && gimp_drawable_merge_filters (twin))
    return twin;
  lat_fail (error, LAT_ERROR_INPUT, _ ("The live filters of the layer '%s' cannot be applied: %s"),
            name, lat_host_error ());
  gimp_image_delete (copy);
  return LAT_NONE;
}

gboolean
lat_layer_add_filter (LatItem layer, const LatTool *tool, const LatSettings *settings,
                      const LatFacts *facts, GError **error)
{
  GimpDrawableFilter *filter
      = gimp_drawable_filter_new (layer, tool->operation, _ (tool->table.label));

  if (!filter)
    return lat_fail (error, LAT_ERROR_OUTPUT, _ ("GIMP does not have the operation '%s': %s"),
                     tool->operation, lat_host_error ());
  lat_properties_set (G_OBJECT (gimp_drawable_filter_get_config (filter)), settings, facts);
  gimp_drawable_filter_update (filter);
  gimp_drawable_append_filter (layer, filter);
  return TRUE;
}

void
lat_image_set_path (LatImage image, const gchar *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);

  gimp_image_set_file (image, file);
}
