/* Camera RAW through LibRaw.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

/* Fills HEADER without unpacking the samples.  */
gboolean lat_raw_header (const gchar *path, LatHeader *header, GError **error);

/* Overwrites the TAGS that LibRaw knows.  BALANCE gets the camera's gains for red, green and
 * blue, green being 1.  */
void lat_raw_inspect (const gchar *path, LatTags *tags, gfloat balance[3]);

/* Linear, not turned and not brightened.  The channels stay the sensor's, where clipping can be
 * seen.  A ROUGH frame has half the size.  */
LatFrame *lat_raw_load (const gchar *path, gint shot, const gfloat balance[3], gboolean rough,
                        GError **error);

/* Whether the several frames of one file differ in exposure, as those of Dual Pixel and pixel shift
 * do not.  It decodes them all.  */
gboolean lat_raw_holds_bracket (const gchar *path, const LatHeader *header);

/* The JPEG that the file holds, reduced if it is large; or NULL.  */
LatFrame *lat_raw_preview (const gchar *path);
