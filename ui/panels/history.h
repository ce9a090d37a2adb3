/* The settings that a dialog has had, for Undo.  */
#pragma once

#include "panels/controls.h"

typedef struct LatHistory LatHistory;

LatHistory *lat_history_new (void);
void lat_history_free (LatHistory *history);

/* Records the panes' current settings.  Changes from one ORIGIN in quick succession, such as those
 * of a dragged slider, are undone together.  A change with a NULL ORIGIN is undone by itself.  */
void lat_history_note (LatHistory *history, const LatPane *panes, gint n_panes,
                       gconstpointer origin);

/* Restores the panes' settings from before the last change.  Returns FALSE if there is none.  */
gboolean lat_history_undo (LatHistory *history, LatPane *panes, gint n_panes);
void lat_history_forget (LatHistory *history);

/* Exchanges the contents of the two histories.  */
void lat_history_swap (LatHistory *a, LatHistory *b);
