/* A dialog with settings and a live preview of what they give.  */
#pragma once

#include "develop/recipe.h"
#include "panels/host.h"
#include "panels/history.h"
#include "preview/preview.h"
#include "widgets/window.h"
#include "widgets/worker.h"

typedef struct LatDialog LatDialog;

/* The callbacks of one kind of dialog.  All but the first two may be NULL.  */
typedef struct
{
  /* Gives ANALYSIS its input; FALSE if there is none yet.  It is called after every change.  */
  gboolean (*supply) (LatDialog *dialog, LatAnalysis *analysis);
  /* Appends the procedure's arguments between the run mode and the options, and returns the options
   * as a new string.  */
  gchar *(*script) (LatDialog *dialog, GString *script);
  void (*analysed) (LatDialog *dialog);
  /* For OK and Save, in place of lat_dialog_commit().  Returns whether the dialog is done.  */
  gboolean (*respond) (LatDialog *dialog, gint response);
  void (*reset) (LatDialog *dialog);
} LatDialogKind;

/* The first member of each dialog's own struct.  */
struct LatDialog
{
  LatWindow window;
  const LatDialogKind *kind;
  const LatDialogHost *host;
  LatPane panes[LAT_N_PARTS];
  gint n_panes;
  LatHistory *history;
  LatAnalysis *analysis; /* the latest that succeeded, or NULL */
  GError *error;         /* of the latest analysis, or NULL */
  guint asked, answered; /* serial numbers of analyses */
  gboolean loading;      /* the full-size frames are still being read */
  guint pulse;
  LatWorker *worker;
  LatPreview *preview;
  GtkWidget *centre; /* the preview's column */
};

/* Call lat_window_init() on the dialog's window first.  */
void lat_dialog_init (LatDialog *dialog, const LatDialogKind *kind, const LatDialogHost *host,
                      const LatPreviewButtons *buttons);

/* Adds a pane with a copy of SETTINGS.  The caller sets the pane's boxes.  */
LatPane *lat_dialog_add_pane (LatDialog *dialog, const LatSettings *settings);

/* Asks for a new analysis, after a change to the settings or the input.  */
void lat_dialog_changed (LatDialog *dialog);

/* Sets KEY in PANE as a tool on the preview would, shows that in the controls, and asks for a new
 * analysis.  */
void lat_dialog_set (LatDialog *dialog, LatPane *pane, const gchar *key, const gchar *value);

/* Gives SETTINGS to the pane that has their table, which then owns them.  */
void lat_dialog_replace_settings (gpointer dialog, LatSettings *settings);

/* Waits for the analysis of the final input; NULL if it failed, or the user cancelled.  */
const LatAnalysis *lat_dialog_await (LatDialog *dialog);

/* Passes RESULT to the host's commit function.  If RESULT is NULL, it passes what the preview
 * shows, so nothing is computed twice.  */
gboolean lat_dialog_commit (LatDialog *dialog, gpointer result);

/* Runs until it is done or the user cancels, then frees what the dialog holds.  */
gboolean lat_dialog_run (LatDialog *dialog, GError **error);
