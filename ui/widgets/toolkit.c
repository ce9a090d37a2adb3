#include "widgets/toolkit.h"

typedef struct
{
  void (*draw) (GtkWidget *canvas, cairo_t *cr, gpointer data);
  gpointer data;
} Painter;

#if GTK_CHECK_VERSION(3, 0, 0)

#define DRAW_SIGNAL "draw"
#define FREE_CURSOR g_object_unref
#define NEW_BOX(way, spacing) gtk_box_new (GTK_ORIENTATION_##way, spacing)

void
lat_toolkit_init (void)
{
  gimp_ui_init ("latitude");
}

GtkWidget *
lat_scale (GtkAdjustment *adjustment)
{
  return gtk_scale_new (GTK_ORIENTATION_HORIZONTAL, adjustment);
}

static void
keep_narrow (GtkWidget *label)
{
  g_object_set (label, "max-width-chars", 30, "width-chars", 30, NULL);
}

static gboolean
on_draw (GtkWidget *canvas, cairo_t *cr, const Painter *painter)
{
  painter->draw (canvas, cr, painter->data);
  return TRUE;
}

void
lat_use_text_colour (GtkWidget *widget, cairo_t *cr, gdouble alpha)
{
  GtkStyleContext *style = gtk_widget_get_style_context (widget);
  GdkRGBA colour;

  gtk_style_context_get_color (style, gtk_style_context_get_state (style), &colour);
  cairo_set_source_rgba (cr, colour.red, colour.green, colour.blue, alpha);
}

gint
lat_density (GtkWidget *widget)
{
  return gtk_widget_get_scale_factor (widget);
}

GdkRectangle
lat_work_area (void)
{
  GdkMonitor *primary = gdk_display_get_primary_monitor (gdk_display_get_default ());
  GdkRectangle area;

  gdk_monitor_get_workarea (
      primary ? primary : gdk_display_get_monitor (gdk_display_get_default (), 0), &area);
  return area;
}

void
lat_keep_selection_readable (GtkWidget *view G_GNUC_UNUSED)
{
}

static void
set_surface (GtkCellLayout *layout G_GNUC_UNUSED, GtkCellRenderer *cell, GtkTreeModel *model,
             GtkTreeIter *row, gpointer view)
{
  g_autoptr (GdkPixbuf) pixbuf = NULL;

  gtk_tree_model_get (model, row, GPOINTER_TO_INT (g_object_get_data (G_OBJECT (cell), "column")),
                      &pixbuf, -1);

  cairo_surface_t *surface
      = pixbuf ? gdk_cairo_surface_create_from_pixbuf (pixbuf, lat_density (view), NULL) : NULL;
  g_object_set (cell, "surface", surface, NULL);
  cairo_surface_destroy (surface);
}

void
lat_show_thumbnails (GtkCellLayout *layout, GtkWidget *view, GtkCellRenderer *cell, gint column)
{
  g_object_set_data (G_OBJECT (cell), "column", GINT_TO_POINTER (column));
  gtk_cell_layout_set_cell_data_func (layout, cell, set_surface, view, NULL);
}

GimpColorTransform *
lat_screen_transform (GtkWidget *widget, GimpColorConfig *config, GimpColorProfile *profile,
                      const Babl *format)
{
  return gimp_widget_get_color_transform (widget, config, profile, format, format, NULL,
                                          GIMP_COLOR_RENDERING_INTENT_RELATIVE_COLORIMETRIC, FALSE);
}

#else

#define DRAW_SIGNAL "expose-event"
#define FREE_CURSOR gdk_cursor_unref
#define NEW_BOX(way, spacing)                                                                      \
  (GTK_ORIENTATION_##way == GTK_ORIENTATION_VERTICAL ? gtk_vbox_new : gtk_hbox_new) (FALSE, spacing)

void
lat_toolkit_init (void)
{
  gimp_ui_init ("latitude", FALSE);
}

GtkWidget *
lat_scale (GtkAdjustment *adjustment)
{
  return gtk_hscale_new (adjustment);
}

/* GTK 2 wraps a label at a width of its own choosing, unless told through its layout.  */
static void
rewrap (GtkLabel *label, GtkAllocation *room)
{
  pango_layout_set_width (gtk_label_get_layout (label), room->width * PANGO_SCALE);
}

static void
request_height (GtkWidget *label, GtkRequisition *size)
{
  GtkAllocation room;

  gtk_widget_get_allocation (label, &room);
  room.width = MAX (room.width, 300);
  rewrap (GTK_LABEL (label), &room);
  pango_layout_get_pixel_size (gtk_label_get_layout (GTK_LABEL (label)), NULL, &size->height);
  size->width = 1;
}

static void
keep_narrow (GtkWidget *label)
{
  g_signal_connect_after (label, "size-request", G_CALLBACK (request_height), NULL);
  g_signal_connect_after (label, "size-allocate", G_CALLBACK (rewrap), NULL);
}

static gboolean
on_draw (GtkWidget *canvas, GdkEventExpose *event, const Painter *painter)
{
  cairo_t *cr = gdk_cairo_create (event->window);

  painter->draw (canvas, cr, painter->data);
  cairo_destroy (cr);
  return TRUE;
}

void
lat_use_text_colour (GtkWidget *widget, cairo_t *cr, gdouble alpha)
{
  const GdkColor *colour = &gtk_widget_get_style (widget)->fg[GTK_STATE_NORMAL];

  cairo_set_source_rgba (cr, colour->red / 65535.0, colour->green / 65535.0, colour->blue / 65535.0,
                         alpha);
}

gint
lat_density (GtkWidget *widget G_GNUC_UNUSED)
{
  return 1;
}

GdkRectangle
lat_work_area (void)
{
  GdkScreen *screen = gdk_screen_get_default ();
  GdkRectangle area;

  gdk_screen_get_monitor_geometry (screen, gdk_screen_get_primary_monitor (screen), &area);
  return area;
}

static void
invert_selected_text (GtkWidget *view)
{
  gtk_widget_modify_text (view, GTK_STATE_SELECTED,
                          &gtk_widget_get_style (view)->base[GTK_STATE_NORMAL]);
}

void
lat_keep_selection_readable (GtkWidget *view)
{
  g_signal_connect (view, "realize", G_CALLBACK (invert_selected_text), NULL);
}

/* GIMP's dark theme would write the selected label grey on grey.  */
static void
keep_label_colour (GtkWidget *icons)
{
  gtk_widget_modify_text (icons, GTK_STATE_SELECTED,
                          &gtk_widget_get_style (icons)->text[GTK_STATE_NORMAL]);
}

void
lat_show_thumbnails (GtkCellLayout *layout, GtkWidget *view, GtkCellRenderer *cell, gint column)
{
  gtk_cell_layout_add_attribute (layout, cell, "pixbuf", column);
  if (GTK_IS_ICON_VIEW (view))
    g_signal_connect (view, "realize", G_CALLBACK (keep_label_colour), NULL);
}

GimpColorTransform *
lat_screen_transform (GtkWidget *widget, GimpColorConfig *config, GimpColorProfile *profile,
                      const Babl *format)
{
  return gimp_widget_get_color_transform (widget, config, profile, format, format);
}

#endif

GtkWidget *
lat_row (gint spacing)
{
  return NEW_BOX (HORIZONTAL, spacing);
}

GtkWidget *
lat_column (gint spacing)
{
  return NEW_BOX (VERTICAL, spacing);
}

GtkWidget *
lat_left_label (const gchar *label)
{
  return g_object_new (GTK_TYPE_LABEL, "label", label, "use-underline", TRUE, "xalign", 0.0, NULL);
}

GtkWidget *
lat_wrapping_label (void)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                   "xalign", 0.0, "yalign", 0.0, NULL);

  keep_narrow (label);
  return label;
}

GtkWidget *
lat_canvas (void (*draw) (GtkWidget *canvas, cairo_t *cr, gpointer data), gpointer data)
{
  GtkWidget *canvas = gtk_drawing_area_new ();
  Painter *painter = g_memdup2 (&(Painter){ draw, data }, sizeof (Painter));

  g_object_set_data_full (G_OBJECT (canvas), "painter", painter, g_free);
  g_signal_connect (canvas, DRAW_SIGNAL, G_CALLBACK (on_draw), painter);
  return canvas;
}

void
lat_draw_focus (GtkWidget *widget, cairo_t *cr)
{
  GtkAllocation room;

  gtk_widget_get_allocation (widget, &room);
  lat_use_text_colour (widget, cr, gtk_widget_has_focus (widget) ? 0.5 : 0);
  cairo_set_line_width (cr, 1);
  cairo_rectangle (cr, 0.5, 0.5, room.width - 1, room.height - 1);
  cairo_stroke (cr);
}

void
lat_set_cursor (GtkWidget *widget, GdkCursorType type)
{
  GdkCursor *cursor = gdk_cursor_new_for_display (gtk_widget_get_display (widget), type);

  gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
  FREE_CURSOR (cursor);
}
