/* Which pictures a batch will make, and under which names.  Latitude replaces only a file that
 * carries its own mark for the same frames.  */
#pragma once

#include "bracket/group.h"
#include "develop/options.h"

typedef struct
{
  GPtrArray *paths, *twins; /* as a LatGroup's */
  const gchar *note;
  LatBatchOptions *options;
  gchar *mark;        /* tells these frames from any others */
  gchar *name;        /* of its picture, without a folder */
  gboolean confirmed; /* the user has agreed to replace the file of that name */
  gboolean done;      /* that exists, and is not to be made again */
} LatJob;

/* A new text that tells the files PATHS from any others, wherever they lie.  */
gchar *lat_mark_of (const GPtrArray *paths);

/* A job that has no name yet.  It keeps references to the group's arrays and to OPTIONS.  */
LatJob *lat_job_new (const LatGroup *group, LatBatchOptions *options);
void lat_job_free (LatJob *job);
/* Names JOB's picture STEM, or STEM-2 and so on: the first name in FOLDER that is free and that no
 * job in TAKEN has, a set to which it is added.  With REPLACE, its own earlier picture will do.  */
void lat_job_name (LatJob *job, const gchar *folder, const gchar *stem, gboolean replace,
                   GHashTable *taken);
/* A new text: PATHS by their names alone, for people to read.  */
gchar *lat_describe_files (const GPtrArray *paths);

/* As lat_group_card(), by OPTIONS.  OUT_FOLDER may be NULL in both.  */
GPtrArray *lat_batch_group (const gchar *const *places, const gchar *out_folder,
                            const LatBatchOptions *options, LatHostLoader host,
                            const LatProgress *progress, GError **error);
/* A new array of LatJob, one for each of GROUPS, for every shard.  */
GPtrArray *lat_batch_plan_groups (const GPtrArray *groups, const gchar *out_folder,
                                  LatBatchOptions *options);
