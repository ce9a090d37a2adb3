/* Framing on the preview: cropping, and straightening along a drawn line.  */
#pragma once

#include "panels/dialog.h"

typedef struct
{
  LatDialog *dialog;
  LatPane *pane; /* the merge's */
  GtkWidget *crop, *ratio;
  gdouble automatic[4]; /* the area that an empty option stands for */

  /* While the first button is down.  */
  gboolean dragging;
  gdouble from[2], to[2];
  gdouble area[4];
  gboolean grabbed[4]; /* the edges that follow the pointer */
} LatFramingPanel;

/* Puts the tools into BOX, and below them the pane's controls for framing.  */
void lat_framing_panel_init (LatFramingPanel *panel, LatDialog *dialog, LatPane *pane,
                             GtkWidget *box);

/* While the crop tool is active, the preview must show the whole picture.  This then removes the
 * crop from MERGE, which is a copy of the merge's settings.  */
void lat_framing_panel_uncrop (const LatFramingPanel *panel, LatSettings *merge);
