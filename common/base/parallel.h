/* Loops spread over as many threads as GIMP's preference allows.  */
#pragma once

#include "base/base.h"

typedef void (*LatTask) (gpointer data, gint index);

/* Calls TASK for each index below COUNT.  COST is about how many pixels one call handles.
 * Calls must not depend on each other, so that the thread count cannot change a result.  */
void lat_parallel_for (gint count, gsize cost, LatTask task, gpointer data);

/* The COST of a task that is large enough to have a thread to itself.  */
#define LAT_HEAVY ((gsize) 1 << 20)

gint lat_thread_count (void);
