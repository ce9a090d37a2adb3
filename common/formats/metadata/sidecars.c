/* XMP sidecars, in which catalogue programs keep a frame's keywords, rating and rights.  They are
 * newer than what the frame itself holds, and so outrank it.  */
#include "base/files.h"
#include "formats/metadata/metadata.h"

/* Lightroom writes NAME.xmp, and darktable and digiKam NAME.EXT.xmp.  */
static gchar *
find_sidecar (const gchar *path)
{
  g_autofree gchar *folder = g_path_get_dirname (path), *stem = lat_path_stem (path),
                   *bare = g_build_filename (folder, stem, NULL);

  for (gint k = 0; k < 4; k++)
    {
      g_autofree gchar *sidecar = g_strconcat (k < 2 ? path : bare, k % 2 ? ".XMP" : ".xmp", NULL);

      if (g_file_test (sidecar, G_FILE_TEST_IS_REGULAR))
        return g_steal_pointer (&sidecar);
    }
  return NULL;
}

/* A field of an array of structures can be set only once the array is there.  */
static void
make_arrays (GExiv2Metadata *metadata, const gchar *tag, GHashTable *made)
{
  for (const gchar *at = strchr (tag, '['); at; at = strchr (at + 1, '['))
    {
      gchar *array = g_strndup (tag, at - tag);

      if (g_hash_table_add (made, array) && !gexiv2_metadata_try_has_tag (metadata, array, NULL))
        gexiv2_metadata_try_set_xmp_tag_struct (metadata, array, GEXIV2_STRUCTURE_XA_BAG, NULL);
    }
}

/* Copies a list.  A bag, such as the keywords, is merged with what TO has; a sequence is
 * replaced.  */
static void
copy_list (GExiv2Metadata *from, GExiv2Metadata *to, const gchar *tag, gboolean is_bag)
{
  g_auto (GStrv) values = gexiv2_metadata_try_get_tag_multiple (from, tag, NULL),
                 held = is_bag ? gexiv2_metadata_try_get_tag_multiple (to, tag, NULL) : NULL;
  g_autoptr (GPtrArray) all = g_ptr_array_new ();

  for (gint k = 0; k < 2; k++)
    for (gchar **value = k ? values : held; value && *value; value++)
      if (!is_bag || !g_ptr_array_find_with_equal_func (all, *value, g_str_equal, NULL))
        g_ptr_array_add (all, *value);
  g_ptr_array_add (all, NULL);
  gexiv2_metadata_try_set_tag_multiple (to, tag, (const gchar **) all->pdata, NULL);
}

static void
copy_property (GExiv2Metadata *from, GExiv2Metadata *to, const gchar *tag)
{
  g_autofree gchar *text = gexiv2_metadata_try_get_tag_string (from, tag, NULL);
  const gchar *type = gexiv2_metadata_try_get_tag_type (tag, NULL);
  const gboolean is_bag = g_strcmp0 (type, "XmpBag") == 0;

  /* Skip a structure's own entry.  Setting its fields, which follow, creates it.  */
  if (!text || g_str_has_prefix (text, "type=\""))
    return;
  if (is_bag || g_strcmp0 (type, "XmpSeq") == 0)
    {
      copy_list (from, to, tag, is_bag);
      return;
    }

  /* gexiv2 returns a text's translations as one string, but they must be set one by one.  */
  g_auto (GStrv) languages = g_regex_split_simple (", (?=lang=\")", text, 0, 0);
  gexiv2_metadata_try_clear_tag (to, tag, NULL);
  for (gchar **language = languages; *language; language++)
    gexiv2_metadata_try_set_tag_string (to, tag, *language, NULL);
}

static void
add_sidecar (GExiv2Metadata *metadata, const gchar *frame_path)
{
  g_autofree gchar *path = find_sidecar (frame_path);
  g_autoptr (LatMetadata) sidecar = path ? lat_metadata_open (path) : NULL;
  g_auto (GStrv) tags = sidecar ? gexiv2_metadata_get_xmp_tags (sidecar) : NULL;
  g_autoptr (GHashTable) arrays = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (gchar **tag = tags; tag && *tag; tag++)
    {
      make_arrays (metadata, *tag, arrays);
      copy_property (sidecar, metadata, *tag);
    }
}

void
lat_metadata_add_sidecars (GExiv2Metadata *metadata, const LatProvenance *provenance)
{
  for (gchar **path = provenance->sidecars_of; path && *path; path++)
    if (g_strcmp0 (*path, provenance->tags_from) != 0)
      add_sidecar (metadata, *path);
  if (provenance->tags_from)
    add_sidecar (metadata, provenance->tags_from);
}
