/* Which pictures a batch will make, and under which names.  Latitude replaces only a file that
 * carries its own mark for the same frames.  */
#pragma once

#include "bracket/group.h"
#include "develop/options.h"

/* One picture to make.  */
typedef struct
{
  GPtrArray *paths, *twins; /* as a LatGroup's */
  const gchar *note;
  LatBatchOptions *options;
  gchar *mark;        /* see lat_mark_of() */
  gchar *name;        /* of its picture, without a folder */
  gboolean confirmed; /* the user has agreed to replace the file of that name */
  gboolean done;      /* the picture exists already, and is to be skipped */
} LatJob;

/* Returns the mark of the files PATHS as a new string: a digest that identifies the bracket,
 * whichever folder it is in.  */
gchar *lat_mark_of (const GPtrArray *paths);

/* A job that has no name yet.  It keeps references to the group's arrays and to OPTIONS.  */
LatJob *lat_job_new (const LatGroup *group, LatBatchOptions *options);
void lat_job_free (LatJob *job);
/* Names JOB's picture STEM, or STEM-2 and so on.  It takes the first name that is free in FOLDER
 * and is not in the set TAKEN, and adds the name to that set.  With REPLACE, an earlier picture of
 * the same frames counts as free.  */
void lat_job_name (LatJob *job, const gchar *folder, const gchar *stem, gboolean replace,
                   GHashTable *taken);
/* Returns the file names of PATHS, separated by commas, as a new string.  */
gchar *lat_describe_files (const GPtrArray *paths);

/* Calls lat_group_card() with the grouping that OPTIONS ask for.  OUT_FOLDER, which may be NULL, is
 * not searched.  */
GPtrArray *lat_batch_group (const gchar *const *places, const gchar *out_folder,
                            const LatBatchOptions *options, LatHostLoader host,
                            const LatProgress *progress, GError **error);
/* Returns a new array with a named LatJob for each of GROUPS, whatever the shard.  OUT_FOLDER may
 * be NULL.  */
GPtrArray *lat_batch_plan_groups (const GPtrArray *groups, const gchar *out_folder,
                                  LatBatchOptions *options);
