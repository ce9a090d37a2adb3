/* EXIF, XMP and IPTC, through gexiv2.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

#include <gexiv2/gexiv2.h>

#define LAT_MARK_TAG "Xmp.xmpMM.DocumentID"
#define LAT_MARK_PREFIX "latitude:"

/* Exiv2's XMP parser is not thread-safe, so only one of these is open at a time.  */
typedef GExiv2Metadata LatMetadata;

/* NULL if the file has none that can be read.  With no PATH, an empty one.  */
LatMetadata *lat_metadata_open (const gchar *path);
void lat_metadata_close (LatMetadata *metadata);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMetadata, lat_metadata_close)

/* By the NAME that a tag has in any of Exif's usual directories.  NULL or NaN if there is none.  */
gchar *lat_metadata_text (LatMetadata *metadata, const gchar *name);
gdouble lat_metadata_number (LatMetadata *metadata, const gchar *name);

/* tags.c: whatever is missing or makes no sense is left unknown.  */
LatTags lat_tags_read (const gchar *path);

/* The camera's small JPEG of the picture, unless an editor may have left it stale; or NULL.  */
GBytes *lat_embedded_thumbnail (const gchar *path, const LatHeader *header);

/* sidecars.c: adds to METADATA what the XMP sidecars of the frames hold.  */
void lat_metadata_add_sidecars (GExiv2Metadata *metadata, const LatProvenance *provenance);

/* write.c: makes a frame's METADATA true of PICTURE, which was made from that frame, and adds the
 * sidecars.  PROVENANCE may be NULL.  */
void lat_metadata_adapt (GExiv2Metadata *metadata, const LatSource *picture,
                         const LatProvenance *provenance);
/* All that PICTURE is to carry, with its mark.  It is never NULL.  */
LatMetadata *lat_metadata_for_export (const LatExport *how, const LatSource *picture);

/* Gives DRAFT, which holds PICTURE, the metadata and the mark that HOW names, as far as they fit.
 */
gboolean lat_metadata_write (const LatExport *how, LatDraft *draft, const LatSource *picture,
                             GError **error);
gchar *lat_metadata_mark (const gchar *path);
