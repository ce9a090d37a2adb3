/* The dialogs, as the procedures see them.  Each fails with LAT_ERROR_CANCELLED if dismissed.  */
#pragma once

#include "batch/batch.h"
#include "image/filter.h"
#include "merge/merge.h"

typedef struct
{
  const gchar *procedure;
  /* Puts ANALYSIS, a LatFilter or a LatMerge, into GIMP.  It runs on the GTK thread with the dialog
   * still open, so that a failure loses no settings.  */
  gboolean (*commit) (gpointer data, const LatSettings *settings, gpointer analysis,
                      const LatProgress *progress, GError **error);
  gpointer data;
} LatDialogHost;

gboolean lat_filter_dialog (const LatDialogHost *host, const LatTool *tool, LatPicture *picture,
                            const LatPlane *selection, const LatSettings *settings, GError **error);
gboolean lat_merge_files_dialog (const LatDialogHost *host, GPtrArray *paths, LatHostLoader loader,
                                 const LatSettings *settings, GError **error);
gboolean lat_merge_layers_dialog (const LatDialogHost *host, GPtrArray *frames,
                                  const LatSettings *settings, GError **error);

/* Runs BATCH itself, and leaves the counts there.  */
gboolean lat_batch_dialog (LatBatch *batch, GError **error);
