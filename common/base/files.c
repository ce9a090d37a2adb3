#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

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
      lat_fail_read (error, path, cause->message);
      return NULL;
    }
  return g_mapped_file_get_bytes (file);
}

gboolean
lat_same_file (const gchar *path, const gchar *other)
{
  GStatBuf a, b;

  return g_stat (path, &a) == 0 && g_stat (other, &b) == 0 && a.st_dev == b.st_dev
         && a.st_ino == b.st_ino;
}

/* Whether DESCRIPTOR is still the file at PATH.  Its last writer may have renamed it into place
 * between our opening it and our getting the lock.  */
static gboolean
is_still_at (gint descriptor, const gchar *path)
{
  GStatBuf held, named;

  return fstat (descriptor, &held) == 0 && g_lstat (path, &named) == 0
         && held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

/* The draft's name follows from the target's, so the next run reuses what a killed one left.
 * The lock keeps two live writers apart.  */
static FILE *
open_draft (const gchar *draft_path)
{
  for (;;)
    {
      const gint descriptor = g_open (draft_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);

      if (descriptor < 0)
        return NULL;

      const gboolean taken = flock (descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK,
                     stale = !taken && !is_still_at (descriptor, draft_path);
      FILE *stream
          = taken || stale || ftruncate (descriptor, 0) != 0 ? NULL : fdopen (descriptor, "w+b");
      if (stream)
        return stream;

      const gint cause = taken ? EBUSY : errno;
      close (descriptor);
      errno = cause;
      if (!stale)
        return NULL;
    }
}

/* What PATH leads to through symbolic links, whether or not that exists; NULL if they go in a
 * circle. */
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

  g_autofree gchar *folder = g_path_get_dirname (target), *name = g_path_get_basename (target),
                   *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA1, name, -1),
                   *draft_path = g_strdup_printf ("%s/.latitude-%.16s.part", folder, digest);
  FILE *stream = open_draft (draft_path);
  if (!stream)
    {
      lat_fail_write (error, path, g_strerror (errno));
      return NULL;
    }

  LatDraft *draft = g_new (LatDraft, 1);
  *draft = (LatDraft){ g_strdup (path), g_steal_pointer (&target), g_steal_pointer (&draft_path),
                       stream };
  return draft;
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
  /* A card's file system has no permissions, and that is no failure.  */
  if (g_stat (draft->target, &old) == 0)
    g_chmod (draft->draft_path, old.st_mode & 0777);
  if (g_fsync (fileno (draft->stream)) != 0 || g_rename (draft->draft_path, draft->target) != 0)
    return lat_fail_write (error, draft->path, g_strerror (errno));
  g_clear_pointer (&draft->draft_path, g_free);
  return TRUE;
}

void
lat_draft_free (LatDraft *draft)
{
  if (draft->draft_path)
    g_unlink (draft->draft_path);
  fclose (draft->stream);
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
