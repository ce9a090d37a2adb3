#include "bracket/group.h"

#include "base/parallel.h"
#include "bracket/sequence.h"
#include "image/resize.h"

#define THUMBNAIL_SIDE 40

typedef struct
{
  gchar *path, *sort_key;
  LatFile *file; /* NULL if it cannot be read */
  gdouble order; /* its time, or that of the file before it */
  gint group;
} Entry;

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
  Entry *entry = data;

  g_free (entry->path);
  g_free (entry->sort_key);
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

static gint
by_order (gconstpointer a, gconstpointer b)
{
  const Entry *one = a, *other = b;

  if (one->order != other->order)
    return one->order < other->order ? -1 : 1;
  return g_str_equal (one->sort_key, other->sort_key) ? strcmp (one->path, other->path)
                                                      : strcmp (one->sort_key, other->sort_key);
}

static GArray *
list_pictures (const gchar *folder, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GDir) names = g_dir_open (folder, 0, &cause);

  if (!names)
    {
      const gchar *reason = g_strrstr (cause->message, ": ");

      lat_fail_read (error, folder, reason ? reason + 2 : cause->message);
      return NULL;
    }

  GArray *entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_array_set_clear_func (entries, clear_entry);
  for (const gchar *name; (name = g_dir_read_name (names));)
    {
      g_autofree gchar *path = g_build_filename (folder, name, NULL);

      if (*name != '.' && lat_name_is_picture (name) && !g_file_test (path, G_FILE_TEST_IS_DIR))
        g_array_append_vals (
            entries, &(Entry){ .path = g_steal_pointer (&path), .sort_key = sort_key_of (name) },
            1);
    }
  g_array_sort (entries, by_order);
  return entries;
}

/* Of a RAW file and the picture that the camera made from it, one stays: a readable one.  */
static void
drop_twins (GArray *entries, gboolean prefer_raw)
{
  for (guint i = 1; i < entries->len; i++)
    {
      const Entry *a = &g_array_index (entries, Entry, i - 1), *b = a + 1;
      g_autofree gchar *stem_a = lat_path_stem (a->path), *stem_b = lat_path_stem (b->path);

      if (!g_str_equal (stem_a, stem_b) || lat_name_is_raw (a->path) == lat_name_is_raw (b->path))
        continue;

      const gboolean keep_a
          = !a->file != !b->file ? a->file != NULL : lat_name_is_raw (a->path) == prefer_raw;
      g_array_remove_index (entries, keep_a ? i : i - 1);
      i--;
    }
}

/* By the clock if every readable file has one: a card's numbers wrap round, and names get changed.
 */
static void
sort_by_time (GArray *entries)
{
  gdouble last = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      const LatFile *file = g_array_index (entries, Entry, i).file;

      if (file && !file->header.floating && file->tags.taken == 0)
        return;
    }
  for (guint i = 0; i < entries->len; i++)
    {
      Entry *entry = &g_array_index (entries, Entry, i);

      entry->order = last
          = entry->file && entry->file->tags.taken > 0 ? entry->file->tags.taken : last;
    }
  g_array_sort (entries, by_order);
}

static LatClue
clue_of (const LatFile *file)
{
  const LatTags *tags = &file->tags;
  const gdouble stops
      = tags->seconds > 0
            ? log2 (tags->seconds * fmax (tags->iso, 1) / pow (fmax (tags->aperture, 0.5), 2))
            : NAN;

  return (LatClue){ stops,
                    tags->taken,
                    tags->seconds,
                    (gint64) file->header.width * file->header.height,
                    file->header.floating && isnan (stops),
                    NULL,
                    0 };
}

typedef struct
{
  GPtrArray *files;
  LatClue *clues;
  LatHostLoader host;
  guint first;
} Looking;

static void
look_at (const Looking *job, guint i, LatHostLoader host)
{
  const LatFile *file = job->files->pdata[i];
  g_autoptr (LatFrame) frame = job->clues[i].alone ? NULL : lat_file_load (file, host, TRUE, NULL);

  if (!frame)
    return;

  g_autoptr (LatPlane) green = lat_frame_reduce (
      frame, 1, MAX (MIN (frame->width, frame->height) / (4 * THUMBNAIL_SIDE), 1), NULL);
  job->clues[i].thumbnail = lat_resize (green, THUMBNAIL_SIDE, THUMBNAIL_SIDE);
  job->clues[i].seen_stops = lat_log2 (lat_decode (lat_plane_mean (green, NULL)) * frame->unit);
}

static void
look_unaided (gpointer data, gint index)
{
  const Looking *job = data;

  look_at (job, job->first + index, NULL);
}

static gboolean
look_at_all (Looking *job, const LatProgress *progress, GError **error)
{
  const guint at_once = 2 * lat_thread_count ();

  for (job->first = 0; job->first < job->files->len; job->first += at_once)
    {
      const guint end = MIN (job->first + at_once, job->files->len);

      lat_parallel_for ((gint) (end - job->first), LAT_HEAVY, look_unaided, job);
      for (guint i = job->first; i < end; i++)
        if (lat_file_needs_host (job->files->pdata[i]))
          look_at (job, i, job->host);
      if (!lat_progress (progress, (gdouble) end / job->files->len, error))
        return FALSE;
    }
  return TRUE;
}

/* Unreadable entries get the group -1.  */
static gboolean
group_readable (GArray *entries, LatHostLoader host, const LatProgress *progress, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new ();
  g_autofree LatClue *clues = g_new0 (LatClue, entries->len + 1);
  g_autofree gint *groups = g_new0 (gint, entries->len + 1);
  gboolean going = TRUE;

  for (guint i = 0; i < entries->len; i++)
    {
      LatFile *file = g_array_index (entries, Entry, i).file;

      if (file)
        {
          clues[files->len] = clue_of (file);
          g_ptr_array_add (files, file);
        }
    }
  if (!lat_cut_sequence (clues, (gint) files->len, groups))
    {
      going = look_at_all (&(Looking){ files, clues, host, 0 }, progress, error);
      lat_cut_sequence (clues, (gint) files->len, groups);
    }
  for (guint i = 0, k = 0; i < entries->len; i++)
    {
      Entry *entry = &g_array_index (entries, Entry, i);

      entry->group = entry->file ? groups[k++] : -1;
      lat_plane_free (clues[i].thumbnail);
    }
  return going;
}

/* Cameras shoot odd numbers of frames, unless other brackets in the folder show otherwise.  */
static gboolean
lacks_a_frame (const GArray *entries, const Entry *member)
{
  g_autofree gint *sizes = g_new0 (gint, entries->len + 1);
  gint n_alike = 0, n_longer = 0;

  if (!member || member->group < 0 || !member->file || member->file->header.floating)
    return FALSE;
  for (guint i = 0; i < entries->len; i++)
    if (g_array_index (entries, Entry, i).group >= 0)
      sizes[g_array_index (entries, Entry, i).group]++;
  for (guint group = 0; group < entries->len; group++)
    {
      n_alike += sizes[group] == sizes[member->group];
      n_longer += sizes[group] == sizes[member->group] + 1;
    }
  return sizes[member->group] % 2 == 0 ? n_alike == 1 || n_longer > 0 : n_longer > n_alike;
}

static void
place_unreadable (GArray *entries)
{
  for (guint i = 0; i < entries->len; i++)
    {
      Entry *entry = &g_array_index (entries, Entry, i);
      const Entry *before = NULL, *after = NULL;

      if (entry->file)
        continue;
      for (guint k = 0; k < entries->len && !after; k++)
        if (g_array_index (entries, Entry, k).file)
          *(k < i ? &before : &after) = &g_array_index (entries, Entry, k);
      if (before && ((after && before->group == after->group) || lacks_a_frame (entries, before)))
        entry->group = before->group;
      else if (after && lacks_a_frame (entries, after))
        entry->group = after->group;
    }
}

GPtrArray *
lat_group_folder (const gchar *folder, gint count, gboolean prefer_raw, LatHostLoader host,
                  const LatProgress *progress, GError **error)
{
  g_autoptr (GArray) entries = list_pictures (folder, error);

  if (!entries)
    return NULL;
  for (guint i = 0; i < entries->len; i++)
    {
      g_array_index (entries, Entry, i).file
          = lat_file_inspect (g_array_index (entries, Entry, i).path, NULL);
      if (!lat_progress (progress, 0, error))
        return NULL;
    }
  drop_twins (entries, prefer_raw);
  sort_by_time (entries);
  for (guint i = 0; count > 0 && i < entries->len; i++)
    g_array_index (entries, Entry, i).group = (gint) i / count;
  if (count == 0)
    {
      if (!group_readable (entries, host, progress, error))
        return NULL;
      place_unreadable (entries);
    }

  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  for (guint i = 0; i < entries->len; i++)
    {
      const Entry *entry = &g_array_index (entries, Entry, i);

      if (i == 0 || entry->group < 0 || entry->group != entry[-1].group)
        g_ptr_array_add (groups, g_ptr_array_new_with_free_func (g_free));
      g_ptr_array_add (groups->pdata[groups->len - 1], g_strdup (entry->path));
    }
  return groups;
}
