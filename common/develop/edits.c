#include "develop/edits.h"

#include "settings/options.h"
#include "settings/user-files.h"

#define GROUP "latitude-edits"
#define VERSION 1

static gchar *
path_of (const gchar *mark)
{
  return g_strconcat (lat_user_folder (), "/edits/", mark, ".ini", NULL);
}

static gboolean
read_parts (const gchar *path, LatRecipe *recipe, GError **error)
{
  g_autoptr (GKeyFile) keys = g_key_file_new ();

  if (!g_key_file_load_from_file (keys, path, G_KEY_FILE_NONE, error))
    return FALSE;
  if (g_key_file_get_integer (keys, GROUP, "version", NULL) > VERSION)
    return lat_fail (error, LAT_ERROR_OPTION, "%s", _ ("it is from a newer Latitude"));
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      const LatTable *table = recipe->parts[part]->table;
      g_autofree gchar *options = g_key_file_get_string (keys, GROUP, table->name, error);
      LatSettings *settings = options ? lat_settings_parse (table, NULL, options, error) : NULL;

      if (!settings)
        return FALSE;
      lat_settings_free (recipe->parts[part]);
      recipe->parts[part] = lat_settings_clear_outputs (settings);
    }
  return TRUE;
}

LatRecipe *
lat_edits_load (const gchar *mark, GError **error)
{
  g_autofree gchar *path = path_of (mark);
  g_autoptr (LatRecipe) recipe = lat_recipe_new ();
  g_autoptr (GError) cause = NULL;

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return NULL;
  if (read_parts (path, recipe, &cause))
    return g_steal_pointer (&recipe);
  lat_fail_read (error, path, cause->message);
  return NULL;
}

gboolean
lat_edits_save (const gchar *mark, const LatRecipe *recipe, GError **error)
{
  g_autofree gchar *path = path_of (mark);
  g_autoptr (LatRecipe) earlier = lat_edits_load (mark, error);
  g_autoptr (GKeyFile) keys = g_key_file_new ();

  if (!earlier && g_file_test (path, G_FILE_TEST_EXISTS))
    return FALSE;
  g_key_file_set_integer (keys, GROUP, "version", VERSION);
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      g_autofree gchar *options
          = lat_settings_format (recipe->parts[part], LAT_WRITE_DEFAULTS | LAT_WRITE_OPERATOR);

      g_key_file_set_string (keys, GROUP, recipe->parts[part]->table->name, options);
    }

  g_autofree gchar *text = g_key_file_to_data (keys, NULL, NULL);

  return lat_user_file_save (path, text, error);
}
