/* A folder of brackets to a folder of finished pictures.  */
#pragma once

#include "batch/plan.h"

typedef enum
{
  LAT_NEWS_LISTED, /* a bracket, in a dry run */
  LAT_NEWS_STARTED,
  LAT_NEWS_NOTE,
  LAT_NEWS_FAILED,
  LAT_NEWS_WRITTEN
} LatNews;

/* How a bracket ended.  */
typedef struct
{
  const LatJob *job;
  enum
  {
    LAT_FATE_LISTED,
    LAT_FATE_SKIPPED,
    LAT_FATE_WRITTEN,
    LAT_FATE_FAILED
  } fate;
  const GPtrArray *frames;    /* the paths that were used */
  const gchar *notes, *error; /* or NULL */
  gdouble seconds;
} LatJobResult;

typedef struct
{
  LatHostLoader host;
  void (*tell) (gpointer data, LatNews news, const gchar *text);
  void (*record) (gpointer data, const LatJobResult *result); /* or NULL */
  LatProgress progress; /* its data goes to those two as well */

  gint n_written, n_skipped, n_failed;
} LatBatch;

/* A bad bracket is told and counted.  Only what dooms them all is an error.  */
gboolean lat_batch_run (LatBatch *batch, const gchar *in_folder, const gchar *out_folder,
                        LatBatchOptions *options, GError **error);
/* The same for DUE, an array of LatJob that are named already.  Their series, if they ask for one,
 * is that of ALL.  */
gboolean lat_batch_run_jobs (LatBatch *batch, const GPtrArray *all, const GPtrArray *due,
                             const gchar *out_folder, GError **error);

/* A new text with the batch's counts, for people to read.  */
gchar *lat_batch_summary (const LatBatch *batch);
