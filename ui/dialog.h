/* A tool's dialog: a preview on the left, and on the right presets, a plot and the controls.  */
#pragma once

#include "dialogs.h"
#include "preview.h"
#include "window.h"
#include "worker.h"

typedef struct LatDialog LatDialog;

/* What sets one tool's dialog apart.  The last three may be NULL.  */
typedef struct
{
  /* Gives OUTCOME its input; FALSE if there is none yet.  */
  gboolean (*supply) (LatDialog *dialog, LatOutcome *outcome);
  /* Appends the procedure's arguments between the run mode and the options.  */
  void (*script_arguments) (LatDialog *dialog, GString *script);
  void (*settings_replaced) (LatDialog *dialog);
  void (*analysed) (LatDialog *dialog);
  gboolean (*save_curve) (const LatOutcome *outcome, const gchar *path, GError **error);
} LatDialogKind;

/* The first member of each tool's own struct.  */
struct LatDialog
{
  LatWindow window;
  const LatDialogKind *kind;
  const LatDialogHost *host;
  LatSettings *settings;
  LatOutcome *outcome;   /* the latest that succeeded, or NULL */
  GError *error;         /* of the latest analysis, or NULL */
  guint asked, answered; /* serial numbers of analyses */
  guint pulse;
  LatWorker *worker;
  LatPreview *preview;
  GtkWidget *left, *presets, *plot, *basic, *advanced;
  GtkWidget *under_plot; /* a row for the tool's own buttons */
  const gchar *file_key; /* of the setting that names a curve's file; or NULL */
  GtkWidget *forget_file;
};

/* It takes PREVIEW over.  */
void lat_dialog_init (LatDialog *dialog, const LatDialogKind *kind, const LatDialogHost *host,
                      const LatSettings *settings, LatPreview *preview, const gchar *plot_title);

/* Adds buttons that load the plotted curve, through the setting KEY, and save it.  */
void lat_dialog_add_curve_file (LatDialog *dialog, const gchar *key);

/* Asks for a new analysis, after a change to the settings or the input.  */
void lat_dialog_changed (LatDialog *dialog);

/* Takes SETTINGS over.  */
void lat_dialog_replace_settings (LatDialog *dialog, LatSettings *settings);

/* Runs until the result is in GIMP or the user cancels, then frees what the dialog holds.  */
gboolean lat_dialog_run (LatDialog *dialog, GError **error);
