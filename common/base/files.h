/* Opening files safely, and writing them whole or not at all.  */
#pragma once

#include "base/system.h"

#include <stdio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

/* Opens PATH for reading, and stores its length in SIZE unless that is NULL.  Refuses an empty
 * file, and anything but a regular file, since reading a pipe could hang.  */
FILE *lat_file_open (const gchar *path, gint64 *size, GError **error);

/* Maps the whole file into memory.  Returns a new reference, or NULL on error.  */
GBytes *lat_file_map (const gchar *path, GError **error);

/* Returns a new string that is the same for every path to one file or folder, or NULL if PATH does
 * not exist.  */
gchar *lat_file_identity (const gchar *path);
gboolean lat_same_file (const gchar *path, const gchar *other);
/* Whether anything exists at PATH, even a dangling link.  */
gboolean lat_name_is_taken (const gchar *path);
/* Makes ALIAS a link to PATH, or a copy where links are not possible.  */
gboolean lat_file_alias (const gchar *path, const gchar *alias);
/* Returns PATH's file name without its extension, as a new string.  */
gchar *lat_path_stem (const gchar *path);

/* An atomic write.  The data goes to a hidden file beside PATH, which is renamed to PATH once it is
 * complete.  */
typedef struct
{
  gchar *path;
  gchar *target; /* PATH, with symbolic links followed */
  gchar *draft_path;
  FILE *stream;
  LatLock *lock;
} LatDraft;

/* Starts a draft of PATH.  Returns NULL on error, also if another process is writing the same
 * file.  */
LatDraft *lat_draft_new (const gchar *path, GError **error);
gboolean lat_draft_write (LatDraft *draft, gconstpointer bytes, gsize count, GError **error);
gboolean lat_draft_flush (LatDraft *draft, GError **error);

/* Closes the draft and renames it to its target.  The draft must still be freed.  */
gboolean lat_draft_publish (LatDraft *draft, GError **error);

/* Deletes the file unless it was published.  */
void lat_draft_free (LatDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatDraft, lat_draft_free)

/* Writes TEXT to PATH atomically.  */
gboolean lat_file_save_text (const gchar *path, const gchar *text, GError **error);

/* Converts TEXT, a file name or a file: URI, to a newly allocated path.  A URI can spell a name
 * that is not UTF-8.  */
gchar *lat_path_from_argument (const gchar *text);

/* The reverse, for a script or a text field: a copy of PATH if it is UTF-8, or else its URI.  */
gchar *lat_path_to_argument (const gchar *path);

/* Like memmem(), which Windows lacks: the first occurrence of WANTED in DATA, or NULL.  */
const gchar *lat_find_bytes (const gchar *data, gsize size, const gchar *wanted, gsize length);
