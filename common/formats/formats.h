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
  LAT_FORMAT_HEIF,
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

typedef struct
{
  LatFormat format;
  gint quality;             /* of a JPEG */
  gboolean flat;            /* Radiance without run-length coding */
  const gchar *tags_from;   /* a file whose metadata to carry over, or NULL */
  const gchar *mark;        /* that tells what the picture was made from; or NULL */
  GString *notes;           /* or NULL */
  const LatPlane *gain_map; /* of a JPEG, in stops; or NULL */
} LatExport;

/* The file appears whole or not at all.  */
gboolean lat_export (const LatSource *source, const gchar *path, const LatExport *how,
                     const LatProgress *progress, GError **error);

/* The mark that a file was exported with, or NULL.  */
gchar *lat_read_mark (const gchar *path);

/* NAME is for messages.  With a HEADER, each only fills that in and returns NULL.  */
LatPicture *lat_radiance_parse (GBytes *bytes, const gchar *name, LatHeader *header,
                                GError **error);
LatPicture *lat_radiance_load (const gchar *path, GError **error);
LatPicture *lat_logluv_load (const gchar *path, GError **error);
