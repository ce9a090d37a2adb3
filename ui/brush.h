/* The ghost brush: painting on the preview where one frame alone is to be shown.  */
#pragma once

#include "dialog.h"

typedef struct LatBrush LatBrush;

/* Adds its row to BOX, as long as which it lives.  It writes to the merge's settings, in PANE.  */
LatBrush *lat_brush_new (GtkWidget *box, LatDialog *dialog, LatPane *pane);

/* An array of the frames' names.  */
void lat_brush_set_frames (LatBrush *brush, const GPtrArray *names);

/* Counted from 0.  */
void lat_brush_pick (LatBrush *brush, gint frame);
