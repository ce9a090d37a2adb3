/* What Tone Map and Remove Lens Flare have beside their sliders, in their own dialogs and in HDR
 * Photo alike.  The widgets live as long as BOX.  */
#pragma once

#include "panels/dialog.h"

/* Puts the white balance picker into BOX, and below it PANE's usual controls in the usual order. */
void lat_add_tone_controls (GtkWidget *box, LatDialog *dialog, LatPane *pane);

/* Puts the marks' tool and the flare brush into BOX.  Returns the button of the first.  */
GtkWidget *lat_add_flare_tools (GtkWidget *box, LatDialog *dialog, LatPane *pane);
