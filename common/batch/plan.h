/* Which pictures a batch will make, and under which names.  */
#pragma once

#include "batch/options.h"
#include "bracket/group.h"

typedef struct
{
  GPtrArray *paths, *twins; /* as a LatGroup's */
  const gchar *note;
  gchar *mark;   /* tells these frames from any others */
  gchar *name;   /* of its picture, without a folder */
  gboolean done; /* that exists, and was made from these frames */
} LatJob;

/* As lat_group_card(), by OPTIONS.  OUT_FOLDER may be NULL in both.  */
GPtrArray *lat_batch_group (const gchar *const *places, const gchar *out_folder,
                            const LatBatchOptions *options, LatHostLoader host,
                            const LatProgress *progress, GError **error);

/* An array of LatJob, one for each of GROUPS, for every shard.  */
GPtrArray *lat_batch_plan_groups (const GPtrArray *groups, const gchar *out_folder,
                                  const LatBatchOptions *options);

/* The job's files by their names alone, for people to read.  */
gchar *lat_job_describe (const LatJob *job);
