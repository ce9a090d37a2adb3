#include "batch/batch.h"

#include "batch/develop.h"
#include "batch/fetch.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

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

static void
record (const LatBatch *batch, const LatEnding *ending)
{
  if (batch->record)
    batch->record (batch->progress.data, ending);
}

static gboolean
develop_fetched (LatDeveloper *developer, LatFetch *fetched, const gchar *output, GError **error)
{
  lat_fetch_await (fetched);
  g_string_truncate (developer->notes, 0);
  if (fetched->job->note)
    lat_note (developer->notes, "%s", fetched->job->note);
  if (fetched->note)
    lat_note (developer->notes, "%s", fetched->note);
  if (fetched->error)
    {
      g_propagate_error (error, g_steal_pointer (&fetched->error));
      return FALSE;
    }
  developer->mark = fetched->job->mark;
  return lat_develop (developer, fetched->files, g_steal_pointer (&fetched->frames), output, error);
}

/* Every shard, and every later run, measures the same bracket: the card's first good one.  */
static gboolean
lead_series (LatDeveloper *developer, const GPtrArray *jobs, GError **error)
{
  for (guint i = 0; i < jobs->len && !developer->held->filled; i++)
    {
      g_autoptr (LatFetch) fetched = lat_fetch_start (jobs->pdata[i]);
      g_autoptr (GError) cause = NULL;

      developer->held->merge.n_shots = 0;
      develop_fetched (developer, fetched, NULL, &cause);
      if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_CANCELLED))
        {
          g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }
    }
  return TRUE;
}

static gboolean
check_not_a_source (const GPtrArray *jobs, const gchar *output, GError **error)
{
  GStatBuf status;
  /* The output folder is not read, so only a link can lead from it to a source.  */
  const gboolean linked
      = g_lstat (output, &status) == 0 && (S_ISLNK (status.st_mode) || status.st_nlink > 1);

  for (guint i = 0; linked && i < jobs->len; i++)
    {
      const GPtrArray *paths = ((LatJob *) jobs->pdata[i])->paths,
                      *twins = ((LatJob *) jobs->pdata[i])->twins;

      for (guint k = 0; k < paths->len; k++)
        if (lat_same_file (paths->pdata[k], output)
            || (twins && lat_same_file (twins->pdata[k], output)))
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
  g_autoptr (LatHeld) held
      = ((LatBatchSettings *) options->batch->values)->series ? g_new0 (LatHeld, 1) : NULL;
  g_autoptr (GString) notes = g_string_new (NULL);
  Pace pace = { batch, 0, due->len, 0 };
  LatDeveloper developer
      = { options, batch->host, held, &(LatProgress){ report_pace, &pace }, notes, NULL };
  gboolean going = !held || lead_series (&developer, all, error);
  g_autoptr (LatFetch) next = going ? lat_fetch_start (due->pdata[0]) : NULL;

  for (; going && pace.done < due->len; pace.done++, pace.within = 0)
    {
      g_autoptr (LatFetch) current = g_steal_pointer (&next);
      g_autofree gchar *output = g_build_filename (out_folder, current->job->name, NULL),
                       *count = g_strdup_printf ("%u/%u", pace.done + 1, due->len);
      g_autoptr (GError) cause = NULL;
      const gint64 start = g_get_monotonic_time ();

      tell (batch, LAT_NEWS_STARTED, current->job, count);
      lat_fetch_await (current);
      next = pace.done + 1 < due->len ? lat_fetch_start (due->pdata[pace.done + 1]) : NULL;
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
      if (going)
        record (batch,
                &(LatEnding){ current->job, cause ? LAT_FATE_FAILED : LAT_FATE_WRITTEN,
                              current->paths, notes->str, cause ? cause->message : NULL,
                              (gdouble) (g_get_monotonic_time () - start) / G_USEC_PER_SEC });
    }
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

  if (!*in_folder || (!*out_folder && !own->dry_run))
    return lat_fail (error, LAT_ERROR_OPTION,
                     _ ("The argument '%s' is empty; it must name a folder."),
                     *in_folder ? "out-folder" : "in-folder");
  if (!own->dry_run && lat_same_file (in_folder, out_folder))
    return lat_fail_write (
        error, out_folder,
        _ ("it is the input folder; choose another, so that no source is overwritten"));

  g_autoptr (GPtrArray) groups = batch->groups
                                     ? g_ptr_array_ref (batch->groups)
                                     : lat_batch_group ((const gchar *[]){ in_folder, NULL },
                                                        *out_folder ? out_folder : NULL, options,
                                                        batch->host, &batch->progress, error);
  g_autoptr (GPtrArray) jobs
      = groups ? lat_batch_plan_groups (groups, *out_folder ? out_folder : NULL, options) : NULL,
      due = g_ptr_array_new ();
  if (!jobs)
    return FALSE;
  if (jobs->len == 0)
    return lat_fail_read (error, in_folder, _ ("there are no pictures in it"));
  for (guint i = options->shard; i < jobs->len; i += options->n_shards)
    {
      const LatJob *job = jobs->pdata[i];
      g_autofree gchar *files = lat_job_describe (job);

      if (!own->dry_run && (own->overwrite || !job->done))
        {
          g_ptr_array_add (due, jobs->pdata[i]);
          continue;
        }
      if (own->dry_run)
        tell (batch, LAT_NEWS_LISTED, job, files);
      batch->n_skipped += !own->dry_run;
      record (batch, &(LatEnding){ job, own->dry_run ? LAT_FATE_LISTED : LAT_FATE_SKIPPED,
                                   job->paths, job->note, NULL, 0 });
    }
  return due->len == 0
         || (prepare_folder (out_folder, error)
             && run_jobs (batch, jobs, due, out_folder, options, error));
}
