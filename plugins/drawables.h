/* Pixels to and from GIMP's drawables, as linear light in the image's own primaries.  */
#pragma once

#include "bracket/load.h"
#include "host.h"

/* Fails unless DRAWABLE, which may be LAT_NONE, is a layer of IMAGE that a tool can work on.  */
gboolean lat_check_layer (LatImage image, LatItem drawable, GError **error);

/* Returns a new picture of AREA, in the drawable's own coordinates, or of all of it if AREA is
 * NULL.  */
LatPicture *lat_drawable_read (LatItem drawable, const GeglRectangle *area,
                               const LatProgress *progress, GError **error);
LatStorage lat_image_storage (LatImage image);

/* Returns a new plane of a mask or a selection, over AREA in its own coordinates.  */
LatPlane *lat_channel_read (LatItem channel, const GeglRectangle *area, GError **error);

/* Returns a new layer with SOURCE's pixels, or LAT_NONE.  It is not inserted into IMAGE, so that a
 * cancelled plug-in leaves nothing behind.  */
LatItem lat_layer_new (LatImage image, const gchar *name, const LatSource *source,
                       const LatProgress *progress, GError **error);
