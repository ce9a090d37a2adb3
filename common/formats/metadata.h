/* EXIF, XMP and IPTC, through gexiv2.  */
#pragma once

#include "base/files.h"
#include "formats/frame.h"

#include <gexiv2/gexiv2.h>

/* Whatever is missing or makes no sense is left unknown.  */
LatTags lat_tags_read (const gchar *path);

/* Makes a frame's METADATA true of PICTURE, which was made from that frame.  */
void lat_metadata_adapt (GExiv2Metadata *metadata, const LatSource *picture);

/* Gives DRAFT, which holds PICTURE, the metadata of the file FROM, if that has any.  */
gboolean lat_metadata_copy (const gchar *from, LatDraft *draft, const LatSource *picture,
                            GError **error);
