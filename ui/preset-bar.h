/* Choosing, saving and deleting presets.  */
#pragma once

#include "dialog.h"

GtkWidget *lat_preset_bar_new (LatDialog *dialog);

/* For when the settings have been changed by hand, and so are no preset's any more.  */
void lat_preset_bar_forget (GtkWidget *bar);
