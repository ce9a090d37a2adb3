#include "batch/batch.h"

#include "batch/develop.h"
#include "bracket/group.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

static void
free_job (gpointer data)
{
  LatJob *job = data;

  g_ptr_array_unref (job->paths);
  g_free (job->name);
  g_free (job);
}

GPtrArray *
lat_batch_plan (const gchar *in_folder, const LatBatchOptions *options, LatHostLoader host,
                const LatProgress *progress, GError **error)
{
  const LatBatchSettings *own = options->batch->values;
  g_autoptr (GPtrArray) groups = lat_group_folder (
      in_folder, MAX (own->count, 0), own->prefer == LAT_PREFER_RAW, host, progress, error);

  if (!groups)
    return NULL;

  GPtrArray *jobs = g_ptr_array_new_with_free_func (free_job);
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree gchar *extension = lat_param_format (lat_table_find (&lat_batch_table, "format"), own);
  for (guint i = 0; i < groups->len; i++)
    {
      LatJob *job = g_new (LatJob, 1);
      g_autofree gchar *stem = lat_path_stem (((GPtrArray *) groups->pdata[i])->pdata[0]);

      *job = (LatJob){ g_ptr_array_ref (groups->pdata[i]),
                       g_strconcat (stem, ".", extension, NULL) };
      for (gint n = 2; g_hash_table_contains (taken, job->name); n++)
        {
          g_free (job->name);
          job->name = g_strdup_printf ("%s-%d.%s", stem, n, extension);
        }
      g_hash_table_add (taken, job->name);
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

gchar *
lat_batch_summary (const LatBatch *batch)
{
  return g_strdup_printf (_ ("Written: %d. Done already: %d. Failed: %d."), batch->n_written,
                          batch->n_skipped, batch->n_failed);
}

static void
tell (const LatBatch *batch, LatNews news, const LatJob *job, const gchar *text)
{
  g_autofree gchar *name = g_filename_display_name (job->name);
  g_autofree gchar *line = g_strdup_printf ("%s: %s", name, text);

  batch->tell (batch->progress.data, news, g_strchomp (line));
}

/* A bracket being read, on a thread of its own while the one before it is developed.  */
typedef struct
{
  const LatJob *job;
  GPtrArray *files, *frames;
  GError *error;
  GThread *thread;
} Fetch;

static gpointer
fetch (gpointer data)
{
  Fetch *self = data;
  gboolean needs_host = FALSE;

  self->files = lat_bracket_inspect ((const gchar *const *) self->job->paths->pdata,
                                     (gint) self->job->paths->len, &self->error);
  for (guint i = 0; self->files && i < self->files->len; i++)
    needs_host |= lat_file_needs_host (self->files->pdata[i]);
  if (self->files && !needs_host && !lat_is_lone_hdr (self->files))
    self->frames = lat_bracket_load (self->files, NULL, NULL, &self->error);
  return NULL;
}

static Fetch *
start_fetch (const LatJob *job)
{
  Fetch *self = g_new0 (Fetch, 1);

  self->job = job;
  self->thread = g_thread_try_new ("fetch", fetch, self, NULL);
  if (!self->thread)
    fetch (self);
  return self;
}

static void
await_fetch (Fetch *self)
{
  if (self->thread)
    g_thread_join (g_steal_pointer (&self->thread));
}

static void
free_fetch (Fetch *self)
{
  await_fetch (self);
  g_clear_pointer (&self->files, g_ptr_array_unref);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  g_clear_error (&self->error);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Fetch, free_fetch)

static gboolean
develop_fetched (const LatDeveloper *developer, Fetch *fetched, const gchar *output, GError **error)
{
  await_fetch (fetched);
  g_string_truncate (developer->notes, 0);
  if (fetched->error)
    {
      g_propagate_error (error, g_steal_pointer (&fetched->error));
      return FALSE;
    }
  return lat_develop (developer, fetched->files, g_steal_pointer (&fetched->frames), output, error);
}

/* Every shard, and every later run, measures the same bracket: the folder's first good one.  */
static void
lead_series (const LatDeveloper *developer, const GPtrArray *jobs)
{
  for (guint i = 0; i < jobs->len && !developer->held->filled; i++)
    {
      g_autoptr (Fetch) fetched = start_fetch (jobs->pdata[i]);

      developer->held->merge.n_shots = 0;
      develop_fetched (developer, fetched, NULL, NULL);
    }
}

static gboolean
check_not_a_source (const GPtrArray *jobs, const gchar *output, GError **error)
{
  for (guint i = 0; g_file_test (output, G_FILE_TEST_EXISTS) && i < jobs->len; i++)
    {
      const GPtrArray *paths = ((LatJob *) jobs->pdata[i])->paths;

      for (guint k = 0; k < paths->len; k++)
        if (lat_same_file (paths->pdata[k], output))
          return lat_fail_write (error, output, _ ("it is one of the source files"));
    }
  return TRUE;
}

typedef struct
{
  const LatBatch *batch;
  guint done, count;
  gdouble within;
} Pace;

/* Each stage reports from 0 to 1 in turn, so a bracket's share only creeps toward its end.  */
static gboolean
report_pace (gpointer data, gdouble fraction G_GNUC_UNUSED)
{
  Pace *pace = data;

  pace->within += 0.05 * (1 - pace->within);
  return lat_progress (&pace->batch->progress, (pace->done + pace->within) / pace->count, NULL);
}

static gboolean
run_jobs (LatBatch *batch, const GPtrArray *all, const GPtrArray *due, const gchar *out_folder,
          const LatBatchOptions *options, GError **error)
{
  g_autofree LatHeld *held
      = ((LatBatchSettings *) options->batch->values)->series ? g_new0 (LatHeld, 1) : NULL;
  g_autoptr (GString) notes = g_string_new (NULL);
  Pace pace = { batch, 0, due->len, 0 };
  const LatDeveloper developer
      = { options, batch->host, held, &(LatProgress){ report_pace, &pace }, notes };
  gboolean going = TRUE;

  if (held)
    lead_series (&developer, all);

  g_autoptr (Fetch) next = start_fetch (due->pdata[0]);
  for (; going && pace.done < due->len; pace.done++, pace.within = 0)
    {
      g_autoptr (Fetch) current = g_steal_pointer (&next);
      g_autofree gchar *output = g_build_filename (out_folder, current->job->name, NULL),
                       *count = g_strdup_printf ("%u/%u", pace.done + 1, due->len);
      g_autoptr (GError) cause = NULL;

      tell (batch, LAT_NEWS_STARTED, current->job, count);
      await_fetch (current);
      next = pace.done + 1 < due->len ? start_fetch (due->pdata[pace.done + 1]) : NULL;
      if (check_not_a_source (all, output, &cause)
          && develop_fetched (&developer, current, output, &cause))
        {
          batch->n_written++;
          tell (batch, LAT_NEWS_WRITTEN, current->job, "");
          if (notes->len)
            tell (batch, LAT_NEWS_NOTE, current->job, notes->str);
        }
      else if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_CANCELLED))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          going = FALSE;
        }
      else
        {
          batch->n_failed++;
          tell (batch, LAT_NEWS_FAILED, current->job, cause->message);
        }
    }
  if (held)
    g_free (held->pin);
  return going;
}

static gboolean
prepare_folder (const gchar *out_folder, GError **error)
{
  if (g_mkdir_with_parents (out_folder, 0777) != 0 || g_access (out_folder, W_OK | X_OK) != 0)
    return lat_fail_write (error, out_folder, g_strerror (errno));
  return TRUE;
}

gboolean
lat_batch_run (LatBatch *batch, const gchar *in_folder, const gchar *out_folder,
               const LatBatchOptions *options, GError **error)
{
  const LatBatchSettings *own = options->batch->values;

  if (!own->dry_run && lat_same_file (in_folder, out_folder))
    return lat_fail_write (
        error, out_folder,
        _ ("it is the input folder; choose another, so that no source is overwritten"));

  g_autoptr (GPtrArray) jobs
      = lat_batch_plan (in_folder, options, batch->host, &batch->progress, error),
      due = g_ptr_array_new ();
  if (!jobs)
    return FALSE;
  if (jobs->len == 0)
    return lat_fail_read (error, in_folder, _ ("there are no pictures in it"));
  for (guint i = options->shard; i < jobs->len; i += options->n_shards)
    {
      const LatJob *job = jobs->pdata[i];
      g_autofree gchar *output = g_build_filename (out_folder, job->name, NULL),
                       *files = lat_job_describe (job);

      if (own->dry_run)
        tell (batch, LAT_NEWS_LISTED, job, files);
      else if (!own->overwrite && g_file_test (output, G_FILE_TEST_IS_REGULAR))
        batch->n_skipped++;
      else
        g_ptr_array_add (due, jobs->pdata[i]);
    }
  return due->len == 0
         || (prepare_folder (out_folder, error)
             && run_jobs (batch, jobs, due, out_folder, options, error));
}
