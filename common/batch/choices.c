#include "batch/choices.h"

#include "develop/recipe.h"
#include "develop/options.h"
#include "settings/last-values.h"
#include "settings/user-files.h"

#define GROUP "batch"
#define VERSION 1

static const gchar *const keys[LAT_N_CHOICES]
    = { "merge", "flare", "tone", "highlights", "more", "in", "out" };

static gchar *
choices_path (void)
{
  return g_build_filename (lat_user_folder (), "last", "batch.ini", NULL);
}

gchar **
lat_batch_choices_load (void)
{
  g_autofree gchar *path = choices_path ();
  g_autoptr (GKeyFile) file = g_key_file_new ();
  gchar **choices = g_new0 (gchar *, LAT_N_CHOICES + 1);

  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);
  for (gint k = 0; k < LAT_N_CHOICES; k++)
    {
      gchar *text = g_key_file_get_string (file, GROUP, keys[k], NULL);

      choices[k] = text ? text : g_strdup ("");
    }
  return choices;
}

gboolean
lat_batch_choices_save (gchar *const *choices, const LatSettings *own, GError **error)
{
  g_autofree gchar *path = choices_path ();
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_integer (file, GROUP, "version", VERSION);
  for (gint k = 0; k < LAT_N_CHOICES; k++)
    g_key_file_set_string (file, GROUP, keys[k], choices[k]);

  g_autofree gchar *text = g_key_file_to_data (file, NULL, NULL);
  return lat_last_values_save (own, error) && lat_user_file_save (path, text, error);
}

gchar *
lat_batch_choices_format (gchar *const *choices, const LatSettings *own)
{
  GString *text = g_string_new (NULL);

  lat_settings_append (text, own, "", LAT_WRITE_CHANGES);
  for (gint k = 0; k < LAT_N_CHOICES; k++)
    if (k != LAT_CHOICE_IN && k != LAT_CHOICE_OUT && *choices[k])
      g_string_append_printf (text, "%s%s", text->len ? " " : "", choices[k]);
  return g_string_free (text, FALSE);
}

gchar *
lat_batch_last_options (void)
{
  g_auto (GStrv) choices = lat_batch_choices_load ();
  g_autoptr (LatSettings) own = lat_last_values_load (&lat_batch_table, NULL);

  g_autofree gchar *text = lat_batch_choices_format (choices, own);
  g_autoptr (LatRecipe) recipe = lat_recipe_parse (text, NULL);

  /* Options that cannot be read are left for the run to report.  */
  return recipe ? lat_recipe_format (recipe, TRUE) : g_steal_pointer (&text);
}
