/* What every Latitude window has: GIMP's buttons, help, a place for messages, and progress.  */
#pragma once

#include "settings/param.h"
#include "widgets/widgets.h"

enum
{
  LAT_RESPONSE_RESET = 1,
  LAT_RESPONSE_SCRIPT,
  LAT_RESPONSE_SAVE,
  LAT_RESPONSE_EXPORT
};

typedef struct
{
  const LatTable *table;
  GtkWidget *dialog;
  GtkWidget *content; /* a horizontal box */
  GtkWidget *message, *message_icon, *bar;
  LatProgress progress; /* moves the bar and lets GTK run; for work on the GTK thread */
  gboolean busy, cancelled;
} LatWindow;

/* TABLE gives its name, title and help.  */
void lat_window_init (LatWindow *window, const LatTable *table, const gchar *ok_label);

/* Adds a button before the OK button.  */
void lat_window_add_button (LatWindow *window, const gchar *label, const gchar *tooltip,
                            gint response);

/* Fills most of the screen, unless the user has given the window a size.  */
void lat_window_enlarge (LatWindow *window);

/* Shows TEXT at the top for as long as the window is open.  */
void lat_window_warn (LatWindow *window, const gchar *text);

/* Closes the window, and remembers its size.  */
void lat_window_close (LatWindow *window);

/* Relabels Cancel as Close, once something has been done that closing does not undo.  */
void lat_window_offer_close (LatWindow *window);

/* Shows TEXT, which may be empty, at the foot of the window.  */
void lat_window_tell (LatWindow *window, const gchar *text, gboolean is_error);

/* While the window is busy only Cancel works, and it cancels the work through the window's
 * progress.  */
void lat_window_set_busy (LatWindow *window, gboolean busy);

/* Waits for a button.  Any way of closing the window is GTK_RESPONSE_CANCEL.  */
gint lat_window_wait (LatWindow *window);

/* Puts SCRIPT on the clipboard, and says so.  */
void lat_window_copy_script (LatWindow *window, const gchar *script);
