/* The ghost brush and the flare brush: painting strokes on the preview.  */
#pragma once

#include "panels/dialog.h"

typedef struct LatBrush LatBrush;

/* Adds the brush's controls to BOX, which then owns the brush.  It writes the key "strokes" in
 * PANE, which is the merge's or Remove Lens Flare's.  STROKED, unless NULL, is called with DATA
 * when a stroke ends.  */
LatBrush *lat_brush_new (GtkWidget *box, LatDialog *dialog, LatPane *pane, const gchar *label,
                         const gchar *tooltip, void (*stroked) (gpointer data), gpointer data);

/* The frame that the ghost brush paints in, counted from 0.  */
void lat_brush_pick (LatBrush *brush, gint frame);
