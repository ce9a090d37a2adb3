/* Picture files that Latitude reads or writes itself.  */
#pragma once

#include "base/files.h"
#include "image/picture.h"

typedef enum
{
  LAT_FORMAT_JPEG,
  LAT_FORMAT_PNG,
  LAT_FORMAT_TIFF,
  LAT_FORMAT_EXR,
  LAT_FORMAT_RGBE,
  LAT_FORMAT_XYZE,
  LAT_FORMAT_LOGLUV,
  LAT_FORMAT_PFM,
  LAT_FORMAT_RAW,
  LAT_FORMAT_HEIF,       /* and AVIF, the only kind that is written */
  LAT_FORMAT_FLOAT_TIFF, /* only written; it is read as a TIFF */
  LAT_FORMAT_PNM,
  LAT_FORMAT_OTHER
} LatFormat;

typedef struct
{
  LatFormat format;
  gint width, height; /* as stored; 0 if the header does not tell */
  gboolean floating;  /* samples can pass 1 */
  const Babl *space;  /* an EXR file's primaries; or NULL */
  gint n_frames;      /* if a RAW file holds more than one; or 0 */
} LatHeader;

/* Fills in HEADER.  The format is told by the file's content, not its name.  Fails if the picture
 * is too large or the file is visibly truncated.  */
gboolean lat_header_read (const gchar *path, LatHeader *header, GError **error);

/* Whether PATH has a picture's extension, or starts with a picture's magic bytes.  */
gboolean lat_file_is_picture (const gchar *path);
gboolean lat_name_is_raw (const gchar *path);

/* Where a picture's metadata comes from.  */
typedef struct
{
  const gchar *tags_from; /* the file whose tags are carried over; or NULL */
  gchar **sidecars_of; /* more files whose XMP sidecars are merged in, NULL-terminated; or NULL */
  /* The part of that file's picture that this one shows: left, top, width and height, in shares.
   * All 0 for the whole of it.  */
  gdouble part[4];
  gboolean reprojected; /* it was also rotated, or corrected for lens distortion */
} LatProvenance;

/* How to write one file.  It owns none of its members.  */
typedef struct
{
  LatFormat format;
  gint quality;    /* of a JPEG or an AVIF */
  gboolean flat;   /* Radiance without run-length coding */
  GBytes *profile; /* the ICC profile; NULL for the source's primaries with the sRGB curve */
  LatProvenance provenance;
  const gchar *mark;          /* identifies the frames, see lat_mark_of(); or NULL */
  gboolean spares_others;     /* refuse to replace a file that does not carry MARK */
  GString *notes;             /* or NULL */
  const LatPicture *gain_map; /* of a JPEG, in stops; or NULL */
} LatExport;

/* Fails if this system has no encoder for FORMAT.  */
gboolean lat_check_encoder (LatFormat format, GError **error);
/* Writes SOURCE to PATH atomically: the file appears whole or not at all.  */
gboolean lat_export (const LatSource *source, const gchar *path, const LatExport *how,
                     const LatProgress *progress, GError **error);
/* Returns a new reference to the ICC profile that lat_export() would embed.  */
GBytes *lat_export_profile (const LatSource *source, const LatExport *how);
/* Returns the mark that the file was exported with, as a new string; or NULL.  */
gchar *lat_read_mark (const gchar *path);
/* Whether the file is a JPEG or TIFF with a profile that Latitude made.  Version 1.0 left no other
 * trace.  */
gboolean lat_has_own_profile (const gchar *path);

/* Each of these returns a new picture, or NULL.  NAME is for messages.  If HEADER is not NULL,
 * lat_radiance_parse() only fills that in, and returns NULL.  */
LatPicture *lat_radiance_parse (GBytes *bytes, const gchar *name, LatHeader *header,
                                GError **error);
LatPicture *lat_radiance_load (const gchar *path, GError **error);
LatPicture *lat_logluv_load (const gchar *path, GError **error);
