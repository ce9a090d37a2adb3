#include "bracket/card.h"

#include <glib/gstdio.h>

gchar *
lat_path_stem (const gchar *path)
{
  gchar *stem = g_path_get_basename (path), *dot = strrchr (stem, '.');

  if (dot && dot > stem)
    *dot = '\0';
  return stem;
}

static void
clear_entry (gpointer data)
{
  LatEntry *entry = data;

  g_free (entry->path);
  g_free (entry->sort_key);
  g_free (entry->twin);
  g_clear_pointer (&entry->file, lat_file_free);
}

/* NAME with its numbers padded, so that 9 comes before 10, in the same way in every locale.  */
static gchar *
sort_key_of (const gchar *name)
{
  GString *key = g_string_new (NULL);

  for (const gchar *at = name; *at; at++)
    {
      for (gsize n = strspn (at, "0123456789");
           n > 0 && n < 12 && (at == name || !g_ascii_isdigit (at[-1])); n++)
        g_string_append_c (key, '0');
      g_string_append_c (key, *at);
    }
  return g_string_free (key, FALSE);
}

static gint64
last_number_in (const gchar *path)
{
  g_autofree gchar *stem = lat_path_stem (path);
  const gchar *at = stem + strlen (stem);

  while (at > stem && !g_ascii_isdigit (at[-1]))
    at--;
  if (at == stem)
    return -1;
  while (at > stem && g_ascii_isdigit (at[-1]))
    at--;
  return g_ascii_strtoll (at, NULL, 10) % G_MAXINT32;
}

static gint
by_name (gconstpointer a, gconstpointer b)
{
  const LatEntry *one = a, *other = b;
  const gint order = strcmp (one->sort_key, other->sort_key);

  return order ? order : strcmp (one->path, other->path);
}

typedef struct
{
  GArray *entries;
  GHashTable *visited; /* folders by device and inode, since links can make circles */
} Walk;

static gboolean
is_first_visit (const Walk *walk, const gchar *folder)
{
  GStatBuf status;

  return g_stat (folder, &status) != 0
         || g_hash_table_add (walk->visited,
                              g_strdup_printf ("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT,
                                               (guint64) status.st_dev, (guint64) status.st_ino));
}

static gint
by_text (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const gchar *const *) a, *(const gchar *const *) b);
}

static void
add_entry (const Walk *walk, const gchar *path)
{
  g_array_append_vals (walk->entries,
                       &(LatEntry){ .path = g_strdup (path),
                                    .sort_key = sort_key_of (path),
                                    .number = last_number_in (path) },
                       1);
}

static gboolean
walk_folder (const Walk *walk, const gchar *folder, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GDir) names = g_dir_open (folder, 0, &cause);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  if (!names)
    {
      const gchar *reason = g_strrstr (cause->message, ": ");

      return lat_fail_read (error, folder, reason ? reason + 2 : cause->message);
    }
  for (const gchar *name; (name = g_dir_read_name (names));)
    if (*name != '.')
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, by_text);
  for (guint i = 0; i < paths->len; i++)
    {
      const gchar *path = paths->pdata[i];

      /* A folder that cannot be entered is listed, so that it fails by name.  */
      if (g_file_test (path, G_FILE_TEST_IS_DIR)
              ? is_first_visit (walk, path) && !walk_folder (walk, path, NULL)
              : lat_file_is_picture (path))
        add_entry (walk, path);
    }
  return TRUE;
}

GArray *
lat_card_list (const gchar *const *places, const gchar *skipped, const LatProgress *progress,
               GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (LatEntry));
  g_autoptr (GHashTable) visited = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const Walk walk = { entries, visited };

  g_array_set_clear_func (entries, clear_entry);
  if (skipped)
    is_first_visit (&walk, skipped);
  for (const gchar *const *place = places; *place; place++)
    {
      is_first_visit (&walk, *place);
      if (g_file_test (*place, G_FILE_TEST_IS_REGULAR) && lat_file_is_picture (*place))
        add_entry (&walk, *place);
      else if ((!places[1] || !g_file_test (*place, G_FILE_TEST_IS_REGULAR))
               && !walk_folder (&walk, *place, error))
        return NULL;
    }
  g_array_sort (entries, by_name);
  for (guint i = 0; i < entries->len; i++)
    {
      LatEntry *entry = &g_array_index (entries, LatEntry, i);

      entry->file = lat_file_inspect (entry->path, NULL);
      if (i % 16 == 0 && !lat_progress (progress, 0.5 * i / entries->len, error))
        return NULL;
    }
  return g_steal_pointer (&entries);
}
