/* What a dialog needs of the procedure that opens it.  */
#pragma once

#include "batch/batch.h"

typedef struct
{
  const gchar *procedure;

  /* Puts RESULT into GIMP: a LatFilter, a LatMerge, a LatDevelopment, or the path to export to.
   * It runs on the GTK thread with the dialog still open, so that a failure loses no settings.  */
  gboolean (*commit) (gpointer data, const LatSettings *settings, gpointer result,
                      const LatProgress *progress, GError **error);
  gpointer data;
  LatHostLoader loader; /* for a dialog that reads files */
  const gchar *warning; /* stands at the top of the dialog; or NULL */
} LatDialogHost;
