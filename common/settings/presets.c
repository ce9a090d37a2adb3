#include "settings/presets.h"

#include "settings/apply.h"
#include "settings/text.h"
#include "settings/user-files.h"
#include "shipped-presets.h"

#include <errno.h>
#include <glib/gstdio.h>

#define VERSION 3
#define SUFFIX ".preset"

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
  if (!lat_text_check_version (text, LAT_PRESET_HEADING, VERSION, name, error))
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

  g_autoptr (LatSettings) settings = lat_settings_new (table);
  if (pairs && lat_settings_apply (settings, NULL, NULL, pairs, "", &cause))
    return lat_settings_clear_outputs (g_steal_pointer (&settings));
  lat_fail_read (error, name, cause->message);
  return NULL;
}

gchar *
lat_preset_format (const LatSettings *settings)
{
  g_autofree gchar *lines = lat_settings_format (
      settings, LAT_WRITE_DEFAULTS | LAT_WRITE_OPERATOR | LAT_WRITE_REUSABLE | LAT_WRITE_LINES);

  return g_strdup_printf (LAT_PRESET_HEADING " %d\n%s", VERSION, lines);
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
names_in (const gchar *user_folder, const LatTable *table)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  g_autofree gchar *folder = g_build_filename (user_folder, "presets", table->name, NULL);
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

/* Adds the names in MORE that NAMES lacks, and frees MORE.  */
static void
add_new_names (GPtrArray *names, GPtrArray *more)
{
  for (guint i = 0; i < more->len; i++)
    if (!find_name (names, more->pdata[i]))
      g_ptr_array_add (names, g_strdup (more->pdata[i]));
  g_ptr_array_unref (more);
}

GPtrArray *
lat_preset_list (const LatTable *table)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free),
            *shipped = g_ptr_array_new_with_free_func (g_free);
  g_autofree gchar *folder = shipped_folder (table);
  g_auto (GStrv) user_folders = lat_user_folders (),
                 files
                 = g_resource_enumerate_children (lat_shipped_get_resource (), folder, 0, NULL);

  for (gchar **user_folder = user_folders; *user_folder; user_folder++)
    add_new_names (names, names_in (*user_folder, table));
  for (gchar **file = files; file && *file; file++)
    add_name (shipped, *file);
  add_new_names (names, shipped);
  g_ptr_array_sort (names, compare_names);
  return names;
}

/* The file that has, or would have, the preset NAME.  */
static gchar *
path_in (const gchar *user_folder, const LatTable *table, const gchar *name, gboolean *exists)
{
  g_autoptr (GPtrArray) names = names_in (user_folder, table);
  const gchar *spelling = find_name (names, name);

  *exists = spelling != NULL;
  return g_strconcat (user_folder, "/presets/", table->name, "/", spelling ? spelling : name,
                      SUFFIX, NULL);
}

/* NULL if the user has no such preset.  */
static gchar *
users_path (const LatTable *table, const gchar *name)
{
  g_auto (GStrv) user_folders = lat_user_folders ();

  for (gchar **user_folder = user_folders; *user_folder; user_folder++)
    {
      gboolean exists;
      g_autofree gchar *path = path_in (*user_folder, table, name, &exists);

      if (exists)
        return g_steal_pointer (&path);
    }
  return NULL;
}

gboolean
lat_preset_is_users (const LatTable *table, const gchar *name)
{
  g_autofree gchar *path = users_path (table, name);

  return path != NULL;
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
  g_autofree gchar *own = users_path (table, name);

  if (own)
    return load_file (table, own, error);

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

gboolean
lat_preset_write (const LatSettings *settings, const gchar *path, GError **error)
{
  g_autofree gchar *text = lat_preset_format (settings);

  return lat_user_file_save (path, text, error);
}

gboolean
lat_preset_save (const LatSettings *settings, const gchar *name, GError **error)
{
  if (!*name || *name == '.' || strpbrk (name, "/" G_DIR_SEPARATOR_S))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("A preset needs a name that has no slash and does not start with a dot."));

  g_autofree gchar *path
      = path_in (lat_user_folder (), settings->table, name, &(gboolean){ FALSE });
  return lat_preset_write (settings, path, error);
}

gboolean
lat_preset_delete (const LatTable *table, const gchar *name, GError **error)
{
  g_autofree gchar *path = users_path (table, name);

  if (!path)
    return lat_fail (error, LAT_ERROR_OPTION, _ ("'%s' is not one of your own presets."), name);
  return g_unlink (path) == 0 || lat_fail_write (error, path, g_strerror (errno));
}
