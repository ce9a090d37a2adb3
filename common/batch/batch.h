/* A folder of brackets to a folder of finished pictures.  */
#pragma once

#include "batch/options.h"
#include "bracket/load.h"

typedef struct
{
  GPtrArray *paths;
  gchar *name; /* of its picture, without a folder */
} LatJob;

typedef enum
{
  LAT_NEWS_LISTED, /* a bracket, in a dry run */
  LAT_NEWS_STARTED,
  LAT_NEWS_NOTE,
  LAT_NEWS_FAILED,
  LAT_NEWS_WRITTEN
} LatNews;

typedef struct
{
  LatHostLoader host;
  void (*tell) (gpointer data, LatNews news, const gchar *text);
  LatProgress progress; /* its data goes to TELL too */
  gint n_written, n_skipped, n_failed;
} LatBatch;

/* An array of LatJob, for every shard.  */
GPtrArray *lat_batch_plan (const gchar *in_folder, const LatBatchOptions *options,
                           LatHostLoader host, const LatProgress *progress, GError **error);

/* The job's files by their names alone, for people to read.  */
gchar *lat_job_describe (const LatJob *job);

/* A bad bracket is told and counted.  Only what dooms them all is an error.  */
gboolean lat_batch_run (LatBatch *batch, const gchar *in_folder, const gchar *out_folder,
                        const LatBatchOptions *options, GError **error);

gchar *lat_batch_summary (const LatBatch *batch);
