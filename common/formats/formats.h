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
  const Babl *space;  /* that an EXR file is labelled with; or NULL */
  gint n_frames;      /* if a RAW file holds more than one; or 0 */
} LatHeader;

/* Tells the format by content, and refuses a file that is too large or visibly cut short.  */
gboolean lat_header_read (const gchar *path, LatHeader *header, GError **error);

/* Whether the name ends as a picture's does, or the content begins so.  */
gboolean lat_file_is_picture (const gchar *path);
gboolean lat_name_is_raw (const gchar *path);

/* Where a picture's metadata comes from.  */
typedef struct
{
  const gchar *tags_from; /* the file whose tags are carried over; or NULL */
  gchar **sidecars_of;    /* other files whose XMP sidecars count too, up to a NULL; or NULL */
  /* The part of that file's picture that this one shows: left, top, width and height, in shares.
   * All 0 for the whole of it.  */
  gdouble part[4];
  gboolean reprojected; /* it was turned or bent besides */
} LatProvenance;

typedef struct
{
  LatFormat format;
  gint quality;    /* of a JPEG or an AVIF */
  gboolean flat;   /* Radiance without run-length coding */
  GBytes *profile; /* in place of that of the source's primaries with the sRGB curve; or NULL */
  LatProvenance provenance;
  const gchar *mark;          /* that tells what the picture was made from; or NULL */
  gboolean spares_others;     /* it fails rather than replace a file that lacks that mark */
  GString *notes;             /* or NULL */
  const LatPicture *gain_map; /* of a JPEG, in stops; or NULL */
} LatExport;

/* Fails if this system has no encoder for FORMAT.  */
gboolean lat_check_encoder (LatFormat format, GError **error);
/* The file appears whole or not at all.  */
gboolean lat_export (const LatSource *source, const gchar *path, const LatExport *how,
                     const LatProgress *progress, GError **error);
/* A new reference to the profile that such a file gets.  */
GBytes *lat_export_profile (const LatSource *source, const LatExport *how);
/* A new text: the mark that a file was exported with; or NULL.  */
gchar *lat_read_mark (const gchar *path);
/* Whether the file is a JPEG or TIFF with a profile that Latitude made.  Version 1.0 left no other
 * trace.  */
gboolean lat_has_own_profile (const gchar *path);

/* NAME is for messages.  With a HEADER, each only fills that in and returns NULL.  */
LatPicture *lat_radiance_parse (GBytes *bytes, const gchar *name, LatHeader *header,
                                GError **error);
LatPicture *lat_radiance_load (const gchar *path, GError **error);
LatPicture *lat_logluv_load (const gchar *path, GError **error);
