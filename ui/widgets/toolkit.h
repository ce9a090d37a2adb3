/* All that GTK 2 and GTK 3, and GIMP's widgets on each, do differently.  */
#pragma once

#include "base/base.h"

#include <gdk/gdkkeysyms.h>
#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define LAT_HAS_LIVE_FILTERS GTK_CHECK_VERSION (3, 0, 0)

/* How Script-Fu is given a layer, and whether a list comes after its count.  */
#define LAT_SCRIPT_LAYER (GTK_CHECK_VERSION (3, 0, 0) ? "image (vector layer)" : "image layer")
#define LAT_SCRIPT_COUNTS (!GTK_CHECK_VERSION (3, 0, 0))

void lat_toolkit_init (void);
GtkWidget *lat_row (gint spacing);
GtkWidget *lat_column (gint spacing);
GtkWidget *lat_scale (GtkAdjustment *adjustment);

/* LABEL may have a mnemonic.  */
GtkWidget *lat_left_label (const gchar *label);

/* A label that wraps to its width, and whose text is never markup.  */
GtkWidget *lat_wrapping_label (void);

/* A widget that DRAW paints.  */
GtkWidget *lat_canvas (void (*draw) (GtkWidget *canvas, cairo_t *cr, gpointer data), gpointer data);
void lat_use_text_colour (GtkWidget *widget, cairo_t *cr, gdouble alpha);
void lat_draw_focus (GtkWidget *widget, cairo_t *cr);
void lat_set_cursor (GtkWidget *widget, GdkCursorType type);

/* The number of screen pixels to one GTK unit.  */
gint lat_density (GtkWidget *widget);

/* Makes CELL, which is in VIEW, show COLUMN's pixbufs at the screen's density.  */
void lat_show_thumbnails (GtkCellLayout *layout, GtkWidget *view, GtkCellRenderer *cell,
                          gint column);

/* A new transform from PROFILE to the profile of WIDGET's monitor; or NULL if none is needed.  */
GimpColorTransform *lat_screen_transform (GtkWidget *widget, GimpColorConfig *config,
                                          GimpColorProfile *profile, const Babl *format);

/* The part of the main monitor that windows may use.  */
GdkRectangle lat_work_area (void);

/* Keeps the selected row of the tree VIEW readable in every theme.  */
void lat_keep_selection_readable (GtkWidget *view);
