#include "bracket/card.h"

#include <glib/gstdio.h>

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
  GHashTable *visited; /* the folders seen so far, since links can form loops */
} Walk;

static gboolean
is_first_visit (const Walk *walk, const gchar *folder)
{
  gchar *identity = lat_file_identity (folder);

  return !identity || g_hash_table_add (walk->visited, identity);
}

/* Whether NAME is hidden, or is one of the preview, trash and snapshot folders that network disks
 * and catalogue programs make.  */
static gboolean
is_housekeeping (const gchar *name)
{
  static const gchar *const patterns[]
      = { ".*",       "@eadir",   "@__thumb",   "@recycle",     "@recently-snapshot",
          "@tmp",     "#recycle", "#snapshot",  "$recycle.bin", "system volume information",
          "__macosx", "*.lrdata", "captureone", "@transcode" };
  g_autofree gchar *folded = g_ascii_strdown (name, -1);

  for (gsize k = 0; k < G_N_ELEMENTS (patterns); k++)
    if (g_pattern_match_simple (patterns[k], folded))
      return TRUE;
  return FALSE;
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
    if (!is_housekeeping (name))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, by_text);
  for (guint i = 0; i < paths->len; i++)
    {
      const gchar *path = paths->pdata[i];

      /* A folder that cannot be opened is listed as an entry, so that an error names it later.  */
      if (g_file_test (path, G_FILE_TEST_IS_DIR)
              ? is_first_visit (walk, path) && !walk_folder (walk, path, NULL)
              : lat_file_is_picture (path))
        add_entry (walk, path);
    }
  return TRUE;
}

/* Reads each entry's header and tags, and drops Latitude's own finished pictures unless PLACES
 * names them.  An unreadable file stays in the list, so that an error names it later.  Lack of
 * memory fails at once.  */
static gboolean
inspect_entries (GArray *entries, const gchar *const *places, const LatProgress *progress,
                 GError **error)
{
  guint n_kept = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      LatEntry *entry = &g_array_index (entries, LatEntry, i);
      g_autoptr (GError) cause = NULL;

      entry->file = lat_file_inspect (entry->path, &cause);
      if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_MEMORY))
        return lat_fail (error, LAT_ERROR_MEMORY, "%s", cause->message);
      if (i % 16 == 0 && !lat_progress (progress, 0.5 * i / entries->len, error))
        return FALSE;
      if (entry->file && entry->file->tags.marked && !entry->file->header.floating
          && !g_strv_contains (places, entry->path))
        continue;

      const LatEntry kept = *entry;
      *entry = g_array_index (entries, LatEntry, n_kept);
      g_array_index (entries, LatEntry, n_kept++) = kept;
    }
  g_array_set_size (entries, n_kept);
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
  return inspect_entries (entries, places, progress, error) ? g_steal_pointer (&entries) : NULL;
}
