/* Export from HDR Photo: one bracket or many, each with its own settings.  */
#pragma once

#include "panels/strip.h"

/* Asks how, and writes the pictures of STRIP, which has a bracket.  Adds to the counts in TOTALS.
 * With ALL_AT_FIRST it offers all the brackets, and not the selected ones.  */
void lat_export_dialog (LatStrip *strip, gboolean all_at_first, LatBatch *totals);

/* A new text: the folder that the dialog would offer.  */
gchar *lat_export_folder (const LatStrip *strip);
