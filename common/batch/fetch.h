/* A bracket being read, on a thread of its own while the one before it is developed.  */
#pragma once

#include "batch/plan.h"

typedef struct
{
  const LatJob *job;
  const GPtrArray *paths; /* the job's, or its twins */
  GPtrArray *files, *frames;
  GError *error;
  gchar *note; /* on why the twins were read; or NULL */
  GThread *thread;
} LatFetch;

LatFetch *lat_fetch_start (const LatJob *job);
void lat_fetch_await (LatFetch *self);
void lat_fetch_free (LatFetch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFetch, lat_fetch_free)
