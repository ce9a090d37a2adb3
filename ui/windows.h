/* The dialogs, as the procedures see them.  Each fails with LAT_ERROR_CANCELLED if dismissed.  */
#pragma once

#include "panels/host.h"
#include "develop/recipe.h"
#include "merge/merge.h"

/* A bracket that is open in GIMP, with the settings that its layers have.  */
typedef struct
{
  GPtrArray *paths;
  LatRecipe *recipe;
} LatOpenBracket;

/* HDR Photo.  It starts with PLACES, which are files or folders; or if there are none, with the
 * brackets of OPEN, an array of LatOpenBracket.  With a BATCH it is Batch HDR: it starts where the
 * last export was made, leaves its counts there, and succeeds if it has exported anything.  */
gboolean lat_photo_window (const LatDialogHost *host, const GPtrArray *places, const GArray *open,
                           LatBatch *batch, GError **error);
gboolean lat_filter_dialog (const LatDialogHost *host, const LatTool *tool, LatPicture *picture,
                            const LatPlane *selection, const LatSettings *settings, GError **error);
gboolean lat_merge_files_dialog (const LatDialogHost *host, const GPtrArray *paths,
                                 const LatSettings *settings, GError **error);
gboolean lat_merge_layers_dialog (const LatDialogHost *host, GPtrArray *frames,
                                  const LatSettings *settings, GError **error);
gboolean lat_gain_map_dialog (const LatDialogHost *host, LatPicture *scene, LatPicture *finished,
                              const LatSettings *settings, GError **error);
