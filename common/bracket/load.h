/* Reading a bracket's files into frames.  */
#pragma once

#include "formats/codecs/raster.h"

/* What a file's header and tags tell, before its pixels are read.  */
typedef struct
{
  gchar *path;
  LatHeader header;
  LatTags tags;
  gfloat balance[3]; /* a RAW file's white balance */
  gint shot;         /* the frame's index, in a RAW file that holds several */
} LatFile;

/* A new file, from its header and tags alone; or NULL.  */
LatFile *lat_file_inspect (const gchar *path, GError **error);
void lat_file_free (LatFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFile, lat_file_free)

/* Returns a new frame with PICTURE's light, at the bit depth that STORAGE gives; or NULL.  */
LatFrame *lat_frame_from_stored (const gchar *name, const LatPicture *picture,
                                 const LatStorage *storage, GError **error);

/* A callback that has GIMP load a format which Latitude cannot read itself.  It returns a new,
 * upright picture, or NULL.  */
typedef LatPicture *(*LatHostLoader) (const LatFile *file, LatStorage *storage, GError **error);

/* Whether FILE needs a LatHostLoader.  It can then be loaded only on the thread that talks to
 * GIMP.  */
gboolean lat_file_needs_host (const LatFile *file);

/* Loads any file but a JPEG or RAW one as a new picture, without turning it upright.  */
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

/* Returns a new array of LatFile for PATHS.  It checks sizes, counts and memory, so that a bad
 * bracket is refused before any pixels are read.  */
GPtrArray *lat_bracket_inspect (const gchar *const *paths, gint count, GError **error);

/* Returns a new array of LatFrame, in the order of FILES.  */
GPtrArray *lat_bracket_load (const GPtrArray *files, LatHostLoader host,
                             const LatProgress *progress, GError **error);

/* The same at a reduced size, for a quick first preview.  Returns NULL if that would be no quicker
 * for these files.  */
GPtrArray *lat_bracket_load_rough (const GPtrArray *files, const LatProgress *progress);
gboolean lat_bracket_needs_host (const GPtrArray *files);

/* Whether two frames' widths, or heights, are near enough for them to be merged.  */
gboolean lat_sides_match (gint one, gint other);
/* Checks that COUNT pictures have one size.  The error names a picture that differs from the
 * majority.  */
gboolean lat_check_same_size (const gchar *const *names, const gint *widths, const gint *heights,
                              gint count, GError **error);
