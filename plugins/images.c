#include "images.h"

#include "base/limits.h"
#include "caller.h"
#include "formats/metadata/metadata.h"
#include "profiles.h"

#include <glib/gstdio.h>

LatImage
lat_image_new (const LatSource *source, GimpImageBaseType type, gboolean for_display)
{
  LatImage image = gimp_image_new_with_precision (source->width, source->height, type,
                                                  for_display ? LAT_PRECISION_U16
                                                              : GIMP_PRECISION_FLOAT_LINEAR);

  gimp_image_undo_disable (image);
  /* With a linear profile assigned, GIMP exports linear JPEGs, so sRGB pictures get none.  */
  if (type == GIMP_RGB && !lat_space_same_primaries (source->space, lat_srgb ()))
    {
      g_autoptr (LatProfile) display = lat_display_profile (source->space);
      g_autoptr (LatProfile) linear = gimp_color_profile_new_linear_from_color_profile (display);

      gimp_image_set_color_profile (image, for_display ? display : linear);
    }
  return image;
}

LatItem
lat_image_new_with_layer (const LatSource *source, GimpImageBaseType type, gboolean for_display,
                          const gchar *name, const LatProgress *progress, GError **error)
{
  LatImage image = lat_image_new (source, type, for_display);
  LatItem layer = lat_layer_new (image, name, source, progress, error);

  if (layer == LAT_NONE)
    gimp_image_delete (image);
  else
    gimp_image_insert_layer (image, layer, LAT_NONE, 0);
  return layer;
}

void
lat_image_name_after (LatImage image, const gchar *path)
{
  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL),
                   *folder = g_path_get_dirname (absolute), *stem = lat_path_stem (path),
                   *name = NULL;

  /* GIMP saves under an image's name without asking, so that must be a free one.  */
  for (gint number = 1; !name || lat_name_is_taken (name); number++)
    {
      g_free (name);
      name = number > 1 ? g_strdup_printf ("%s/%s-hdr-%d.xcf", folder, stem, number)
                        : g_strdup_printf ("%s/%s-hdr.xcf", folder, stem);
    }
  if (g_utf8_validate (name, -1, NULL))
    lat_image_set_path (image, name);
}

void
lat_image_release (LatImage image, GimpRunMode mode)
{
  gimp_image_undo_enable (image);
  if (lat_is_watched (mode))
    gimp_display_new (image);
}

void
lat_image_adopt_metadata (LatImage image, GimpMetadata *metadata, const LatSource *picture,
                          const LatProvenance *provenance)
{
  gdouble across, down;

  if (!metadata)
    return;
  if (gimp_metadata_get_resolution (metadata, &across, &down, NULL))
    gimp_image_set_resolution (image, across, down);
  lat_metadata_adapt (GEXIV2_METADATA (metadata), picture, provenance);
  gimp_metadata_set_pixel_size (metadata, picture->width, picture->height);
  gimp_image_set_metadata (image, metadata);
  g_object_unref (metadata);
}

void
lat_image_adopt_file_metadata (LatImage image, const LatProvenance *provenance,
                               const LatSource *picture)
{
  g_autoptr (GFile) file = g_file_new_for_path (provenance->tags_from);
  g_autoptr (GError) has_none = NULL;
  g_autoptr (LatMetadata) lock
      = lat_metadata_open (NULL); /* holds Exiv2's lock against a dialog's threads */

  lat_image_adopt_metadata (image, gimp_metadata_load_from_file (file, &has_none), picture,
                            provenance);
}

/* The writers copy metadata from a file, so the image's metadata is first saved in a temporary PNG
 * of one pixel.  */
gboolean
lat_image_export (LatImage image, const LatSource *source, const gchar *path, LatExport how,
                  const LatProgress *progress, GError **error)
{
  g_autoptr (GObject) metadata = (GObject *) gimp_image_get_metadata (image);
  g_autofree gchar *folder = metadata ? g_dir_make_tmp ("latitude-XXXXXX", NULL) : NULL,
                   *sidecar = folder ? g_build_filename (folder, "tags.png", NULL) : NULL;
  g_autoptr (LatPicture) dot = lat_picture_from_planes (
      (LatPlane *[]){ lat_plane_new_filled (1, 1, 0), lat_plane_new_filled (1, 1, 0),
                      lat_plane_new_filled (1, 1, 0) },
      NULL, lat_srgb ());

  if (sidecar
      && lat_export (&dot->source, sidecar, &(LatExport){ .format = LAT_FORMAT_PNG }, NULL, NULL)
      && gexiv2_metadata_save_file (GEXIV2_METADATA (metadata), sidecar, NULL))
    how.provenance.tags_from = sidecar;

  const gboolean written = lat_export (source, path, &how, progress, error);
  if (sidecar)
    {
      g_unlink (sidecar);
      g_rmdir (folder);
    }
  return written;
}

/* GIMP accepts only UTF-8 names, so a file with any other name is opened through a link.  */
static LatImage
open_image (const gchar *path, GError **error)
{
  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL),
                   *name = g_filename_display_basename (path),
                   *folder = g_utf8_validate (absolute, -1, NULL)
                                 ? NULL
                                 : g_dir_make_tmp ("latitude-XXXXXX", NULL),
                   *link = folder ? g_build_filename (folder, name, NULL) : NULL;
  LatImage image = lat_host_open (link && lat_file_alias (absolute, link) ? link : absolute,
                                  GIMP_RUN_NONINTERACTIVE, FALSE, error);

  if (link)
    {
      g_unlink (link);
      g_rmdir (folder);
    }
  return image;
}

static LatPicture *
read_image (LatImage image, const gchar *path, LatStorage *storage, GError **error)
{
  g_autoptr (GArray) layers = lat_image_layers (image, LAT_NONE);

  if (layers->len == 0)
    {
      lat_fail_read (error, path, _ ("it has no layers"));
      return NULL;
    }
  gimp_image_undo_disable (image);
  if (lat_image_type (image) == GIMP_INDEXED)
    gimp_image_convert_rgb (image);

  LatItem layer = layers->len > 1 ? gimp_image_merge_visible_layers (image, GIMP_CLIP_TO_IMAGE)
                                  : g_array_index (layers, LatItem, 0);
  const GeglRectangle bounds = lat_drawable_bounds (layer);
  *storage = lat_image_storage (image);
  return lat_check_size (path, bounds.width, bounds.height, error)
             ? lat_drawable_read (layer, NULL, NULL, error)
             : NULL;
}

LatPicture *
lat_load_through_gimp (const LatFile *file, LatStorage *storage, GError **error)
{
  g_autoptr (GError) cause = NULL;
  LatImage image = open_image (file->path, &cause);

  if (image == LAT_NONE)
    {
      lat_fail_read (error, file->path, cause->message);
      return NULL;
    }

  LatPicture *picture = read_image (image, file->path, storage, error);
  gimp_image_delete (image);
  return picture;
}
