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
  const gchar *const *favourites; /* NULL, or it ends so */
  gboolean shares_window;         /* with other tools: no mnemonics, and no say on layers */

  /* Called with DATA after a control has written PARAM to the settings.  */
  void (*changed) (gpointer data, const LatParam *param);
  gpointer data;
} LatPane;

/* Takes SETTINGS over, and makes the controls anew, for them and for their operator's.  */
void lat_pane_set (LatPane *pane, LatSettings *settings);
