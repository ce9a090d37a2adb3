#include "panels/history.h"

#define ONE_CHANGE_MICROSECONDS 800000

struct LatHistory
{
  GPtrArray *states; /* each an array of LatSettings; the last is the present */
  gconstpointer origin;
  gint64 time;
};

LatHistory *
lat_history_new (void)
{
  return g_memdup2 (
      &(LatHistory){ g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref), NULL, 0 },
      sizeof (LatHistory));
}

void
lat_history_free (LatHistory *history)
{
  g_ptr_array_unref (history->states);
  g_free (history);
}

static gboolean
is_present (const LatHistory *history, const LatPane *pane, gint index)
{
  const GPtrArray *states = history->states;

  return states->len > 0
         && lat_settings_equal (((GPtrArray *) states->pdata[states->len - 1])->pdata[index],
                                pane->settings, LAT_WRITE_CHANGES);
}

void
lat_history_note (LatHistory *history, const LatPane *panes, gint n_panes, gconstpointer origin)
{
  g_autoptr (GPtrArray) state = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_settings_free);
  const gint64 now = g_get_monotonic_time ();
  gboolean same = TRUE;

  for (gint k = 0; k < n_panes; k++)
    {
      same &= is_present (history, &panes[k], k);
      g_ptr_array_add (state, lat_settings_copy (panes[k].settings));
    }
  if (same)
    return;
  if (origin && origin == history->origin && now - history->time < ONE_CHANGE_MICROSECONDS
      && history->states->len > 1)
    g_ptr_array_remove_index (history->states, history->states->len - 1);
  g_ptr_array_add (history->states, g_steal_pointer (&state));
  history->origin = origin;
  history->time = now;
}

gboolean
lat_history_undo (LatHistory *history, LatPane *panes, gint n_panes)
{
  GPtrArray *states = history->states;

  if (states->len < 2)
    return FALSE;
  g_ptr_array_remove_index (states, states->len - 1);
  history->origin = NULL;
  for (gint k = 0; k < n_panes; k++)
    if (!is_present (history, &panes[k], k))
      lat_pane_set (&panes[k],
                    lat_settings_copy (((GPtrArray *) states->pdata[states->len - 1])->pdata[k]));
  return TRUE;
}

void
lat_history_forget (LatHistory *history)
{
  g_ptr_array_set_size (history->states, 0);
}

void
lat_history_swap (LatHistory *a, LatHistory *b)
{
  const LatHistory held = *a;

  *a = *b;
  *b = held;
}
