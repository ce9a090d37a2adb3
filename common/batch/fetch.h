/* Reading a job's frames, on a thread of its own while the bracket before it is developed.  */
#pragma once

#include "batch/plan.h"

typedef struct
{
  const LatJob *job;
  const GPtrArray *paths; /* that were read: the job's, or its twins */
  gchar *note;            /* on why the twins were read; or NULL */

  /* Private.  */
  GPtrArray *files, *frames;
  GError *error;
  GThread *thread;
} LatFetch;

/* It borrows JOB.  */
LatFetch *lat_fetch_start (const LatJob *job);
/* Waits, and hands over the array of LatFrame.  Files that only HOST can open are read now.  */
GPtrArray *lat_fetch_finish (LatFetch *self, LatHostLoader host, const LatProgress *progress,
                             GError **error);
void lat_fetch_free (LatFetch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFetch, lat_fetch_free)
