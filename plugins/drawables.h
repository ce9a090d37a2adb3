/* Pixels to and from GIMP's drawables, as linear light in the image's own primaries.  */
#pragma once

#include "bracket/load.h"

#include <libgimp/gimp.h>

/* Fails unless DRAWABLE is a layer of IMAGE that a tool can work on.  */
gboolean lat_check_layer (gint32 image, gint32 drawable, GError **error);

/* AREA, in the drawable's own coordinates, may be NULL for all of it.  */
LatPicture *lat_drawable_read (gint32 drawable, const GeglRectangle *area,
                               const LatProgress *progress, GError **error);
LatStorage lat_image_storage (gint32 image);

/* A mask or a selection, over AREA in its own coordinates.  */
LatPlane *lat_channel_read (gint32 channel, const GeglRectangle *area, GError **error);

/* The layer's place in its image.  */
GeglRectangle lat_drawable_bounds (gint32 drawable);

/* A layer that is not in IMAGE yet, so that a cancelled plug-in leaves nothing behind; or -1.  */
gint32 lat_layer_new (gint32 image, const gchar *name, const LatSource *source,
                      const LatProgress *progress, GError **error);

/* An empty image, with no undo until lat_image_release(): linear and 32-bit float, or if
 * FOR_DISPLAY, 16-bit on the sRGB curve.  */
gint32 lat_image_new (const LatSource *source, GimpImageBaseType type, gboolean for_display);

/* Such an image with SOURCE as its one layer, or -1.  */
gint32 lat_image_new_with_layer (const LatSource *source, GimpImageBaseType type,
                                 gboolean for_display, const gchar *name,
                                 const LatProgress *progress, GError **error);

/* GIMP exports a wide-gamut image in linear float as a linear JPEG, with starved shadows.  This
 * moves such an image to float on the sRGB curve, which holds the same light and exports properly.
 */
void lat_image_make_exportable (gint32 image);

/* Hands a new image to the user, in a window unless MODE is non-interactive.  */
void lat_image_release (gint32 image, GimpRunMode mode);

/* Takes METADATA over, which may be NULL, and makes it true of IMAGE, which shows PICTURE.  */
void lat_image_adopt_metadata (gint32 image, GimpMetadata *metadata, const LatSource *picture);

/* A LatHostLoader.  */
LatPicture *lat_load_through_gimp (const LatFile *file, LatStorage *storage, GError **error);
