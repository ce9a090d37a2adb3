/* Reading a job's frames, on a thread of its own while the bracket before it is developed.  */
#pragma once

#include "batch/plan.h"

typedef struct
{
  const LatJob *job;
  const GPtrArray *paths; /* the files that were read: the job's paths, or its twins */
  gchar *note;            /* says why the twins were read; or NULL */

  /* Private.  */
  GPtrArray *files, *frames;
  GError *error;
  GThread *thread;
} LatFetch;

/* Starts reading JOB's frames.  JOB must outlive the fetch.  */
LatFetch *lat_fetch_start (const LatJob *job);
/* Waits for the thread, and returns the array of LatFrame, which the caller then owns.  Files that
 * only HOST can open are read now, on the calling thread.  */
GPtrArray *lat_fetch_finish (LatFetch *self, LatHostLoader host, const LatProgress *progress,
                             GError **error);
void lat_fetch_free (LatFetch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFetch, lat_fetch_free)
