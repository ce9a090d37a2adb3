/* Reading a bracket's files into frames.  */
#pragma once

#include "formats/codecs/raster.h"

/* What a file's header and tags tell, before its pixels are read.  */
typedef struct
{
  gchar *path;
  LatHeader header;
  LatTags tags;
  gfloat balance[3]; /* of a RAW file */
  gint shot;         /* which of a RAW file's frames, from 0 */
} LatFile;

/* A new file, from its header and tags alone; or NULL.  */
LatFile *lat_file_inspect (const gchar *path, GError **error);
void lat_file_free (LatFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFile, lat_file_free)

/* A new frame from PICTURE's light, with the depth that STORAGE says it had; or NULL.  */
LatFrame *lat_frame_from_stored (const gchar *name, const LatPicture *picture,
                                 const LatStorage *storage, GError **error);

/* Loads the formats that Latitude leaves to GIMP, upright.  */
typedef LatPicture *(*LatHostLoader) (const LatFile *file, LatStorage *storage, GError **error);

/* Such a file can be loaded only on the thread that talks to GIMP.  */
gboolean lat_file_needs_host (const LatFile *file);

/* Any file but a JPEG or RAW one, as it is.  */
LatPicture *lat_file_load_picture (const LatFile *file, LatHostLoader host, LatStorage *storage,
                                   GError **error);

typedef enum
{
  LAT_LOAD_WHOLE,
  LAT_LOAD_ROUGH,    /* smaller, where that is quicker */
  LAT_LOAD_THUMBNAIL /* smaller still, and not turned upright */
} LatLoading;

/* A new frame, or NULL.  HOST may be NULL, and formats that need it then fail.  */
LatFrame *lat_file_load (const LatFile *file, LatHostLoader host, LatLoading how, GError **error);

/* An array of LatFile.  Sizes, counts and memory are checked, so that a refusal is quick.  */
GPtrArray *lat_bracket_inspect (const gchar *const *paths, gint count, GError **error);

/* An array of LatFrame, in the order of FILES.  */
GPtrArray *lat_bracket_load (const GPtrArray *files, LatHostLoader host,
                             const LatProgress *progress, GError **error);

/* The same for a first look; NULL if these files cannot be read quicker so.  */
GPtrArray *lat_bracket_load_rough (const GPtrArray *files, const LatProgress *progress);
gboolean lat_bracket_needs_host (const GPtrArray *files);

/* Whether two frames' widths, or heights, are near enough for them to be merged.  */
gboolean lat_sides_match (gint one, gint other);
/* Fails naming the one of COUNT pictures whose size does not match that of most.  */
gboolean lat_check_same_size (const gchar *const *names, const gint *widths, const gint *heights,
                              gint count, GError **error);
