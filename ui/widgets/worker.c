#include "widgets/worker.h"

/* Only the GTK thread writes these.  The worker's thread reads STALE, and RUNNING while it runs
 * that job.  */
struct LatWorker
{
  const LatWork *work;
  gpointer owner; /* NULL once closed */
  gpointer running, waiting;
  gint stale;
};

static void start_next (LatWorker *worker);

static gboolean
finish (gpointer data)
{
  LatWorker *worker = data;

  if (worker->owner)
    worker->work->done (worker->owner, worker->running);
  worker->work->free (g_steal_pointer (&worker->running));
  if (worker->owner)
    start_next (worker);
  else
    g_free (worker);
  return G_SOURCE_REMOVE;
}

static gboolean
is_wanted (gpointer data, gdouble fraction G_GNUC_UNUSED)
{
  return !g_atomic_int_get (&((LatWorker *) data)->stale);
}

static gpointer
run (gpointer data)
{
  LatWorker *worker = data;

  worker->work->run (worker->running, &(LatProgress){ is_wanted, worker });
  g_idle_add_full (G_PRIORITY_DEFAULT, finish, worker, NULL);
  return NULL;
}

static void
start_next (LatWorker *worker)
{
  if (worker->running || !worker->waiting)
    return;
  worker->running = g_steal_pointer (&worker->waiting);
  g_atomic_int_set (&worker->stale, FALSE);
  g_thread_unref (g_thread_new ("preview", run, worker));
}

LatWorker *
lat_worker_new (const LatWork *work, gpointer owner)
{
  return g_memdup2 (&(LatWorker){ .work = work, .owner = owner }, sizeof (LatWorker));
}

void
lat_worker_submit (LatWorker *worker, gpointer job)
{
  g_clear_pointer (&worker->waiting, worker->work->free);
  worker->waiting = job;
  g_atomic_int_set (&worker->stale, TRUE);
  start_next (worker);
}

void
lat_worker_close (LatWorker *worker)
{
  worker->owner = NULL;
  lat_worker_submit (worker, NULL);
  if (!worker->running)
    g_free (worker);
}
