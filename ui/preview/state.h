/* The preview's state, and the changes to it that both its buttons and the pointer make.  */
#pragma once

#include "preview/preview.h"
#include "preview/viewport.h"
#include "widgets/widgets.h"
#include "widgets/worker.h"

#define LAT_GRAB_PIXELS 10
#define LAT_LEAST_PREVIEW_WIDTH 480

struct LatPreview
{
  GtkWidget *box, *area, *fit, *actual, *split, *alternative, *overlays[LAT_N_OVERLAYS];
  GtkWidget *exposure_row, *tool; /* the second is the button of PAINTER */
  GtkAdjustment *exposure;
  LatWorker *worker;
  LatAnalysis *analysis;
  const gchar *hint;
  const LatPainter *painter;
  gdouble zoom;                        /* as a viewport's scale; 0 to fit */
  gboolean setting_zoom;               /* and so the buttons for it */
  gdouble centre_x, centre_y, divider; /* as shares of the picture, and of what is on show */
  gdouble drag_x, drag_y, pointer[2];  /* the last is in the picture's pixels */
  gboolean has_pointer;
  gboolean dragging_divider;
  LatViewport shown;
  GdkPixbuf *before, *after, *stand_in;
};

/* Asks the worker for what should now be on show.  */
void lat_preview_request (LatPreview *preview);
gdouble lat_preview_fitting_scale (const LatPreview *preview);
void lat_preview_set_zoom (LatPreview *preview, gdouble zoom);

/* Where the picture lies in the widget.  */
cairo_rectangle_t lat_preview_area (const LatPreview *preview);
