/* A thread for work of which only the latest matters.  */
#pragma once

#include "base/base.h"

typedef struct LatWorker LatWorker;

typedef struct
{
  /* On the worker's thread.  PROGRESS says to stop once newer work is waiting.  */
  void (*run) (gpointer job, const LatProgress *progress);
  /* Then on the GTK thread, even if newer work is waiting, so that a dragged slider shows.  */
  void (*done) (gpointer owner, gpointer job);
  GDestroyNotify free;
} LatWork;

/* OWNER is given to the work's DONE.  */
LatWorker *lat_worker_new (const LatWork *work, gpointer owner);

/* Takes JOB over, and drops any that has not begun.  */
void lat_worker_submit (LatWorker *worker, gpointer job);

/* Returns at once.  A running job ends without calling DONE, so it must own all that it reads.  */
void lat_worker_close (LatWorker *worker);
