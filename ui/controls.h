/* Controls built from a parameter table.  */
#pragma once

#include "settings/settings.h"

#include <gtk/gtk.h>

/* Adds controls for SETTINGS, and for its operator's, to the boxes BASIC and ADVANCED.  They write
 * to SETTINGS, which must outlive them, and then call CHANGED with DATA.  */
void lat_controls_add (GtkWidget *basic, GtkWidget *advanced, LatSettings *settings,
                       void (*changed) (gpointer data), gpointer data);

/* A row of BOX with a LABEL, which may have a mnemonic, for CONTROL.  */
GtkWidget *lat_labelled_row (GtkWidget *box, GtkSizeGroup *labels, const gchar *label,
                             GtkWidget *control, const gchar *tooltip);
GtkWidget *lat_button (GtkWidget *box, const gchar *label, const gchar *tooltip, GCallback clicked,
                       gpointer data);

/* A label that wraps to its width, and whose text is never markup.  */
GtkWidget *lat_wrapping_label (void);
GtkWidget *lat_scrolled (GtkWidget *child, GtkShadowType shadow);
void lat_empty_box (GtkWidget *box);

/* The chosen paths; none if dismissed.  SUGGESTION is the name to save under.  */
GSList *lat_choose_files (GtkWidget *parent, const gchar *title, GtkFileChooserAction action,
                          gboolean several, const gchar *suggestion);

/* Lets GTK draw and take clicks in the middle of long work.  */
void lat_pump_events (void);
