/* Drawing the preview.  */
#pragma once

#include "preview/state.h"

/* A function for lat_canvas().  */
void lat_preview_draw (GtkWidget *widget, cairo_t *cr, gpointer preview);
