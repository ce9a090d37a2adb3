#include "settings/user-files.h"

#include "base/files.h"

#include <errno.h>

static const gchar *user_folder;

const gchar *
lat_user_folder (void)
{
  if (!user_folder)
    {
      const gchar *profile
          = g_getenv (g_getenv ("GIMP2_DIRECTORY") ? "GIMP2_DIRECTORY" : "GIMP3_DIRECTORY");
      g_autofree gchar *folder
          = profile ? g_build_filename (profile, "latitude", NULL)
                    : g_build_filename (g_get_user_config_dir (), "GIMP", "2.10", "latitude", NULL);

      lat_set_user_folder (folder);
    }
  return user_folder;
}

void
lat_set_user_folder (const gchar *folder)
{
  user_folder = g_intern_string (folder);
}

static gint
newest_first (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const gchar *const *) b, *(const gchar *const *) a);
}

gchar **
lat_user_folders (void)
{
  g_autofree gchar *profiles = g_build_filename (g_get_user_config_dir (), "GIMP", NULL);
  g_autoptr (GDir) versions = g_dir_open (profiles, 0, NULL);
  GPtrArray *folders = g_ptr_array_new ();

  for (const gchar *version; versions && (version = g_dir_read_name (versions));)
    g_ptr_array_add (folders, g_build_filename (profiles, version, "latitude", NULL));
  g_ptr_array_sort (folders, newest_first);
  g_ptr_array_insert (folders, 0, g_strdup (lat_user_folder ()));
  g_ptr_array_add (folders, NULL);
  return (gchar **) g_ptr_array_free (folders, FALSE);
}

gboolean
lat_user_file_save (const gchar *path, const gchar *text, GError **error)
{
  g_autofree gchar *folder = g_path_get_dirname (path);

  if (g_mkdir_with_parents (folder, 0777) != 0)
    return lat_fail_write (error, folder, g_strerror (errno));
  return lat_file_save_text (path, text, error);
}
