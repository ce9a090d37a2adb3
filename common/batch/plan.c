/* A picture is named after its bracket's first file.  If that name is taken, the start of the
 * bracket's mark is appended.  Thus no name depends on the shard, or on whether other brackets
 * failed.  */
#include "batch/plan.h"

#include "bracket/card.h"
#include "formats/metadata/metadata.h"

#define MARKED_BYTES 16384
#define MARK_LENGTH 24
#define SUFFIX_LENGTH 6

/* The digest covers each file's name and last bytes.  Most files have their tags at the start, so
 * rating a frame does not change the mark.  */
gchar *
lat_mark_of (const GPtrArray *paths)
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

LatJob *
lat_job_new (const LatGroup *group, LatBatchOptions *options)
{
  LatJob *job = g_new (LatJob, 1);

  *job = (LatJob){ g_ptr_array_ref (group->paths),
                   group->twins ? g_ptr_array_ref (group->twins) : NULL,
                   group->note,
                   lat_batch_options_ref (options),
                   lat_mark_of (group->paths),
                   NULL,
                   FALSE,
                   FALSE };
  return job;
}

void
lat_job_free (LatJob *job)
{
  g_ptr_array_unref (job->paths);
  g_clear_pointer (&job->twins, g_ptr_array_unref);
  lat_batch_options_unref (job->options);
  g_free (job->mark);
  g_free (job->name);
  g_free (job);
}

typedef enum
{
  FREE,
  OURS,
  UNMARKED, /* probably version 1.0's picture of these frames: skipped, but never replaced */
  TAKEN
} NameStatus;

/* Version 1.0 wrote no mark.  Its pictures are recognised by having a frame's capture time and
 * Latitude's own colour profile.  In a PNG the profile is compressed and is not checked, since
 * cameras write no PNGs.  A picture with no time is accepted only if EXPECTED, which says that 1.0
 * would have given it this name.  */
static gboolean
is_from_version_1 (const gchar *path, const LatJob *job, gboolean expected)
{
  const gdouble taken = lat_tags_read (path).taken;
  const gboolean has_profile = lat_has_own_profile (path);

  for (guint i = 0; taken > 0 && i < job->paths->len; i++)
    if (lat_tags_read (job->paths->pdata[i]).taken == taken)
      return has_profile || g_str_has_suffix (path, ".png");
  return taken == 0 && expected && has_profile;
}

static NameStatus
status_of (const gchar *folder, const gchar *name, const LatJob *job, gboolean expected)
{
  g_autofree gchar *path = folder ? g_build_filename (folder, name, NULL) : NULL;

  if (!path || !lat_name_is_taken (path))
    return FREE;

  g_autofree gchar *mark = lat_read_mark (path);
  if (mark)
    return g_str_equal (mark, job->mark) ? OURS : TAKEN;
  return g_file_test (path, G_FILE_TEST_IS_REGULAR) && is_from_version_1 (path, job, expected)
             ? UNMARKED
             : TAKEN;
}

static gchar *
file_name (const LatJob *job, const gchar *stem, guint number)
{
  const gchar *extension = lat_delivery_of (job->options->batch->values)->extension;

  return number > 1 ? g_strdup_printf ("%s-%u.%s", stem, number, extension)
                    : g_strdup_printf ("%s.%s", stem, extension);
}

void
lat_job_name (LatJob *job, const gchar *folder, const gchar *stem, gboolean replace,
              GHashTable *taken)
{
  for (guint number = 1; !job->name; number++)
    {
      g_autofree gchar *name = file_name (job, stem, number);
      const NameStatus status = status_of (folder, name, job, FALSE);

      /* Cards and many disks do not tell upper case from lower.  */
      if ((status == FREE || (status == OURS && replace))
          && g_hash_table_add (taken, g_ascii_strdown (name, -1)))
        job->name = g_steal_pointer (&name);
    }
}

/* Names JOB, which is the NTH job, counting from 1, whose first file is called STEM.  */
static void
name_in_batch (LatJob *job, const gchar *folder, const gchar *stem, guint nth, GHashTable *taken)
{
  const gboolean overwrite = ((const LatBatchSettings *) job->options->batch->values)->overwrite;
  g_autofree gchar *own_stem = g_strdup_printf ("%s-%.*s", stem, SUFFIX_LENGTH, job->mark),
                   *own = file_name (job, own_stem, 1), *plain = file_name (job, stem, 1),
                   *numbered = file_name (job, stem, nth);
  const NameStatus status = status_of (folder, plain, job, nth == 1);

  if (status_of (folder, own, job, FALSE) == OURS)
    job->name = g_steal_pointer (&own);
  else if (status == OURS || (status == UNMARKED && !overwrite) || (status == FREE && nth == 1))
    job->name = g_steal_pointer (&plain);
  else if (nth > 1 && !overwrite && status_of (folder, numbered, job, TRUE) == UNMARKED)
    job->name = g_steal_pointer (&numbered);
  else
    lat_job_name (job, folder, own_stem, TRUE, taken);

  g_autofree gchar *path = folder ? g_build_filename (folder, job->name, NULL) : NULL;
  job->done = path && !overwrite && lat_name_is_taken (path);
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

/* Drops the jobs that are merely an HDR file which an earlier run made from another of the
 * JOBS.  */
static void
drop_own_merges (GPtrArray *jobs)
{
  g_autoptr (GHashTable) marks = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < jobs->len; i++)
    g_hash_table_add (marks, g_strdup (((LatJob *) jobs->pdata[i])->mark));
  for (guint i = jobs->len; i-- > 0;)
    {
      const GPtrArray *paths = ((LatJob *) jobs->pdata[i])->paths;
      g_autofree gchar *mark = paths->len == 1 ? lat_read_mark (paths->pdata[0]) : NULL;

      if (mark && g_hash_table_contains (marks, mark))
        g_ptr_array_remove_index (jobs, i);
    }
}

GPtrArray *
lat_batch_plan_groups (const GPtrArray *groups, const gchar *out_folder, LatBatchOptions *options)
{
  GPtrArray *jobs = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_job_free);
  g_autoptr (GHashTable) counts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                         taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < groups->len; i++)
    g_ptr_array_add (jobs, lat_job_new (groups->pdata[i], options));
  drop_own_merges (jobs);
  for (guint i = 0; i < jobs->len; i++)
    {
      LatJob *job = jobs->pdata[i];
      g_autofree gchar *stem = lat_path_stem (job->paths->pdata[0]);
      gchar *folded = g_ascii_strdown (stem, -1);
      const guint nth = GPOINTER_TO_UINT (g_hash_table_lookup (counts, folded)) + 1;

      g_hash_table_insert (counts, folded, GUINT_TO_POINTER (nth));
      name_in_batch (job, out_folder, stem, nth, taken);
    }
  return jobs;
}

gchar *
lat_describe_files (const GPtrArray *paths)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < paths->len; i++)
    {
      g_autofree gchar *name = g_filename_display_basename (paths->pdata[i]);

      g_string_append_printf (text, "%s%s", i ? ", " : "", name);
    }
  return g_string_free (text, FALSE);
}
