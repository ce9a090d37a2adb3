#include "widgets/memory.h"

#include "settings/user-files.h"

#define VERSION 1

static gchar *
memory_path (void)
{
  return g_build_filename (lat_user_folder (), "last", "windows.ini", NULL);
}

GKeyFile *
lat_memory (void)
{
  static GKeyFile *memory;

  if (!memory)
    {
      g_autofree gchar *path = memory_path ();

      memory = g_key_file_new ();
      g_key_file_load_from_file (memory, path, G_KEY_FILE_NONE, NULL);
      g_key_file_set_integer (memory, "latitude", "version", VERSION);
    }
  return memory;
}

void
lat_memory_save (void)
{
  g_autofree gchar *path = memory_path (), *text = g_key_file_to_data (lat_memory (), NULL, NULL);

  lat_user_file_save (path, text, NULL);
}
