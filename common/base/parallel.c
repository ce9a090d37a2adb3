#include "base/parallel.h"

#include <gegl.h>

/* Less work than this is done sooner than a thread wakes.  */
#define PIXELS_A_TURN 32768

typedef struct
{
  LatTask task;
  gpointer data;
  gint count, turn, next;
} Loop;

static void
take_turns (gint thread G_GNUC_UNUSED, gint n_threads G_GNUC_UNUSED, gpointer data)
{
  Loop *loop = data;

  for (gint from; (from = g_atomic_int_add (&loop->next, loop->turn)) < loop->count;)
    for (gint i = from; i < MIN (from + loop->turn, loop->count); i++)
      loop->task (loop->data, i);
}

void
lat_parallel_for (gint count, gsize cost, LatTask task, gpointer data)
{
  Loop loop = { task, data, count, (gint) (PIXELS_A_TURN / MAX (cost, 1)) + 1, 0 };
  const gint n_turns = (count + loop.turn - 1) / loop.turn;

  if (n_turns > 1)
    gegl_parallel_distribute (n_turns, take_turns, &loop);
  else
    take_turns (0, 1, &loop);
}

gint
lat_thread_count (void)
{
  gint count = 1;

  g_object_get (gegl_config (), "threads", &count, NULL);
  return count;
}
