/* What GIMP 2.10 and GIMP 3 do differently.  Each has a folder that supplies it.  Their handles
 * suit libgimp, so that whatever has one name in both is simply called.  */
#pragma once

#include "handles.h"
#include "image/stream.h"
#include "tool/tool.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatProfile, g_object_unref)

/* Why the last call to GIMP failed.  */
const gchar *lat_host_error (void);

/* PATH is UTF-8.  With TIFF, it is GIMP's own loader that opens it.  */
LatImage lat_host_open (const gchar *path, GimpRunMode mode, gboolean tiff, GError **error);

GeglRectangle lat_image_bounds (LatImage image);
GimpImageBaseType lat_image_type (LatImage image);

/* An array of LatItem, from the top: the children of GROUP, or with LAT_NONE the image's own.  */
GArray *lat_image_layers (LatImage image, LatItem group);

/* A new array of LatImage: all that GIMP has, the newest first.  */
GArray *lat_open_images (void);
LatItem lat_image_active_layer (LatImage image);
void lat_image_activate (LatImage image, LatItem layer);

/* The file that it was opened from, or NULL.  */
gchar *lat_image_path (LatImage image);

void lat_image_set_path (LatImage image, const gchar *path);
/* How to read the numbers of the image's drawables.  */
LatEncoding lat_image_encoding (LatImage image);

/* Lets an image of finished layers and linear HDR ones export as it looks.  */
void lat_image_make_exportable (LatImage image);

/* The layer's place in its image.  */
GeglRectangle lat_drawable_bounds (LatItem drawable);

/* The text of a parasite, or NULL.  */
gchar *lat_item_text (LatItem item, const gchar *parasite_name);

/* DRAWABLE; or if it has live filters, its twin with them applied, in an image to be deleted.
 * LAT_NONE on failure.  */
LatItem lat_drawable_as_shown (LatItem drawable, GError **error);

/* Leaves TOOL on LAYER as a live filter.  */
gboolean lat_layer_add_filter (LatItem layer, const LatTool *tool, const LatSettings *settings,
                               const LatFacts *facts, GError **error);
