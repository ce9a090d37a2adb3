/* Reading a bracket for a dialog, in the background: roughly at first, and then whole.  */
#pragma once

#include "panels/dialog.h"

typedef struct
{
  LatDialog *dialog;
  GPtrArray *frames; /* NULL while there is nothing to merge */
  gboolean rough;

  void (*loaded) (gpointer data); /* called when reading ends or fails; or NULL */
  gpointer data;
  LatWorker *worker;
  guint serial;
} LatLoader;

/* The caller has set LOADER's dialog, frames, callback and data.  */
void lat_loader_init (LatLoader *loader);
void lat_loader_clear (LatLoader *loader);

/* Starts to read PATHS, and tells the dialog whenever the frames change.  With no PATHS, the
 * preview shows HINT.  */
void lat_loader_start (LatLoader *loader, const GPtrArray *paths, const gchar *hint);

/* Gives ANALYSIS the frames; FALSE if there are none.  */
gboolean lat_loader_supply (const LatLoader *loader, LatAnalysis *analysis);
