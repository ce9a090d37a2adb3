#include "base/files.h"

#include <errno.h>

#include <gio/gio.h>
#include <glib/gstdio.h>

#define MOST_LINKS 40

FILE *
lat_file_open (const gchar *path, gint64 *size, GError **error)
{
  GStatBuf status;
  const gchar *cause = NULL;
  FILE *stream = NULL;

  if (g_stat (path, &status) != 0)
    cause = g_strerror (errno);
  else if (S_ISDIR (status.st_mode))
    cause = _ ("it is a folder");
  else if (!S_ISREG (status.st_mode))
    cause = _ ("it is not a regular file");
  else if (status.st_size == 0)
    cause = _ ("it is empty");
  else
    stream = g_fopen (path, "rb");

  if (!stream)
    lat_fail_read (error, path, cause ? cause : g_strerror (errno));
  else if (size)
    *size = status.st_size;
  return stream;
}

GBytes *
lat_file_map (const gchar *path, GError **error)
{
  g_autoptr (FILE) stream = lat_file_open (path, NULL, error);
  g_autoptr (GError) cause = NULL;

  if (!stream)
    return NULL;

  g_autoptr (GMappedFile) file = g_mapped_file_new_from_fd (fileno (stream), FALSE, &cause);
  if (!file)
    {
      if (cause->code == G_FILE_ERROR_NOMEM)
        lat_fail_memory (error, path);
      else
        lat_fail_read (error, path, cause->message);
      return NULL;
    }
  return g_mapped_file_get_bytes (file);
}

/* Asking GIO for its default file system would load modules and contact the desktop.  */
static GFile *
local_file (const gchar *path)
{
  return g_vfs_get_file_for_path (g_vfs_get_local (), path);
}

gchar *
lat_file_identity (const gchar *path)
{
  g_autoptr (GFile) file = local_file (path);
  g_autoptr (GFileInfo) info
      = g_file_query_info (file, G_FILE_ATTRIBUTE_ID_FILE, G_FILE_QUERY_INFO_NONE, NULL, NULL);

  return info ? g_strdup (g_file_info_get_attribute_string (info, G_FILE_ATTRIBUTE_ID_FILE)) : NULL;
}

gboolean
lat_same_file (const gchar *path, const gchar *other)
{
  g_autofree gchar *a = lat_file_identity (path), *b = lat_file_identity (other);

  return a && b && g_str_equal (a, b);
}

gboolean
lat_name_is_taken (const gchar *path)
{
  return g_file_test (path, G_FILE_TEST_EXISTS) || g_file_test (path, G_FILE_TEST_IS_SYMLINK);
}

gboolean
lat_file_alias (const gchar *path, const gchar *alias)
{
  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL);
  g_autoptr (GFile) from = local_file (absolute), to = local_file (alias);

  return g_file_make_symbolic_link (to, absolute, NULL, NULL)
         || g_file_copy (from, to, G_FILE_COPY_NONE, NULL, NULL, NULL, NULL);
}

gchar *
lat_path_stem (const gchar *path)
{
  gchar *stem = g_path_get_basename (path), *dot = strrchr (stem, '.');

  if (dot && dot > stem)
    *dot = '\0';
  return stem;
}

/* The path that PATH leads to through symbolic links, whether or not it exists.  NULL if the links
 * form a loop.  */
static gchar *
follow_links (const gchar *path)
{
  gchar *target = g_strdup (path);

  for (gint hops = 0; hops < MOST_LINKS; hops++)
    {
      g_autofree gchar *link = g_file_read_link (target, NULL),
                       *folder = g_path_get_dirname (target);

      if (!link)
        return target;
      g_free (target);
      target = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
    }
  g_free (target);
  return NULL;
}

LatDraft *
lat_draft_new (const gchar *path, GError **error)
{
  g_autofree gchar *target = follow_links (path);

  if (!target
      || (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR)))
    {
      lat_fail_write (error, path, _ ("it is not a regular file"));
      return NULL;
    }

  /* The draft's name is derived from the target's, so that the next run removes a draft that a
   * killed run left behind.  The lock is a separate file: where locks are mandatory, libraries
   * could not open a locked draft.  */
  g_autofree gchar *folder = g_path_get_dirname (target), *name = g_path_get_basename (target),
                   *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA1, name, -1),
                   *lock_path = g_strdup_printf ("%s/.latitude-%.16s.lock", folder, digest);
  g_autoptr (LatDraft) draft = g_new0 (LatDraft, 1);

  draft->path = g_strdup (path);
  draft->target = g_steal_pointer (&target);
  draft->lock = lat_lock_take (lock_path);
  if (draft->lock)
    {
      draft->draft_path = g_strdup_printf ("%s/.latitude-%.16s.part", folder, digest);
      g_unlink (draft->draft_path);
      draft->stream = g_fopen (draft->draft_path, "w+b");
    }
  if (draft->stream)
    return g_steal_pointer (&draft);
  lat_fail_write (error, path, g_strerror (errno));
  return NULL;
}

gboolean
lat_draft_write (LatDraft *draft, gconstpointer bytes, gsize count, GError **error)
{
  return fwrite (bytes, 1, count, draft->stream) == count
         || lat_fail_write (error, draft->path, g_strerror (errno));
}

gboolean
lat_draft_flush (LatDraft *draft, GError **error)
{
  return fflush (draft->stream) == 0 || lat_fail_write (error, draft->path, g_strerror (errno));
}

gboolean
lat_draft_publish (LatDraft *draft, GError **error)
{
  GStatBuf old;

  if (!lat_draft_flush (draft, error))
    return FALSE;
  /* Keep the old file's permissions.  This fails on a memory card, which has none, and that is
   * harmless.  */
  if (g_stat (draft->target, &old) == 0)
    g_chmod (draft->draft_path, old.st_mode & 0777);
  if (g_fsync (fileno (draft->stream)) != 0 || fclose (g_steal_pointer (&draft->stream)) != 0
      || g_rename (draft->draft_path, draft->target) != 0)
    return lat_fail_write (error, draft->path, g_strerror (errno));
  g_clear_pointer (&draft->draft_path, g_free);
  return TRUE;
}

void
lat_draft_free (LatDraft *draft)
{
  g_clear_pointer (&draft->stream, fclose);
  if (draft->draft_path)
    g_unlink (draft->draft_path);
  g_clear_pointer (&draft->lock, lat_lock_release);
  g_free (draft->draft_path);
  g_free (draft->target);
  g_free (draft->path);
  g_free (draft);
}

gboolean
lat_file_save_text (const gchar *path, const gchar *text, GError **error)
{
  g_autoptr (LatDraft) draft = lat_draft_new (path, error);

  return draft && lat_draft_write (draft, text, strlen (text), error)
         && lat_draft_publish (draft, error);
}

gchar *
lat_path_from_argument (const gchar *text)
{
  gchar *path
      = text && g_str_has_prefix (text, "file:") ? g_filename_from_uri (text, NULL, NULL) : NULL;

  return path ? path : g_strdup (text ? text : "");
}

gchar *
lat_path_to_argument (const gchar *path)
{
  if (g_utf8_validate (path, -1, NULL))
    return g_strdup (path);

  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL);
  return g_filename_to_uri (absolute, NULL, NULL);
}

const gchar *
lat_find_bytes (const gchar *data, gsize size, const gchar *wanted, gsize length)
{
  for (const gchar *at = data, *end = data + size;
       (gsize) (end - at) >= length && (at = memchr (at, *wanted, end - at - length + 1)); at++)
    if (memcmp (at, wanted, length) == 0)
      return at;
  return NULL;
}
