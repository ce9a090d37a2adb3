/* Camera RAW through LibRaw.  */
#pragma once

#include "formats/formats.h"
#include "formats/frame.h"

gboolean lat_raw_header (const gchar *path, LatHeader *header, GError **error);

/* Overwrites the TAGS that LibRaw knows.  BALANCE gets the camera's gains for red, green and
 * blue, green being 1.  */
void lat_raw_inspect (const gchar *path, LatTags *tags, gfloat balance[3]);

/* Linear, not turned and not brightened.  The channels stay the sensor's, where clipping can be
 * seen.  A ROUGH frame has half the size.  */
LatFrame *lat_raw_load (const gchar *path, gint shot, const gfloat balance[3], gboolean rough,
                        GError **error);

/* The JPEG that the file holds, reduced if it is large; or NULL.  */
LatFrame *lat_raw_preview (const gchar *path);
