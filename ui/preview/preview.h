/* The preview that all dialogs share: zoom, panning, and a before and after split.  */
#pragma once

#include "preview/analysis.h"

typedef struct LatPreview LatPreview;

/* The buttons under a preview.  A label that is NULL gives none.  */
typedef struct
{
  const gchar *alternative;
  const gchar *area; /* for LAT_OVERLAY_AREA */
  gboolean has_gains, has_clipping, has_exposure;
  gboolean alternative_at_first, gains_at_first;
} LatPreviewButtons;

/* The preview lives as long as its widget.  */
LatPreview *lat_preview_new (const LatPreviewButtons *buttons);
GtkWidget *lat_preview_widget (const LatPreview *preview);

/* With a NULL ANALYSIS, it shows HINT.  */
void lat_preview_show (LatPreview *preview, LatAnalysis *analysis, const gchar *hint);

/* Shows PICTURE, such as a camera's thumbnail, until there is an analysis.  */
void lat_preview_stand_in (LatPreview *preview, const LatPicture *picture);

/* A tool that uses the first mouse button in place of panning.  Positions are in the picture's
 * pixels, and PIXEL is how many of those one screen pixel covers.  */
typedef struct
{
  void (*move) (gpointer data, const LatAnalysis *analysis, const gdouble place[2], gdouble pixel,
                gboolean pressed);

  /* These may be NULL.  POINTER is NULL while that is outside the preview.  */
  void (*draw) (gpointer data, const LatAnalysis *analysis, cairo_t *cr, const gdouble *pointer);
  void (*switched) (gpointer data, gboolean on);
  gpointer data;
} LatPainter;

/* Adds to BOX, and returns, a button that activates PAINTER.  One tool is active at a time.  */
GtkWidget *lat_preview_add_tool (LatPreview *preview, GtkWidget *box, const gchar *label,
                                 const gchar *tooltip, LatPainter painter);
void lat_preview_drop_tool (LatPreview *preview);

/* Strokes the path of CR thinly, so that it shows on any picture.  */
void lat_preview_outline (cairo_t *cr);
