#include "base/parallel.h"

#include <gegl.h>

/* Threads take tasks in chunks of about this many pixels.  Waking a thread costs more than a
 * smaller chunk would.  */
#define CHUNK_PIXELS 32768

typedef struct
{
  LatTask task;
  gpointer data;
  gint count, chunk, next;
} Loop;

static void
run_chunks (gint thread G_GNUC_UNUSED, gint n_threads G_GNUC_UNUSED, gpointer data)
{
  Loop *loop = data;

  for (gint from; (from = g_atomic_int_add (&loop->next, loop->chunk)) < loop->count;)
    for (gint i = from; i < MIN (from + loop->chunk, loop->count); i++)
      loop->task (loop->data, i);
}

void
lat_parallel_for (gint count, gsize cost, LatTask task, gpointer data)
{
  Loop loop = { task, data, count, (gint) (CHUNK_PIXELS / MAX (cost, 1)) + 1, 0 };
  const gint n_chunks = (count + loop.chunk - 1) / loop.chunk;

  if (n_chunks > 1)
    gegl_parallel_distribute (n_chunks, run_chunks, &loop);
  else
    run_chunks (0, 1, &loop);
}

gint
lat_thread_count (void)
{
  gint count = 1;

  g_object_get (gegl_config (), "threads", &count, NULL);
  return count;
}
