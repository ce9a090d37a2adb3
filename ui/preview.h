/* The preview that all dialogs share: zoom, panning, and a before and after split.  */
#pragma once

#include "outcome.h"

typedef struct LatPreview LatPreview;

/* The labels of the buttons for an outcome's alternative and its overlay; either may be NULL.  */
typedef struct
{
  const gchar *alternative, *overlay;
  gboolean alternative_at_first, overlay_at_first;
  gboolean has_exposure;
} LatPreviewButtons;

/* The preview lives as long as its widget.  */
LatPreview *lat_preview_new (const LatPreviewButtons *buttons);
GtkWidget *lat_preview_widget (const LatPreview *preview);

/* With a NULL OUTCOME, it shows HINT.  */
void lat_preview_show (LatPreview *preview, LatOutcome *outcome, const gchar *hint);

/* What takes the first button in the place of panning.  Both work in the picture's pixels.  */
typedef struct
{
  void (*move) (gpointer data, const LatOutcome *outcome, gdouble x, gdouble y, gboolean pressed);
  void (*draw) (gpointer data, const LatOutcome *outcome, cairo_t *cr);
  gpointer data;
} LatPainter;

/* PAINTER may be NULL.  Also redraws.  */
void lat_preview_set_painter (LatPreview *preview, const LatPainter *painter);
