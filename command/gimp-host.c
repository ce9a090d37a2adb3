#include "command.h"

#include <glib/gstdio.h>

/* Has GIMP convert the file FROM to copy.tif in FOLDER.  GIMP opens it through a link with a fixed
 * name, so that the user's file name never becomes Scheme code.  The script runs in GIMP 2.10 and
 * GIMP 3.  */
static void
convert (const gchar *gimp, const gchar *from, const gchar *folder)
{
  const gchar *dot = strrchr (from, '.');
  g_autofree gchar *extension = g_strcanon (g_strndup (dot ? dot + 1 : "", 8),
                                            G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_'),
                   *link = g_strconcat (folder, "/original.", extension, NULL);
  g_autofree gchar *script = g_strdup_printf (
      "(set! *error-hook* (lambda all (gimp-quit 0)))" /* after an error, GIMP 3 would never exit */
      "(let* ((old (char=? #\\2 (string-ref (car (gimp-version)) 0)))"
      "       (in \"original.%s\") (out \"copy.tif\")"
      "       (image (car (if old (gimp-file-load 1 in in) (gimp-file-load 1 in))))"
      "       (layer (car (gimp-image-merge-visible-layers image CLIP-TO-IMAGE))))"
      "  (if old (gimp-file-save 1 image layer out out)"
      "      (eval (read (open-input-string" /* a string: GIMP 2.10 cannot parse this call */
      "        \"(file-tiff-export #:image image #:file out #:include-color-profile 1)\")))))",
      extension);
  const gchar *arguments[] = { gimp,
                               "-nidfc",
                               "--stack-trace-mode=never",
                               "--batch-interpreter=plug-in-script-fu-eval",
                               "-b",
                               script,
                               "-b",
                               "(gimp-quit 0)",
                               NULL };

  if (lat_file_alias (from, link))
    g_spawn_sync (folder, (gchar **) arguments, NULL,
                  G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                  NULL, NULL);
  g_unlink (link);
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
  convert (gimp, file->path, folder);

  /* GIMP's exit status is 0 even after a failure, so success means that the copy can be loaded.  */
  LatPicture *picture
      = lat_picture_load (copy, &(LatHeader){ .format = LAT_FORMAT_TIFF }, storage, NULL);
  g_unlink (copy);
  g_rmdir (folder);
  if (!picture)
    lat_fail_read (error, file->path, _ ("GIMP cannot open it either"));
  return picture;
}
