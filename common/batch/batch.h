/* The batch: turns a folder of brackets into a folder of finished pictures.  */
#pragma once

#include "batch/plan.h"

typedef enum
{
  LAT_EVENT_LISTED, /* a bracket, in a dry run */
  LAT_EVENT_STARTED,
  LAT_EVENT_NOTE,
  LAT_EVENT_FAILED,
  LAT_EVENT_WRITTEN
} LatBatchEvent;

/* What became of one bracket.  It is valid only during the call that it is passed to.  */
typedef struct
{
  const LatJob *job;
  enum
  {
    LAT_JOB_LISTED,
    LAT_JOB_SKIPPED,
    LAT_JOB_WRITTEN,
    LAT_JOB_FAILED
  } status;
  const GPtrArray *frames;    /* the paths that were used */
  const gchar *notes, *error; /* or NULL */
  gdouble seconds;
} LatJobResult;

/* The caller's callbacks, and the counts that the batch fills in.  TELL receives lines for people
 * to read, and RECORD receives each bracket's result.  */
typedef struct
{
  LatHostLoader host;
  void (*tell) (gpointer data, LatBatchEvent event, const gchar *text);
  void (*record) (gpointer data, const LatJobResult *result); /* or NULL */
  LatProgress progress; /* its data is passed to TELL and RECORD too */

  gint n_written, n_skipped, n_failed;
} LatBatch;

/* Develops every bracket in IN_FOLDER.  A bracket that fails is reported and counted, and the batch
 * goes on.  Returns FALSE only for a fault that stops the whole batch, or when cancelled.  */
gboolean lat_batch_run (LatBatch *batch, const gchar *in_folder, const gchar *out_folder,
                        LatBatchOptions *options, GError **error);
/* The same for DUE, an array of LatJob that have their names already.  If they ask for a series,
 * its look is measured on the jobs in ALL.  */
gboolean lat_batch_run_jobs (LatBatch *batch, const GPtrArray *all, const GPtrArray *due,
                             const gchar *out_folder, GError **error);

/* A new text with the batch's counts, for people to read.  */
gchar *lat_batch_summary (const LatBatch *batch);
