/* Cameras can write one shot twice: as RAW and JPEG, or as HEIF and JPEG.  Two such files are twins
 * if their names differ only in the extension, or if their time, exposure and camera agree.  */
#include "bracket/card.h"

#include "base/limits.h"

#define MOST_SECONDS_APART 2

typedef enum
{
  RAW,
  HEIF,
  DEVELOPED
} Kind;

static Kind
kind_of (const LatEntry *entry)
{
  g_autofree gchar *name = g_ascii_strdown (entry->path, -1);

  if (entry->file)
    return entry->file->header.format == LAT_FORMAT_RAW    ? RAW
           : entry->file->header.format == LAT_FORMAT_HEIF ? HEIF
                                                           : DEVELOPED;
  return lat_name_is_raw (name)                                                ? RAW
         : g_str_has_suffix (name, ".heic") || g_str_has_suffix (name, ".hif") ? HEIF
                                                                               : DEVELOPED;
}

static gchar *
name_key (const LatEntry *entry)
{
  g_autofree gchar *folder = g_path_get_dirname (entry->path), *stem = lat_path_stem (entry->path);

  return g_build_filename (folder, stem, NULL);
}

static gchar *
time_key (const LatEntry *entry)
{
  const LatTags *tags = entry->file ? &entry->file->tags : NULL;

  if (!tags || tags->taken == 0 || tags->seconds == 0)
    return NULL;
  return g_strdup_printf ("%.0f %ld", floor (tags->taken), lround (8 * log2 (tags->seconds)));
}

static gboolean
may_be_twins (const LatEntry *a, const LatEntry *b)
{
  if (kind_of (a) == kind_of (b))
    return FALSE;
  if (!a->file || !b->file)
    return TRUE;

  const LatTags *one = &a->file->tags, *other = &b->file->tags;
  return (!one->model || !other->model || strstr (one->model, other->model)
          || strstr (other->model, one->model))
         && (one->taken == 0 || other->taken == 0
             || fabs (one->taken - other->taken) <= MOST_SECONDS_APART);
}

/* Moves the better of the two into A, and empties B.  */
static void
join (LatEntry *a, LatEntry *b, gboolean prefer_raw)
{
  if (!a->file != !b->file ? !a->file
                           : (kind_of (b) == RAW || kind_of (a) == DEVELOPED) == prefer_raw)
    {
      const LatEntry better = *b;

      *b = *a;
      *a = better;
    }
  if (!a->twin && b->file)
    a->twin = g_strdup (b->path);
  g_clear_pointer (&b->path, g_free);
}

static void
pair_by (GArray *entries, gchar *(*key_of) (const LatEntry *), gboolean prefer_raw)
{
  g_autoptr (GHashTable) waiting
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < entries->len; i++)
    {
      LatEntry *entry = &g_array_index (entries, LatEntry, i);
      gchar *key = entry->path && !entry->twin ? key_of (entry) : NULL;

      if (!key)
        continue;

      GPtrArray *alike = g_hash_table_lookup (waiting, key);
      g_hash_table_insert (waiting, key,
                           alike = alike ? g_ptr_array_ref (alike) : g_ptr_array_new ());
      for (guint k = 0; entry->path && k < MIN (alike->len, LAT_MAX_FRAMES); k++)
        if (may_be_twins (alike->pdata[k], entry))
          join (g_ptr_array_remove_index (alike, k), entry, prefer_raw);
      if (entry->path)
        g_ptr_array_add (alike, entry);
    }
}

void
lat_card_pair_twins (GArray *entries, gboolean prefer_raw)
{
  guint n_kept = 0;

  pair_by (entries, name_key, prefer_raw);
  pair_by (entries, time_key, prefer_raw);
  for (guint i = 0; i < entries->len; i++)
    {
      LatEntry *entry = &g_array_index (entries, LatEntry, i), moved = *entry;

      if (!moved.path)
        continue;
      *entry = g_array_index (entries, LatEntry, n_kept);
      g_array_index (entries, LatEntry, n_kept++) = moved;
    }
  g_array_set_size (entries, n_kept);
}
