/* Export from HDR Photo: one bracket or many, each with its own settings.  */
#pragma once

#include "panels/strip.h"

/* Shows the dialog, writes the pictures, and adds to the counts in TOTALS.  STRIP must have a
 * bracket.  With ALL_AT_FIRST, the dialog starts on all brackets and not on the selected ones.  */
void lat_export_dialog (LatStrip *strip, gboolean all_at_first, LatBatch *totals);

/* A new text: the folder that the dialog would offer.  */
gchar *lat_export_folder (const LatStrip *strip);
