/* JPEG through libjpeg-turbo, which is several times faster than GIMP's loader.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

/* Fills HEADER without decoding any pixel.  PATH is for messages.  */
gboolean lat_jpeg_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

/* The pixels as stored, not turned, and smaller by REDUCTION: 1, 2, 4 or 8.  */
LatFrame *lat_jpeg_load (const gchar *path, const LatTags *tags, gint reduction, GError **error);

/* With no TAGS, the codes are left as they are, whatever the profile.  */
LatFrame *lat_jpeg_decode (GBytes *bytes, const gchar *name, const LatTags *tags, gint reduction,
                           GError **error);

/* A JPEG with no profile, whose codes are the channels of PICTURE times SCALE; NULL if memory runs
 * out.  */
GBytes *lat_jpeg_encode_codes (const LatPicture *picture, gfloat scale, gint quality);
