/* Camera RAW through LibRaw.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

/* Fills HEADER without unpacking the samples.  */
gboolean lat_raw_header (const gchar *path, LatHeader *header, GError **error);

/* Completes TAGS with what LibRaw knows.  BALANCE gets the camera's gains for red, green and blue,
 * with green at 1.  */
void lat_raw_inspect (const gchar *path, LatTags *tags, gfloat balance[3]);

/* Returns frame SHOT of the file, white balanced by BALANCE, and neither turned nor brightened.
 * Its channels stay the sensor's own, so that clipping can be detected.  A ROUGH frame has half the
 * size.  */
LatFrame *lat_raw_load (const gchar *path, gint shot, const gfloat balance[3], gboolean rough,
                        GError **error);

/* Whether the frames in one file differ in exposure, unlike those of Dual Pixel or pixel shift.  It
 * decodes them all.  */
gboolean lat_raw_holds_bracket (const gchar *path, const LatHeader *header);

/* Returns the file's embedded JPEG as a new frame, reduced if it is large; or NULL.  */
LatFrame *lat_raw_preview (const gchar *path);
