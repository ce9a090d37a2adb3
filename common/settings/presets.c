#include "settings/presets.h"

#include "base/files.h"
#include "settings/text.h"
#include "shipped-presets.h"

#include <errno.h>
#include <glib/gstdio.h>

#define FORMAT "latitude-preset"
#define VERSION 2
#define SUFFIX ".preset"

static const gchar *user_folder;

const gchar *
lat_user_folder (void)
{
  if (!user_folder)
    {
      const gchar *profile = g_getenv ("GIMP2_DIRECTORY");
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

/* TEXT without its comment lines.  A line within a quoted value is no comment.  */
static gchar *
without_comments (const gchar *text)
{
  GString *kept = g_string_new (NULL);
  gboolean quoted = FALSE;

  for (const gchar *line = text; *line;)
    {
      gsize length = strcspn (line, "\n");

      length += line[length] == '\n';
      if (quoted || line[strspn (line, " \t")] != '#')
        {
          g_string_append_len (kept, line, (gssize) length);
          for (gsize i = 0; i < length; i++)
            quoted ^= line[i] == '"';
        }
      line += length;
    }
  return g_string_free (kept, FALSE);
}

LatSettings *
lat_preset_parse (const LatTable *table, const gchar *text, const gchar *name, GError **error)
{
  if (!lat_text_check_version (text, "# " FORMAT, VERSION, name, error))
    return NULL;

  g_autoptr (GError) cause = NULL;
  g_autofree gchar *options = without_comments (text);
  g_autoptr (GPtrArray) pairs = lat_pairs_parse (options, &cause);
  for (guint i = 0; pairs && i < pairs->len; i++)
    if (g_str_equal (((LatPair *) pairs->pdata[i])->key, "preset"))
      {
        lat_fail_read (error, name, _ ("a preset cannot name another preset"));
        return NULL;
      }

  LatSettings *settings = pairs ? lat_settings_from_pairs (table, NULL, pairs, "", &cause) : NULL;
  if (!settings)
    lat_fail_read (error, name, cause->message);
  return settings;
}

gchar *
lat_preset_format (const LatSettings *settings)
{
  g_autofree gchar *lines = lat_settings_format (
      settings, LAT_WRITE_DEFAULTS | LAT_WRITE_OPERATOR | LAT_WRITE_REUSABLE | LAT_WRITE_LINES);

  return g_strdup_printf ("# " FORMAT " %d\n%s", VERSION, lines);
}

static gchar *
users_folder (const LatTable *table)
{
  return g_build_filename (lat_user_folder (), "presets", table->name, NULL);
}

static gchar *
shipped_folder (const LatTable *table)
{
  return g_strconcat ("/latitude/", table->name, "/", NULL);
}

static void
add_name (GPtrArray *names, const gchar *file)
{
  if (!g_str_has_suffix (file, SUFFIX) || *file == '.')
    return;

  g_autofree gchar *stem = g_strndup (file, strlen (file) - strlen (SUFFIX));
  if (g_utf8_validate (stem, -1, NULL))
    g_ptr_array_add (names, g_steal_pointer (&stem));
}

static GPtrArray *
users_names (const LatTable *table)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  g_autofree gchar *folder = users_folder (table);
  g_autoptr (GDir) files = g_dir_open (folder, 0, NULL);

  for (const gchar *file; files && (file = g_dir_read_name (files));)
    add_name (names, file);
  return names;
}

static const gchar *
find_name (const GPtrArray *names, const gchar *name)
{
  g_autofree gchar *valid = g_utf8_make_valid (name, -1);
  g_autofree gchar *wanted = g_utf8_casefold (valid, -1);

  for (guint i = 0; i < names->len; i++)
    {
      g_autofree gchar *folded = g_utf8_casefold (names->pdata[i], -1);

      if (g_str_equal (folded, wanted))
        return names->pdata[i];
    }
  return NULL;
}

static gint
compare_names (gconstpointer a, gconstpointer b)
{
  return g_utf8_collate (*(const gchar *const *) a, *(const gchar *const *) b);
}

GPtrArray *
lat_preset_list (const LatTable *table)
{
  GPtrArray *names = users_names (table);
  g_autoptr (GPtrArray) shipped = g_ptr_array_new_with_free_func (g_free);
  g_autofree gchar *folder = shipped_folder (table);
  g_auto (GStrv) files
      = g_resource_enumerate_children (lat_shipped_get_resource (), folder, 0, NULL);

  for (gchar **file = files; file && *file; file++)
    add_name (shipped, *file);
  for (guint i = 0; i < shipped->len; i++)
    if (!find_name (names, shipped->pdata[i]))
      g_ptr_array_add (names, g_strdup (shipped->pdata[i]));
  g_ptr_array_sort (names, compare_names);
  return names;
}

/* The file that has, or would have, the user's preset NAME.  */
static gchar *
users_path (const LatTable *table, const gchar *name)
{
  g_autoptr (GPtrArray) names = users_names (table);
  g_autofree gchar *folder = users_folder (table);
  const gchar *spelling = find_name (names, name);

  return g_strconcat (folder, "/", spelling ? spelling : name, SUFFIX, NULL);
}

gboolean
lat_preset_is_users (const LatTable *table, const gchar *name)
{
  g_autoptr (GPtrArray) names = users_names (table);

  return find_name (names, name) != NULL;
}

static LatSettings *
load_file (const LatTable *table, const gchar *path, GError **error)
{
  g_autofree gchar *text = lat_text_load (path, error);

  return text ? lat_preset_parse (table, text, path, error) : NULL;
}

LatSettings *
lat_preset_load (const LatTable *table, const gchar *name, GError **error)
{
  if (lat_preset_is_users (table, name))
    {
      g_autofree gchar *path = users_path (table, name);

      return load_file (table, path, error);
    }

  g_autoptr (GPtrArray) names = lat_preset_list (table);
  const gchar *spelling = find_name (names, name);
  if (!spelling)
    {
      g_ptr_array_add (names, NULL);

      g_autofree gchar *known = g_strjoinv (", ", (gchar **) names->pdata);
      lat_fail (error, LAT_ERROR_OPTION, _ ("Unknown preset '%.80s' for %s. The presets are: %s"),
                name, table->name, known);
      return NULL;
    }

  g_autofree gchar *folder = shipped_folder (table);
  g_autofree gchar *path = g_strconcat (folder, spelling, SUFFIX, NULL);
  g_autoptr (GBytes) text = g_resource_lookup_data (lat_shipped_get_resource (), path, 0, error);
  return text ? lat_preset_parse (table, g_bytes_get_data (text, NULL), spelling, error) : NULL;
}

static gboolean
save_file (const LatSettings *settings, const gchar *path, GError **error)
{
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *text = lat_preset_format (settings);

  if (g_mkdir_with_parents (folder, 0777) != 0)
    return lat_fail_write (error, folder, g_strerror (errno));
  return lat_file_save_text (path, text, error);
}

gboolean
lat_preset_save (const LatSettings *settings, const gchar *name, GError **error)
{
  if (!*name || *name == '.' || strchr (name, '/'))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("A preset needs a name that has no slash and does not start with a dot."));

  g_autofree gchar *path = users_path (settings->table, name);
  return save_file (settings, path, error);
}

gboolean
lat_preset_delete (const LatTable *table, const gchar *name, GError **error)
{
  g_autofree gchar *path = users_path (table, name);

  if (!lat_preset_is_users (table, name))
    return lat_fail (error, LAT_ERROR_OPTION, _ ("'%s' is not one of your own presets."), name);
  return g_unlink (path) == 0 || lat_fail_write (error, path, g_strerror (errno));
}

static gchar *
last_values_path (const LatTable *table, const gchar *operator_name)
{
  return g_strconcat (lat_user_folder (), "/last/", table->name, operator_name ? "." : "",
                      operator_name ? operator_name : "", SUFFIX, NULL);
}

/* Nobody chose the defaults that version 1 wrote down, so they give way to today's.  */
static void
follow_new_defaults (const LatTable *table, gpointer values)
{
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *held = lat_param_format (param, values);

      if (g_strcmp0 (held, param->former) == 0)
        lat_param_set (param, values, param->initial);
    }
}

LatSettings *
lat_last_values_load (const LatTable *table, const gchar *operator_name)
{
  g_autofree gchar *path = last_values_path (table, operator_name);
  g_autofree gchar *text = lat_text_load (path, NULL);
  LatSettings *settings = text ? lat_preset_parse (table, text, path, NULL) : NULL;

  if (!settings)
    return lat_settings_parse (table, operator_name, "", NULL);
  if (lat_text_check_version (text, "# " FORMAT, 1, path, NULL))
    follow_new_defaults (table, settings->values);
  return settings;
}

gboolean
lat_last_values_save (const LatSettings *settings, GError **error)
{
  g_autofree gchar *path = last_values_path (settings->table, NULL);

  if (settings->variant)
    {
      g_autofree gchar *operators_path
          = last_values_path (settings->table, settings->variant->table->name);

      if (!save_file (settings, operators_path, error))
        return FALSE;
    }
  return save_file (settings, path, error);
}
