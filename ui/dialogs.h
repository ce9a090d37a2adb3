/* The dialogs, as the procedures see them.  Each fails with LAT_ERROR_CANCELLED if dismissed.  */
#pragma once

#include "batch/batch.h"
#include "develop/recipe.h"
#include "merge/merge.h"

typedef struct
{
  const gchar *procedure;
  /* Puts ANALYSIS into GIMP: a LatFilter, a LatMerge, a LatDevelopment, or the path to export to.
   * It runs on the GTK thread with the dialog still open, so that a failure loses no settings.  */
  gboolean (*commit) (gpointer data, const LatSettings *settings, gpointer analysis,
                      const LatProgress *progress, GError **error);
  gpointer data;
  LatHostLoader loader; /* for a dialog that reads files */
} LatDialogHost;

gboolean lat_develop_window (const LatDialogHost *host, const GPtrArray *paths,
                             const LatRecipe *recipe, GError **error);
gboolean lat_filter_dialog (const LatDialogHost *host, const LatTool *tool, LatPicture *picture,
                            const LatPlane *selection, const LatSettings *settings, GError **error);
gboolean lat_merge_files_dialog (const LatDialogHost *host, const GPtrArray *paths,
                                 const LatSettings *settings, GError **error);
gboolean lat_merge_layers_dialog (const LatDialogHost *host, GPtrArray *frames,
                                  const LatSettings *settings, GError **error);
gboolean lat_gain_map_dialog (const LatDialogHost *host, LatPicture *scene, LatPicture *finished,
                              const LatSettings *settings, GError **error);

/* Runs BATCH itself, and leaves the counts there.  If it has groups already, they are from FOLDER,
 * and are to be developed with OPTIONS; or else both are NULL.  */
gboolean lat_batch_dialog (LatBatch *batch, const gchar *folder, const gchar *options,
                           GError **error);
