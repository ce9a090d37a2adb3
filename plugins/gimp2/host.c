#include "host.h"

#include "profiles.h"

const gchar *
lat_host_error (void)
{
  return gimp_get_pdb_error ();
}

LatImage
lat_host_open (const gchar *path, GimpRunMode mode, gboolean tiff, GError **error)
{
  gint n_values;
  GimpParam *values
      = gimp_run_procedure (tiff ? "file-tiff-load" : "gimp-file-load", &n_values, GIMP_PDB_INT32,
                            mode, GIMP_PDB_STRING, path, GIMP_PDB_STRING, path, GIMP_PDB_END);
  const GimpPDBStatusType status = values[0].data.d_status;
  const LatImage image = status == GIMP_PDB_SUCCESS ? values[1].data.d_image : LAT_NONE;

  gimp_destroy_params (values, n_values);
  if (image == LAT_NONE)
    lat_fail (error, status == GIMP_PDB_CANCEL ? LAT_ERROR_CANCELLED : LAT_ERROR_INPUT, "%s",
              lat_host_error ());
  return image;
}

GeglRectangle
lat_image_bounds (LatImage image)
{
  return (GeglRectangle){ 0, 0, gimp_image_width (image), gimp_image_height (image) };
}

GimpImageBaseType
lat_image_type (LatImage image)
{
  return gimp_image_base_type (image);
}

GArray *
lat_image_layers (LatImage image, LatItem group)
{
  gint count = 0;
  g_autofree gint *layers = group == LAT_NONE ? gimp_image_get_layers (image, &count)
                                              : gimp_item_get_children (group, &count);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (LatItem)), layers, count);
}

GArray *
lat_open_images (void)
{
  gint count = 0;
  g_autofree gint *images = gimp_image_list (&count);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (LatImage)), images, count);
}

LatItem
lat_image_active_layer (LatImage image)
{
  return gimp_image_get_active_layer (image);
}

void
lat_image_activate (LatImage image, LatItem layer)
{
  gimp_image_set_active_layer (image, layer);
}

gchar *
lat_image_path (LatImage image)
{
  return gimp_image_get_filename (image);
}

/* A drawable's buffer claims to be sRGB, whatever the image's profile.  */
LatEncoding
lat_image_encoding (LatImage image)
{
  const Babl *space = lat_assigned_space (image, &(gboolean){ FALSE });
  LatEncoding encoding = { lat_srgb (), lat_srgb (), NULL };

  if (space && gimp_image_base_type (image) != GIMP_GRAY
      && !lat_space_same_primaries (space, lat_srgb ()))
    encoding.space = space;
  if (space && !lat_image_is_linear (image) && !lat_space_has_srgb_curve (space))
    encoding.curve = space;
  return encoding;
}

/* GIMP exports a wide-gamut image in linear float as a linear JPEG, whose shadows are banded.
 * Float on the sRGB curve holds the same light, and exports properly.  */
void
lat_image_make_exportable (LatImage image)
{
  const Babl *space = lat_image_encoding (image).space;

  if (gimp_image_get_precision (image) != GIMP_PRECISION_FLOAT_LINEAR
      || lat_space_same_primaries (space, lat_srgb ()))
    return;

  /* With no profile GIMP converts by the sRGB curve alone, which keeps values above 1.  */
  g_autoptr (LatProfile) display = lat_display_profile (space);
  gimp_image_set_color_profile (image, NULL);
  gimp_image_convert_precision (image, GIMP_PRECISION_FLOAT_GAMMA);
  gimp_image_set_color_profile (image, display);
}

GeglRectangle
lat_drawable_bounds (LatItem drawable)
{
  GeglRectangle bounds = { 0, 0, gimp_drawable_width (drawable), gimp_drawable_height (drawable) };

  gimp_drawable_offsets (drawable, &bounds.x, &bounds.y);
  return bounds;
}

gchar *
lat_item_text (LatItem item, const gchar *parasite_name)
{
  GimpParasite *parasite = gimp_item_get_parasite (item, parasite_name);
  gchar *text = parasite
                    ? g_strndup (gimp_parasite_data (parasite), gimp_parasite_data_size (parasite))
                    : NULL;

  gimp_parasite_free (parasite);
  return text;
}

LatItem
lat_drawable_as_shown (LatItem drawable, GError **error G_GNUC_UNUSED)
{
  return drawable;
}

gboolean
lat_layer_add_filter (LatItem layer G_GNUC_UNUSED, const LatTool *tool G_GNUC_UNUSED,
                      const LatSettings *settings G_GNUC_UNUSED,
                      const LatFacts *facts G_GNUC_UNUSED, GError **error)
{
  return lat_fail (error, LAT_ERROR_OPTION, "%s", _ ("'live=yes' needs GIMP 3."));
}

void
lat_image_set_path (LatImage image, const gchar *path)
{
  gimp_image_set_filename (image, path);
}
