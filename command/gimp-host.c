#include "command.h"

#include <glib/gstdio.h>

/* GIMP's URIs are percent-encoded, and so safe inside a Scheme string.  */
static gchar *
uri_of (const gchar *path)
{
  g_autofree gchar *absolute = g_canonicalize_filename (path, NULL),
                   *escaped = g_uri_escape_string (absolute, "/", FALSE);

  return g_strconcat ("file://", escaped, NULL);
}

static void
convert (const gchar *gimp, const gchar *from, const gchar *to)
{
  g_autofree gchar *in = uri_of (from), *out = uri_of (to);
  g_autofree gchar *script = g_strdup_printf (
      "(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE \"%s\" \"\")))"
      "       (layer (car (gimp-image-merge-visible-layers image CLIP-TO-IMAGE))))"
      "  (file-tiff-save RUN-NONINTERACTIVE image layer \"%s\" \"\" 0))",
      in, out);
  const gchar *arguments[] = { gimp,
                               "-n",
                               "-i",
                               "-d",
                               "-f",
                               "-c",
                               "--stack-trace-mode=never",
                               "-b",
                               script,
                               "-b",
                               "(gimp-quit 0)",
                               NULL };

  g_spawn_sync (NULL, (gchar **) arguments, NULL,
                G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                NULL, NULL);
}

LatPicture *
lat_load_by_running_gimp (const LatFile *file, LatStorage *storage, GError **error)
{
  g_autofree gchar *gimp = g_find_program_in_path ("gimp-console");

  if (!gimp)
    {
      lat_fail_read (error, file->path,
                     _ ("only GIMP opens this format, and gimp-console is not installed"));
      return NULL;
    }

  g_autofree gchar *folder = g_dir_make_tmp ("latitude-XXXXXX", error),
                   *copy = folder ? g_build_filename (folder, "copy.tif", NULL) : NULL;
  if (!copy)
    return NULL;
  convert (gimp, file->path, copy);

  /* GIMP exits 0 whatever happened, so the copy is the proof.  */
  LatPicture *picture
      = lat_picture_load (copy, &(LatHeader){ .format = LAT_FORMAT_TIFF }, storage, NULL);
  g_unlink (copy);
  g_rmdir (folder);
  if (!picture)
    lat_fail_read (error, file->path, _ ("GIMP cannot open it either"));
  return picture;
}
