#include "batch/batch.h"

#include "batch/series.h"
#include "develop/deliver.h"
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
announce (const LatBatch *batch, LatBatchEvent event, const LatJob *job, const gchar *text)
{
  g_autofree gchar *name = g_filename_display_name (job->name);
  g_autofree gchar *line = g_strdup_printf ("%s: %s", name, text);

  batch->tell (batch->progress.data, event, g_strchomp (line));
}

static void
record (const LatBatch *batch, const LatJobResult *result)
{
  if (batch->record)
    batch->record (batch->progress.data, result);
}

typedef struct
{
  const LatBatch *batch;
  guint done, count;
  gdouble within;
} BatchProgress;

/* Each stage of a bracket reports from 0 to 1 anew, so FRACTION is of no use.  Every report moves
 * the bar a little nearer the end of the bracket's share.  */
static gboolean
report_overall (gpointer data, gdouble fraction G_GNUC_UNUSED)
{
  BatchProgress *overall = data;

  overall->within += 0.05 * (1 - overall->within);
  return lat_progress (&overall->batch->progress,
                       (overall->done + overall->within) / overall->count, NULL);
}

typedef struct
{
  LatBatch *batch;
  const gchar *folder;
  LatSeriesLook *series; /* or NULL */
  LatProgress progress;
  GString *notes;
  LatFetch *current, *next;
} Run;

/* Develops and writes the current bracket.  Meanwhile the frames of the job AHEAD are read, unless
 * it is NULL.  */
static gboolean
make_picture (Run *run, const LatJob *ahead, GError **error)
{
  const LatJob *job = run->current->job;
  GPtrArray *frames = lat_fetch_finish (run->current, run->batch->host, &run->progress, error);
  g_autofree gchar *path = g_build_filename (run->folder, job->name, NULL);

  run->next = ahead ? lat_fetch_start (ahead) : NULL;
  g_string_truncate (run->notes, 0);
  if (job->note)
    lat_note (run->notes, "%s", job->note);
  if (run->current->note)
    lat_note (run->notes, "%s", run->current->note);

  g_autoptr (LatDevelopment) development
      = frames ? lat_develop (frames, job->options,
                              &(LatRun){ NULL, run->series, TRUE, TRUE, &run->progress }, error)
               : NULL;
  if (!development)
    return FALSE;
  g_string_append (run->notes, development->notes->str);
  return lat_deliver (
      development, job->options->batch->values, run->series, path,
      (LatExport){ .mark = job->mark, .spares_others = !job->confirmed, .notes = run->notes },
      &run->progress, error);
}

/* Returns FALSE only if it was cancelled.  */
static gboolean
run_job (Run *run, const LatJob *job, const LatJob *ahead, gboolean alone, GError **error)
{
  LatBatch *batch = run->batch;
  const gint64 start = g_get_monotonic_time ();
  g_autoptr (GError) cause = NULL;

  run->current = run->next ? g_steal_pointer (&run->next) : lat_fetch_start (job);
  make_picture (run, ahead, &cause);

  /* Reading ahead keeps two brackets in memory.  Try again with this one alone.  */
  if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_MEMORY) && !alone)
    {
      g_clear_error (&cause);
      g_clear_pointer (&run->next, lat_fetch_free);
      lat_fetch_free (run->current);
      run->current = lat_fetch_start (job);
      make_picture (run, NULL, &cause);
    }

  g_autoptr (LatFetch) used = g_steal_pointer (&run->current);
  if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_CANCELLED))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }
  *(cause ? &batch->n_failed : &batch->n_written) += 1;
  announce (batch, cause ? LAT_EVENT_FAILED : LAT_EVENT_WRITTEN, job, cause ? cause->message : "");
  if (!cause && run->notes->len)
    announce (batch, LAT_EVENT_NOTE, job, run->notes->str);
  record (batch, &(LatJobResult){ job, cause ? LAT_JOB_FAILED : LAT_JOB_WRITTEN, used->paths,
                                  run->notes->str, cause ? cause->message : NULL,
                                  (gdouble) (g_get_monotonic_time () - start) / G_USEC_PER_SEC });
  return TRUE;
}

gboolean
lat_batch_run_jobs (LatBatch *batch, const GPtrArray *all, const GPtrArray *due,
                    const gchar *out_folder, GError **error)
{
  const LatSeriesUse use
      = ((const LatBatchSettings *) ((LatJob *) due->pdata[0])->options->batch->values)->series;
  BatchProgress overall = { batch, 0, due->len, 0 };
  g_autoptr (GString) notes = g_string_new (NULL);
  Run run = { batch, out_folder, NULL, { report_overall, &overall }, notes, NULL, NULL };

  if (g_mkdir_with_parents (out_folder, 0777) != 0 || g_access (out_folder, W_OK) != 0)
    return lat_fail_write (error, out_folder, g_strerror (errno));

  g_autoptr (LatSeriesLook) series = run.series
      = use == LAT_SERIES_NO ? NULL
                             : lat_measure_series (all, use, batch->host, &run.progress, error);
  gboolean going = series || use == LAT_SERIES_NO;
  for (; going && overall.done < due->len; overall.done++, overall.within = 0)
    {
      g_autofree gchar *count = g_strdup_printf ("%u/%u", overall.done + 1, due->len);

      announce (batch, LAT_EVENT_STARTED, due->pdata[overall.done], count);
      going = run_job (&run, due->pdata[overall.done],
                       overall.done + 1 < due->len ? due->pdata[overall.done + 1] : NULL,
                       due->len == 1, error);
    }
  g_clear_pointer (&run.next, lat_fetch_free);
  return going;
}

gboolean
lat_batch_run (LatBatch *batch, const gchar *in_folder, const gchar *out_folder,
               LatBatchOptions *options, GError **error)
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

  g_autoptr (GPtrArray) groups
      = lat_batch_group ((const gchar *[]){ in_folder, NULL }, *out_folder ? out_folder : NULL,
                         options, batch->host, &batch->progress, error);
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
      g_autofree gchar *files = lat_describe_files (job->paths);

      if (!own->dry_run && !job->done)
        {
          g_ptr_array_add (due, jobs->pdata[i]);
          continue;
        }
      if (own->dry_run)
        announce (batch, LAT_EVENT_LISTED, job, files);
      batch->n_skipped += !own->dry_run;
      record (batch, &(LatJobResult){ job, own->dry_run ? LAT_JOB_LISTED : LAT_JOB_SKIPPED,
                                      job->paths, job->note, NULL, 0 });
    }
  return due->len == 0 || lat_batch_run_jobs (batch, jobs, due, out_folder, error);
}
