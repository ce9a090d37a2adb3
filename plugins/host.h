/* The calls that differ between GIMP 2.10 and GIMP 3.  The folders gimp2/ and gimp3/ each implement
 * them.  LatImage and LatItem are each version's own handles, so a libgimp function with the same
 * name in both is called directly.  */
#pragma once

#include "handles.h"
#include "image/stream.h"
#include "tool/tool.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatProfile, g_object_unref)

/* Why the last call to GIMP failed.  */
const gchar *lat_host_error (void);

/* Opens PATH, which must be UTF-8, as a new image; or returns LAT_NONE.  TIFF selects GIMP's own
 * TIFF loader.  */
LatImage lat_host_open (const gchar *path, GimpRunMode mode, gboolean tiff, GError **error);

GeglRectangle lat_image_bounds (LatImage image);
GimpImageBaseType lat_image_type (LatImage image);

/* Returns a new array of LatItem, from the top: the children of GROUP, or the image's top-level
 * layers if GROUP is LAT_NONE.  */
GArray *lat_image_layers (LatImage image, LatItem group);

/* A new array of LatImage: all that GIMP has, the newest first.  */
GArray *lat_open_images (void);
LatItem lat_image_active_layer (LatImage image);
void lat_image_activate (LatImage image, LatItem layer);

/* The path that IMAGE was opened from, as a new string; or NULL.  */
gchar *lat_image_path (LatImage image);

void lat_image_set_path (LatImage image, const gchar *path);
/* How to read the numbers of the image's drawables.  */
LatEncoding lat_image_encoding (LatImage image);

/* Sets IMAGE's precision or profile so that GIMP exports its finished layers as they look.  */
void lat_image_make_exportable (LatImage image);

/* The layer's place in its image.  */
GeglRectangle lat_drawable_bounds (LatItem drawable);

/* The text of a parasite, as a new string; or NULL.  */
gchar *lat_item_text (LatItem item, const gchar *parasite_name);

/* Returns DRAWABLE if it has no live filters.  Otherwise it returns a copy with the filters
 * applied, in a new image that the caller must delete.  LAT_NONE on failure.  */
LatItem lat_drawable_as_shown (LatItem drawable, GError **error);

/* Leaves TOOL on LAYER as a live filter.  */
gboolean lat_layer_add_filter (LatItem layer, const LatTool *tool, const LatSettings *settings,
                               const LatFacts *facts, GError **error);
