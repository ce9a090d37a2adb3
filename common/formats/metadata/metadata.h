/* EXIF, XMP and IPTC, through gexiv2.  */
#pragma once

#include "formats/formats.h"
#include "frame/frame.h"

#include <gexiv2/gexiv2.h>

#define LAT_MARK_TAG "Xmp.xmpMM.DocumentID"
#define LAT_MARK_PREFIX "latitude:"

/* Exiv2's XMP parser is not thread-safe, so an open LatMetadata holds a global recursive lock.  */
typedef GExiv2Metadata LatMetadata;

/* Opens the metadata of PATH; NULL if it cannot be read.  If PATH is NULL, the metadata is
 * empty.  */
LatMetadata *lat_metadata_open (const gchar *path);
void lat_metadata_close (LatMetadata *metadata);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMetadata, lat_metadata_close)

/* The tag called NAME in any of Exif's usual directories, as a new string or as a number.  NULL or
 * NaN if it is absent.  */
gchar *lat_metadata_text (LatMetadata *metadata, const gchar *name);
gdouble lat_metadata_number (LatMetadata *metadata, const gchar *name);

/* tags.c: reads how the file was shot.  A tag that is missing or implausible is left as
 * unknown.  */
LatTags lat_tags_read (const gchar *path);

/* Returns the camera's embedded JPEG thumbnail; or NULL if there is none, or the picture has been
 * resized since.  */
GBytes *lat_embedded_thumbnail (const gchar *path, const LatHeader *header);

/* sidecars.c: adds to METADATA what the XMP sidecars of the frames hold.  */
void lat_metadata_add_sidecars (GExiv2Metadata *metadata, const LatProvenance *provenance);

/* write.c: adapts a frame's METADATA to PICTURE, which was made from that frame.  It drops stale
 * tags, and adds the sidecars.  PROVENANCE may be NULL.  */
void lat_metadata_adapt (GExiv2Metadata *metadata, const LatSource *picture,
                         const LatProvenance *provenance);
/* Opens all the metadata that PICTURE is to carry, including its mark.  Never returns NULL.  */
LatMetadata *lat_metadata_for_export (const LatExport *how, const LatSource *picture);

/* Writes that metadata into DRAFT, which holds PICTURE.  Tags that do not fit are left out, with a
 * note.  */
gboolean lat_metadata_write (const LatExport *how, LatDraft *draft, const LatSource *picture,
                             GError **error);

/* Returns the mark in PATH's XMP as a new string, or NULL.  */
gchar *lat_metadata_mark (const gchar *path);
