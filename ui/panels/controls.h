/* Controls built from a parameter table.  */
#pragma once

#include "settings/settings.h"
#include "widgets/widgets.h"

/* One tool's settings, and where their controls go.  A control whose box is NULL is left out.  */
typedef struct
{
  LatSettings *settings;
  GtkWidget *basic, *finishing, *framing, *advanced;
  GtkWidget *front;               /* for the keys of FAVOURITES, in that order */
  const gchar *const *favourites; /* a NULL-terminated list of keys; or NULL */
  gboolean shares_window;         /* with other tools; it then has no mnemonics or GIMP-only keys */

  /* Called with DATA after a control has written PARAM to the settings.  */
  void (*changed) (gpointer data, const LatParam *param);
  gpointer data;
} LatPane;

/* Gives the pane SETTINGS, which it then owns, and rebuilds their controls and their
 * operator's.  */
void lat_pane_set (LatPane *pane, LatSettings *settings);
