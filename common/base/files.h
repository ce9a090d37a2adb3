/* Opening files safely, and writing them whole or not at all.  */
#pragma once

#include "base/base.h"

#include <stdio.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

/* Opens a regular file that is not empty; a pipe would hang.  SIZE may be NULL.  */
FILE *lat_file_open (const gchar *path, gint64 *size, GError **error);

GBytes *lat_file_map (const gchar *path, GError **error);

gboolean lat_same_file (const gchar *path, const gchar *other);

/* A hidden file beside PATH, which takes that name only once it is complete.  */
typedef struct
{
  gchar *path;
  gchar *target; /* PATH, or what that is a link to */
  gchar *draft_path;
  FILE *stream;
} LatDraft;

LatDraft *lat_draft_new (const gchar *path, GError **error);
gboolean lat_draft_write (LatDraft *draft, gconstpointer bytes, gsize count, GError **error);
gboolean lat_draft_flush (LatDraft *draft, GError **error);
gboolean lat_draft_publish (LatDraft *draft, GError **error);

/* Deletes the file unless it was published.  */
void lat_draft_free (LatDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatDraft, lat_draft_free)

gboolean lat_file_save_text (const gchar *path, const gchar *text, GError **error);

/* TEXT, a file name or a file: URI, as a path.  A URI can spell a name that is not UTF-8.  */
gchar *lat_path_from_argument (const gchar *text);
