#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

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

/* The draft's name follows from the target's, so the next run reuses what a killed one left.
 * The lock keeps two live writers apart.  */
static FILE *
open_draft (const gchar *draft_path)
{
  const gint descriptor = g_open (draft_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);

  if (descriptor < 0)
    return NULL;

  const gboolean taken = flock (descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  FILE *stream = taken || ftruncate (descriptor, 0) != 0 ? NULL : fdopen (descriptor, "w+b");
  if (!stream)
    {
      const gint cause = taken ? EBUSY : errno;

      close (descriptor);
      errno = cause;
    }
  return stream;
}

LatDraft *
lat_draft_new (const gchar *path, GError **error)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *name = g_path_get_basename (path);
  g_autofree gchar *digest = g_compute_checksum_for_string (G_CHECKSUM_SHA1, name, -1);
  g_autofree gchar *draft_path = g_strdup_printf ("%s/.latitude-%.16s.part", folder, digest);

  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    {
      lat_fail_write (error, path, _ ("it is not a regular file"));
      return NULL;
    }

  FILE *stream = open_draft (draft_path);
  if (!stream)
    {
      lat_fail_write (error, path, g_strerror (errno));
      return NULL;
    }

  LatDraft *draft = g_new (LatDraft, 1);
  *draft = (LatDraft){ g_strdup (path), g_steal_pointer (&draft_path), stream };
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
  if (!lat_draft_flush (draft, error))
    return FALSE;
  if (g_fsync (fileno (draft->stream)) != 0 || g_rename (draft->draft_path, draft->path) != 0)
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
