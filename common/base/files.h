/* Opening files safely, and writing them whole or not at all.  */
#pragma once

#include "base/system.h"

#include <stdio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

/* Opens a regular file that is not empty; a pipe would hang.  SIZE may be NULL.  */
FILE *lat_file_open (const gchar *path, gint64 *size, GError **error);

/* A new reference to all the file's bytes, or NULL.  */
GBytes *lat_file_map (const gchar *path, GError **error);

/* A new text that is equal for all names of one file or folder; NULL if there is none.  */
gchar *lat_file_identity (const gchar *path);
gboolean lat_same_file (const gchar *path, const gchar *other);
/* By a file, a folder, or a link that leads nowhere.  */
gboolean lat_name_is_taken (const gchar *path);
/* Makes ALIAS a link to PATH, or a copy where links are not possible.  */
gboolean lat_file_alias (const gchar *path, const gchar *alias);
/* A new text: PATH's file name without its extension.  */
gchar *lat_path_stem (const gchar *path);

/* A hidden file beside PATH, which takes that name only once it is complete.  */
typedef struct
{
  gchar *path;
  gchar *target; /* PATH, or what that is a link to */
  gchar *draft_path;
  FILE *stream;
  LatLock *lock;
} LatDraft;

LatDraft *lat_draft_new (const gchar *path, GError **error);
gboolean lat_draft_write (LatDraft *draft, gconstpointer bytes, gsize count, GError **error);
gboolean lat_draft_flush (LatDraft *draft, GError **error);
gboolean lat_draft_publish (LatDraft *draft, GError **error);

/* Deletes the file unless it was published.  */
void lat_draft_free (LatDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatDraft, lat_draft_free)

/* Through a draft, so the file appears whole or not at all.  */
gboolean lat_file_save_text (const gchar *path, const gchar *text, GError **error);

/* TEXT, a file name or a file: URI, as a path.  A URI can spell a name that is not UTF-8.  */
gchar *lat_path_from_argument (const gchar *text);

/* The first place in DATA that has the LENGTH bytes WANTED; or NULL.  */
const gchar *lat_find_bytes (const gchar *data, gsize size, const gchar *wanted, gsize length);
