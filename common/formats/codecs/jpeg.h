/* JPEG through libjpeg-turbo, which is several times faster than GIMP's loader.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

/* Fills HEADER without decoding any pixel.  PATH is for messages.  */
gboolean lat_jpeg_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

/* Returns a new frame, not turned upright, and reduced by the factor REDUCTION: 1, 2, 4 or 8.  */
LatFrame *lat_jpeg_load (const gchar *path, const LatTags *tags, gint reduction, GError **error);

/* The same from memory.  If TAGS is NULL, any colour profile is ignored.  */
LatFrame *lat_jpeg_decode (GBytes *bytes, const gchar *name, const LatTags *tags, gint reduction,
                           GError **error);

/* Encodes PICTURE's values times SCALE as a JPEG with no profile, for a gain map.  Returns NULL if
 * memory runs out.  */
GBytes *lat_jpeg_encode_codes (const LatPicture *picture, gfloat scale, gint quality);
