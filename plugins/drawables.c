#include "drawables.h"

#include "base/limits.h"
#include "profiles.h"

gboolean
lat_check_layer (LatImage image, LatItem drawable, GError **error)
{
  if (drawable == LAT_NONE || !gimp_item_is_valid (drawable))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The argument '%s' is missing, or is no longer there."), "drawable");
  if (!gimp_item_is_layer (drawable))
    return lat_fail (error, LAT_ERROR_OPTION, "%s",
                     _ ("This works on a layer of the image, not on a mask or a channel."));

  g_autofree gchar *name = gimp_item_get_name (drawable);
  if (gimp_item_get_image (drawable) != image || gimp_image_get_item_position (image, drawable) < 0)
    return lat_fail (error, LAT_ERROR_OPTION, _ ("The layer '%s' is not in that image."), name);
  if (gimp_layer_is_floating_sel (drawable))
    return lat_fail (error, LAT_ERROR_INPUT, "%s",
                     _ ("Anchor the floating selection, or make it a layer, first."));
  if (gimp_drawable_is_indexed (drawable))
    return lat_fail (error, LAT_ERROR_INPUT, "%s",
                     _ ("The image is indexed. Convert it to RGB first."));

  const GeglRectangle bounds = lat_drawable_bounds (drawable);
  return lat_check_size (name, bounds.width, bounds.height, error);
}

LatStorage
lat_image_storage (LatImage image)
{
  const GimpPrecision precision = gimp_image_get_precision (image);
  LatStorage storage = { .depth = precision >= GIMP_PRECISION_HALF_LINEAR ? LAT_F32 : LAT_U16,
                         .origin = lat_image_is_linear (image) ? LAT_FROM_LINEAR : LAT_FROM_CODES,
                         .eight_bits = precision < GIMP_PRECISION_U16_LINEAR };
  const Babl *space = lat_assigned_space (image, &storage.broken_profile);

  if (precision == LAT_PRECISION_U8 && (!space || lat_space_has_srgb_curve (space)))
    storage.depth = LAT_U8;
  return storage;
}

LatPicture *
lat_drawable_read (LatItem drawable, const GeglRectangle *area, const LatProgress *progress,
                   GError **error)
{
  const LatEncoding encoding = lat_image_encoding (gimp_item_get_image (drawable));
  LatItem shown = lat_drawable_as_shown (drawable, error);

  if (shown == LAT_NONE)
    return NULL;

  GeglBuffer *buffer = gimp_drawable_get_buffer (shown);
  LatPicture *picture = lat_picture_from_buffer (
      buffer, area ? area : gegl_buffer_get_extent (buffer), &encoding, progress, error);

  g_object_unref (buffer);
  if (shown != drawable)
    gimp_image_delete (gimp_item_get_image (shown));
  return picture;
}

LatPlane *
lat_channel_read (LatItem channel, const GeglRectangle *area, GError **error)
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

LatItem
lat_layer_new (LatImage image, const gchar *name, const LatSource *source,
               const LatProgress *progress, GError **error)
{
  const GimpImageType type
      = (lat_image_type (image) == GIMP_GRAY ? GIMP_GRAY_IMAGE : GIMP_RGB_IMAGE)
        + (source->has_alpha ? 1 : 0);
  const LatEncoding encoding = lat_image_encoding (image);
  LatItem layer = gimp_layer_new (image, name, source->width, source->height, type, 100,
                                  gimp_image_get_default_new_layer_mode (image));

  if (layer == LAT_NONE)
    {
      lat_fail (error, LAT_ERROR_OUTPUT, "%s", lat_host_error ());
      return LAT_NONE;
    }

  GeglBuffer *buffer = gimp_drawable_get_buffer (layer);
  const gboolean filled = lat_stream_to_buffer (source, buffer, 0, 0, &encoding, progress, error);
  g_object_unref (buffer); /* which flushes it */
  if (!filled)
    gimp_item_delete (layer);
  return filled ? layer : LAT_NONE;
}
