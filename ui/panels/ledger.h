/* The settings and the undo history of each bracket in the window.  Settings that the user has
 * changed are written to the profile a moment later.  */
#pragma once

#include "panels/dialog.h"

typedef struct LatLedger LatLedger;

/* A bracket without edits starts with BASE.  DIALOG's panes are a recipe's parts.  */
LatLedger *lat_ledger_new (LatDialog *dialog, const LatRecipe *base);

/* Writes any unsaved settings first.  It may be called after the dialog has closed.  */
void lat_ledger_free (LatLedger *ledger);

/* The settings of the bracket PATHS, which the ledger owns.  */
const LatRecipe *lat_ledger_get (LatLedger *ledger, const GPtrArray *paths);

/* Gives the bracket a copy of RECIPE, as one change that can be undone.  */
void lat_ledger_set (LatLedger *ledger, const GPtrArray *paths, const LatRecipe *recipe);

/* Keeps the bracket's settings in the profile even if the user has not changed them.  */
void lat_ledger_keep (LatLedger *ledger, const GPtrArray *paths);

/* Puts the bracket's settings into the dialog's panes, and gives the dialog its history.  If it
 * has no edits and INHERITS, it takes the look that is there now.  PATHS may be NULL.  */
void lat_ledger_show (LatLedger *ledger, const GPtrArray *paths, gboolean inherits);

/* Call this after a change in the dialog's panes, to store it for the bracket on show.  */
void lat_ledger_note (LatLedger *ledger);
