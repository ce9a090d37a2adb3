#include "drawables.h"

#include "base/limits.h"
#include "formats/metadata.h"
#include "image/stream.h"

#include <glib/gstdio.h>
#include <unistd.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GimpColorProfile, g_object_unref)

gboolean
lat_check_layer (gint32 image, gint32 drawable, GError **error)
{
  if (!gimp_image_is_valid (image) || !gimp_item_is_valid (drawable)
      || !gimp_item_is_layer (drawable) || gimp_item_get_image (drawable) != image
      || gimp_image_get_item_position (image, drawable) < 0)
    return lat_fail (error, LAT_ERROR_OPTION, "%s",
                     _ ("This works on a layer of the image, not on a mask or a channel."));
  if (gimp_layer_is_floating_sel (drawable))
    return lat_fail (error, LAT_ERROR_INPUT, "%s",
                     _ ("Anchor the floating selection, or make it a layer, first."));
  if (gimp_drawable_is_indexed (drawable))
    return lat_fail (error, LAT_ERROR_INPUT, "%s",
                     _ ("The image is indexed. Convert it to RGB first."));

  g_autofree gchar *name = gimp_item_get_name (drawable);
  return lat_check_size (name, gimp_drawable_width (drawable), gimp_drawable_height (drawable),
                         error);
}

static gboolean
is_linear (GimpPrecision precision)
{
  return precision % 100 == 0;
}

/* NULL if the image has no profile of its own, or one that is no matrix.  */
static const Babl *
assigned_space (gint32 image, gboolean *broken)
{
  g_autoptr (GimpColorProfile) profile = gimp_image_get_color_profile (image);
  gsize size = 0;
  const guint8 *icc = profile ? gimp_color_profile_get_icc_profile (profile, &size) : NULL;
  const Babl *space = icc ? lat_space_from_icc (icc, size) : NULL;

  *broken = icc && !space;
  return space;
}

static gboolean
has_srgb_curve (const Babl *space)
{
  gfloat light[18];

  lat_space_decode_ramp (space, light, G_N_ELEMENTS (light));
  for (gint i = 0; i < 18; i++)
    if (fabsf (lat_encode (light[i]) - (gfloat) i / 17) > 0.001f)
      return FALSE;
  return TRUE;
}

static LatEncoding
encoding_of (gint32 image)
{
  const Babl *space = assigned_space (image, &(gboolean){ FALSE });
  LatEncoding encoding = { lat_srgb (), lat_srgb (), NULL };

  if (space && gimp_image_base_type (image) != GIMP_GRAY
      && !lat_space_same_primaries (space, lat_srgb ()))
    encoding.space = space;
  if (space && !is_linear (gimp_image_get_precision (image)) && !has_srgb_curve (space))
    encoding.curve = space;
  return encoding;
}

LatStorage
lat_image_storage (gint32 image)
{
  const GimpPrecision precision = gimp_image_get_precision (image);
  LatStorage storage = { .depth = precision >= GIMP_PRECISION_HALF_LINEAR ? LAT_F32 : LAT_U16,
                         .origin = is_linear (precision) ? LAT_FROM_LINEAR : LAT_FROM_CODES,
                         .eight_bits = precision <= GIMP_PRECISION_U8_GAMMA };

  assigned_space (image, &storage.broken_profile);
  if (precision == GIMP_PRECISION_U8_GAMMA && !encoding_of (image).curve)
    storage.depth = LAT_U8;
  return storage;
}

GeglRectangle
lat_drawable_bounds (gint32 drawable)
{
  GeglRectangle bounds = { 0, 0, gimp_drawable_width (drawable), gimp_drawable_height (drawable) };

  gimp_drawable_offsets (drawable, &bounds.x, &bounds.y);
  return bounds;
}

static LatPicture *
read_encoded (gint32 drawable, const GeglRectangle *area, const LatEncoding *encoding,
              const LatProgress *progress, GError **error)
{
  g_autoptr (GeglBuffer) buffer = gimp_drawable_get_buffer (drawable);

  return lat_picture_from_buffer (buffer, area ? area : gegl_buffer_get_extent (buffer), encoding,
                                  progress, error);
}

LatPicture *
lat_drawable_read (gint32 drawable, const GeglRectangle *area, const LatProgress *progress,
                   GError **error)
{
  const LatEncoding encoding = encoding_of (gimp_item_get_image (drawable));

  return read_encoded (drawable, area, &encoding, progress, error);
}

LatPlane *
lat_channel_read (gint32 channel, const GeglRectangle *area, GError **error)
{
  g_autoptr (GeglBuffer) buffer = gimp_drawable_get_buffer (channel);
  const gboolean encoded = (babl_get_model_flags (gegl_buffer_get_format (buffer))
                            & (BABL_MODEL_FLAG_NONLINEAR | BABL_MODEL_FLAG_PERCEPTUAL))
                           != 0;
  LatPlane *plane = lat_plane_try_new (area->width, area->height, error);

  if (!plane)
    return NULL;
  gegl_buffer_get (buffer, area, 1, babl_format (encoded ? "Y' float" : "Y float"), plane->data,
                   GEGL_AUTO_ROWSTRIDE, GEGL_ABYSS_NONE);
  LAT_EACH (i, plane)
    plane->data[i] = lat_clamp (plane->data[i], 0, 1);
  return plane;
}

gint32
lat_layer_new (gint32 image, const gchar *name, const LatSource *source,
               const LatProgress *progress, GError **error)
{
  const GimpImageType type
      = (gimp_image_base_type (image) == GIMP_GRAY ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE)
        + (source->has_alpha ? 1 : 0);
  const LatEncoding encoding = encoding_of (image);
  const gint32 layer = gimp_layer_new (image, name, source->width, source->height, type, 100,
                                       gimp_image_get_default_new_layer_mode (image));

  if (layer < 0)
    {
      lat_fail (error, LAT_ERROR_OUTPUT, "%s", gimp_get_pdb_error ());
      return -1;
    }

  GeglBuffer *buffer = gimp_drawable_get_buffer (layer);
  const gboolean filled = lat_stream_to_buffer (source, buffer, 0, 0, &encoding, progress, error);
  g_object_unref (buffer); /* which flushes it */
  if (!filled)
    gimp_item_delete (layer);
  return filled ? layer : -1;
}

static GimpColorProfile *
display_profile (const Babl *space)
{
  g_autoptr (GBytes) icc = lat_space_display_icc (space);

  return gimp_color_profile_new_from_icc_profile (g_bytes_get_data (icc, NULL),
                                                  g_bytes_get_size (icc), NULL);
}

void
lat_image_make_exportable (gint32 image)
{
  const Babl *space = encoding_of (image).space;

  if (gimp_image_get_precision (image) != GIMP_PRECISION_FLOAT_LINEAR
      || lat_space_same_primaries (space, lat_srgb ()))
    return;

  /* With no profile GIMP converts by the sRGB curve alone, which keeps values above 1.  */
  g_autoptr (GimpColorProfile) display = display_profile (space);
  gimp_image_set_color_profile (image, NULL);
  gimp_image_convert_precision (image, GIMP_PRECISION_FLOAT_GAMMA);
  gimp_image_set_color_profile (image, display);
}

gint32
lat_image_new (const LatSource *source, GimpImageBaseType type, gboolean for_display)
{
  const gint32 image = gimp_image_new_with_precision (source->width, source->height, type,
                                                      for_display ? GIMP_PRECISION_U16_GAMMA
                                                                  : GIMP_PRECISION_FLOAT_LINEAR);

  gimp_image_undo_disable (image);
  /* With a linear profile assigned, GIMP exports linear JPEGs, so sRGB pictures get none.  */
  if (type == GIMP_RGB && !lat_space_same_primaries (source->space, lat_srgb ()))
    {
      g_autoptr (GimpColorProfile) display = display_profile (source->space);
      g_autoptr (GimpColorProfile) linear
          = gimp_color_profile_new_linear_from_color_profile (display);

      gimp_image_set_color_profile (image, for_display ? display : linear);
    }
  return image;
}

gint32
lat_image_new_with_layer (const LatSource *source, GimpImageBaseType type, gboolean for_display,
                          const gchar *name, const LatProgress *progress, GError **error)
{
  const gint32 image = lat_image_new (source, type, for_display),
               layer = lat_layer_new (image, name, source, progress, error);

  if (layer < 0)
    {
      gimp_image_delete (image);
      return -1;
    }
  gimp_image_insert_layer (image, layer, 0, 0);
  return image;
}

void
lat_image_release (gint32 image, GimpRunMode mode)
{
  gimp_image_undo_enable (image);
  if (mode != GIMP_RUN_NONINTERACTIVE)
    gimp_display_new (image);
}

void
lat_image_adopt_metadata (gint32 image, GimpMetadata *metadata, const LatSource *picture)
{
  gdouble across, down;
  GimpUnit unit;

  if (!metadata)
    return;
  if (gimp_metadata_get_resolution (metadata, &across, &down, &unit))
    gimp_image_set_resolution (image, across, down);
  lat_metadata_adapt (GEXIV2_METADATA (metadata), picture);
  gimp_metadata_set_pixel_size (metadata, picture->width, picture->height);
  gimp_image_set_metadata (image, metadata);
  g_object_unref (metadata);
}

/* GIMP takes only names in UTF-8, so it is shown any other through a link.  */
static gint32
load_image (const gchar *path)
{
  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL);

  if (g_utf8_validate (absolute, -1, NULL))
    return gimp_file_load (GIMP_RUN_NONINTERACTIVE, absolute, absolute);

  g_autofree gchar *folder = g_dir_make_tmp ("latitude-XXXXXX", NULL),
                   *name = g_filename_display_basename (path);
  g_autofree gchar *link = folder ? g_build_filename (folder, name, NULL) : NULL;
  if (!link)
    return -1;

  const gint32 image
      = symlink (absolute, link) == 0 ? gimp_file_load (GIMP_RUN_NONINTERACTIVE, link, link) : -1;
  g_unlink (link);
  g_rmdir (folder);
  return image;
}

LatPicture *
lat_load_through_gimp (const LatFile *file, LatStorage *storage, GError **error)
{
  const gint32 image = load_image (file->path);

  if (image < 0)
    {
      lat_fail_read (error, file->path, gimp_get_pdb_error ());
      return NULL;
    }

  gint n_layers;
  g_autofree gint *layers = gimp_image_get_layers (image, &n_layers);
  if (n_layers == 0)
    {
      gimp_image_delete (image);
      lat_fail_read (error, file->path, _ ("it has no layers"));
      return NULL;
    }
  gimp_image_undo_disable (image);
  if (gimp_image_base_type (image) == GIMP_INDEXED)
    gimp_image_convert_rgb (image);

  const gint32 layer
      = n_layers > 1 ? gimp_image_merge_visible_layers (image, GIMP_CLIP_TO_IMAGE) : layers[0];
  const LatEncoding encoding = encoding_of (image);
  LatPicture *picture = NULL;

  *storage = lat_image_storage (image);
  if (lat_check_size (file->path, gimp_drawable_width (layer), gimp_drawable_height (layer), error))
    picture = read_encoded (layer, NULL, &encoding, NULL, error);
  gimp_image_delete (image);
  return picture;
}
