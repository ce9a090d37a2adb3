/* Small widgets, and questions to the user.  */
#pragma once

#include "widgets/toolkit.h"

/* Both add CHILD to BOX and return it; the second gives it all spare room.  */
GtkWidget *lat_pack (GtkWidget *box, GtkWidget *child);
GtkWidget *lat_fill (GtkWidget *box, GtkWidget *child);

/* A row of BOX with a LABEL, which may have a mnemonic, for CONTROL.  A box's labels line up.  */
GtkWidget *lat_labelled_row (GtkWidget *box, const gchar *label, GtkWidget *control,
                             const gchar *tooltip);
GtkWidget *lat_button (GtkWidget *box, const gchar *label, const gchar *tooltip, GCallback clicked,
                       gpointer data);

/* BUTTON is a toggle or radio button, to be drawn as a plain one.  */
GtkWidget *lat_toggle (GtkWidget *box, GtkWidget *button, const gchar *tooltip, GCallback toggled,
                       gpointer data);

/* A combo box whose width does not depend on its texts.  */
GtkWidget *lat_combo (void);

/* Whether the toggle BUTTON is pressed; FALSE for NULL.  */
gboolean lat_is_on (GtkWidget *button);

/* Adds a fold to BOX, and returns the column inside it.  It is open if it was last time.  */
GtkWidget *lat_fold (GtkWidget *box, const gchar *label, const gchar *window_name,
                     const gchar *name);
/* The row with the label of the fold whose column is INSIDE.  */
GtkWidget *lat_fold_heading (GtkWidget *inside);

/* Makes the wheel scroll the panel that WIDGET is in, and not change WIDGET, which it returns.  */
GtkWidget *lat_ignore_wheel (GtkWidget *widget);

/* A new widget in which CHILD scrolls up and down.  */
GtkWidget *lat_scrolled (GtkWidget *child, GtkShadowType shadow);
void lat_empty_box (GtkWidget *box);

/* The chosen paths; none if dismissed.  SUGGESTION is the name to save under.  */
GPtrArray *lat_choose_files (GtkWidget *parent, const gchar *title, GtkFileChooserAction action,
                             gboolean several, const gchar *suggestion);

/* Whether the user agrees to what the button VERB would do.  */
gboolean lat_confirm (GtkWidget *parent, const gchar *question, const gchar *verb);

/* DROPPED is called with DATA and the paths, of which there is at least one.  */
void lat_accept_drops (GtkWidget *widget, void (*dropped) (gpointer data, const GPtrArray *paths),
                       gpointer data);

/* Lets GTK draw and take clicks in the middle of long work.  */
void lat_pump_events (void);
