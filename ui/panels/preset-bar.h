/* Choosing, saving and deleting presets.  */
#pragma once

#include "settings/settings.h"
#include "widgets/window.h"

/* CHOSEN is called with DATA and a preset's settings, which it takes over.  */
GtkWidget *lat_preset_bar_new (LatWindow *window, const LatTable *table,
                               void (*chosen) (gpointer data, LatSettings *settings),
                               gpointer data);

/* Selects the preset that equals SETTINGS, if any.  A new preset is saved from these settings.  */
void lat_preset_bar_show (GtkWidget *bar, const LatSettings *settings);
