/* What the preview's three files share: its state, its drawing and its input.  */
#pragma once

#include "preview.h"
#include "sight.h"
#include "widgets.h"
#include "worker.h"

#define LAT_GRAB_PIXELS 10

struct LatPreview
{
  GtkWidget *box, *area, *fit, *actual, *split, *alternative, *overlay;
  GtkAdjustment *exposure;
  LatWorker *worker;
  LatOutcome *outcome;
  const gchar *hint;
  const LatPainter *painter;
  gdouble zoom;                        /* as a sight's scale; 0 to fit */
  gboolean setting_zoom;               /* and so the buttons for it */
  gdouble centre_x, centre_y, divider; /* as shares of the picture, and of what is on show */
  gdouble drag_x, drag_y;
  gboolean dragging_divider;
  LatSight shown;
  GdkPixbuf *before, *after;
};

/* preview.c */
void lat_preview_request (LatPreview *preview);
gdouble lat_preview_fitting_scale (const LatPreview *preview);
void lat_preview_set_zoom (LatPreview *preview, gdouble zoom);

/* preview-draw.c: where the picture lies in the widget.  */
cairo_rectangle_t lat_preview_area (const LatPreview *preview);
void lat_preview_draw (GtkWidget *widget, cairo_t *cr, gpointer preview);

/* preview-input.c */
void lat_preview_listen (LatPreview *preview);
