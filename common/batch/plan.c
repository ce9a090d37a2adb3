/* A picture is named after its bracket's first file.  Where that name is another bracket's, it
 * gains a part of its own mark; so no name depends on how other brackets fared, or on the shard. */
#include "batch/plan.h"

#include "formats/metadata.h"

#define MARKED_BYTES 16384
#define MARK_LENGTH 24
#define SUFFIX_LENGTH 6

static void
free_job (gpointer data)
{
  LatJob *job = data;

  g_ptr_array_unref (job->paths);
  g_clear_pointer (&job->twins, g_ptr_array_unref);
  g_free (job->mark);
  g_free (job->name);
  g_free (job);
}

/* Of each file's name and last bytes.  Tags come first in most files, so rating one changes
 * nothing. */
static gchar *
mark_of (const GPtrArray *paths)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA1);

  for (guint i = 0; i < paths->len; i++)
    {
      g_autofree gchar *name = g_path_get_basename (paths->pdata[i]);
      g_autoptr (GBytes) bytes = lat_file_map (paths->pdata[i], NULL);
      const gsize size = bytes ? g_bytes_get_size (bytes) : 0, tail = MIN (size, MARKED_BYTES);

      g_checksum_update (sum, (const guchar *) name, (gssize) strlen (name) + 1);
      if (bytes)
        g_checksum_update (sum, (const guchar *) g_bytes_get_data (bytes, NULL) + size - tail,
                           (gssize) tail);
    }
  return g_strndup (g_checksum_get_string (sum), MARK_LENGTH);
}

typedef enum
{
  FREE,
  OURS,
  TAKEN
} Standing;

/* Latitude 1.0 left no mark, but its pictures have their reference frame's time, if any.  Only its
 * own name for a bracket, which is the one EXPECTED, can be such a picture.  */
static Standing
standing_of (const gchar *out_folder, const gchar *name, const LatJob *job, gboolean expected)
{
  g_autofree gchar *path = out_folder ? g_build_filename (out_folder, name, NULL) : NULL;

  if (!path || !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return FREE;

  g_autofree gchar *mark = lat_read_mark (path);
  if (mark)
    return g_str_equal (mark, job->mark) ? OURS : TAKEN;

  const gdouble taken = lat_tags_read (path).taken;
  for (guint i = 0; taken > 0 && i < job->paths->len; i++)
    if (lat_tags_read (job->paths->pdata[i]).taken == taken)
      return OURS;
  return taken == 0 && expected ? OURS : TAKEN;
}

/* JOB is the NTH with its STEM, from 1.  */
static void
name_job (LatJob *job, const gchar *out_folder, const gchar *stem, guint nth,
          const gchar *extension)
{
  g_autofree gchar *own = g_strdup_printf ("%s-%.*s.%s", stem, SUFFIX_LENGTH, job->mark, extension),
                   *plain = g_strdup_printf ("%s.%s", stem, extension),
                   *numbered = g_strdup_printf ("%s-%u.%s", stem, nth, extension);
  const Standing standing = standing_of (out_folder, plain, job, nth == 1);

  job->done = TRUE;
  if (standing_of (out_folder, own, job, TRUE) == OURS)
    job->name = g_steal_pointer (&own);
  else if (standing == OURS)
    job->name = g_steal_pointer (&plain);
  else if (nth > 1 && standing_of (out_folder, numbered, job, TRUE) == OURS)
    job->name = g_steal_pointer (&numbered);
  else
    {
      job->name = nth == 1 && standing == FREE ? g_steal_pointer (&plain) : g_steal_pointer (&own);
      job->done = FALSE;
    }
}

GPtrArray *
lat_batch_group (const gchar *const *places, const gchar *out_folder,
                 const LatBatchOptions *options, LatHostLoader host, const LatProgress *progress,
                 GError **error)
{
  const LatBatchSettings *own = options->batch->values;

  return lat_group_card (
      places,
      &(LatGrouping){ MAX (own->count, 0), own->prefer == LAT_PREFER_RAW, out_folder, host },
      progress, error);
}

GPtrArray *
lat_batch_plan_groups (const GPtrArray *groups, const gchar *out_folder,
                       const LatBatchOptions *options)
{
  const LatBatchSettings *own = options->batch->values;
  GPtrArray *jobs = g_ptr_array_new_with_free_func (free_job);
  g_autoptr (GHashTable) stems = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autofree gchar *extension = lat_param_format (lat_table_find (&lat_batch_table, "format"), own);
  for (guint i = 0; i < groups->len; i++)
    {
      const LatGroup *group = groups->pdata[i];
      g_autofree gchar *stem = lat_path_stem (group->paths->pdata[0]);
      /* Cards and many disks do not tell upper case from lower.  */
      g_autofree gchar *folded = g_ascii_strdown (stem, -1);
      guint *count = g_hash_table_lookup (stems, folded);
      LatJob *job = g_new (LatJob, 1);

      if (!count)
        g_hash_table_insert (stems, g_steal_pointer (&folded), count = g_new0 (guint, 1));
      *job = (LatJob){ g_ptr_array_ref (group->paths),
                       group->twins ? g_ptr_array_ref (group->twins) : NULL,
                       group->note,
                       mark_of (group->paths),
                       NULL,
                       FALSE };
      name_job (job, out_folder, stem, ++*count, extension);
      g_ptr_array_add (jobs, job);
    }
  return jobs;
}

gchar *
lat_job_describe (const LatJob *job)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < job->paths->len; i++)
    {
      g_autofree gchar *name = g_filename_display_basename (job->paths->pdata[i]);

      g_string_append_printf (text, "%s%s", i ? ", " : "", name);
    }
  return g_string_free (text, FALSE);
}
