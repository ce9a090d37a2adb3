/* Whole images: new ones, their metadata, and those that only GIMP can open.  */
#pragma once

#include "drawables.h"

/* An empty image, with no undo until lat_image_release(): linear and 32-bit float, or if
 * FOR_DISPLAY, 16-bit on the sRGB curve.  */
LatImage lat_image_new (const LatSource *source, GimpImageBaseType type, gboolean for_display);

/* Such an image with SOURCE as its one layer.  Returns the layer, or LAT_NONE.  */
LatItem lat_image_new_with_layer (const LatSource *source, GimpImageBaseType type,
                                  gboolean for_display, const gchar *name,
                                  const LatProgress *progress, GError **error);

/* Names IMAGE after the frame at PATH, so that saving and exporting start in that one's folder.  */
void lat_image_name_after (LatImage image, const gchar *path);
/* Hands a new image to the user, in a window if MODE has one.  */
void lat_image_release (LatImage image, GimpRunMode mode);

/* Adapts METADATA to PICTURE, attaches it to IMAGE, and drops the caller's reference.  METADATA may
 * be NULL.  */
void lat_image_adopt_metadata (LatImage image, GimpMetadata *metadata, const LatSource *picture,
                               const LatProvenance *provenance);
void lat_image_adopt_file_metadata (LatImage image, const LatProvenance *provenance,
                                    const LatSource *picture);

/* As lat_export(), with the metadata of IMAGE.  */
gboolean lat_image_export (LatImage image, const LatSource *source, const gchar *path,
                           LatExport how, const LatProgress *progress, GError **error);

/* A LatHostLoader that opens the file in the running GIMP.  */
LatPicture *lat_load_through_gimp (const LatFile *file, LatStorage *storage, GError **error);
