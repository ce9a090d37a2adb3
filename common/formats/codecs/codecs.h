/* The readers and writers that formats.c chooses between.  */
#pragma once

#include "base/files.h"
#include "formats/codecs/raster.h"
#include "formats/formats.h"
#include "image/convert.h"
#include "image/stream.h"

/* Tells the format from a file's first bytes alone.  A TIFF-based RAW file is reported as a
 * TIFF.  */
LatFormat lat_sniff_format (GBytes *bytes);

/* Writes SOURCE into DRAFT, which the caller then publishes.  */
typedef gboolean LatWriter (const LatSource *source, LatDraft *draft, const LatExport *how,
                            const LatProgress *progress, GError **error);
LatWriter lat_jpeg_write, lat_png_write, lat_tiff_write, lat_exr_write, lat_radiance_write,
    lat_pfm_write, lat_avif_write;
gboolean lat_avif_can_write (void);

/* Each fills in HEADER from the file at PATH, whose content is BYTES.  */
gboolean lat_tiff_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_exr_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_png_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);
gboolean lat_pnm_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);
gboolean lat_heif_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

/* Returns a new picture, and says in STORAGE how its numbers were stored.  */
typedef LatPicture *LatReader (const gchar *path, LatStorage *storage, GError **error);
LatReader lat_png_load, lat_tiff_load, lat_exr_load, lat_heif_load, lat_pnm_load;
/* Returns the picture in BYTES.  If HEADER is not NULL, it only fills that in, and returns
 * NULL.  */
LatPicture *lat_pfm_parse (GBytes *bytes, const gchar *name, LatHeader *header, GError **error);

/* A HEIF file's Exif block, from the TIFF header on; or NULL.  */
GBytes *lat_heif_exif (GBytes *bytes);

/* The name under which OpenEXR and Radiance headers hold a picture's mark.  */
#define LAT_HEADER_MARK "latitudeFrames"

/* Returns the mark of the OpenEXR file PATH as a new string, or NULL.  */
gchar *lat_exr_mark (const gchar *path);
