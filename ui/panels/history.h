/* The settings that a dialog has had, for Undo.  */
#pragma once

#include "panels/controls.h"

typedef struct LatHistory LatHistory;

LatHistory *lat_history_new (void);
void lat_history_free (LatHistory *history);

/* Notes the settings as they now are.  Changes of one ORIGIN that follow each other closely, as a
 * dragged slider's do, are one step; a NULL one always begins its own.  */
void lat_history_note (LatHistory *history, const LatPane *panes, gint n_panes,
                       gconstpointer origin);

/* Gives the panes the settings before the last step; FALSE if there is none.  */
gboolean lat_history_undo (LatHistory *history, LatPane *panes, gint n_panes);
void lat_history_forget (LatHistory *history);

/* Each takes the other's steps.  */
void lat_history_swap (LatHistory *a, LatHistory *b);
