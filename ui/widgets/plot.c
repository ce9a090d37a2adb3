#include "widgets/plot.h"

#define HEIGHT 116
#define LEFT_MARGIN 34
#define BOTTOM_MARGIN 16
#define MARGIN 7
#define WARNING_SIDE 12

gfloat *
lat_chart_add_curve (LatChart *chart, LatPen pen)
{
  chart->pens[chart->n_curves] = pen;
  return chart->curves[chart->n_curves++];
}

void
lat_chart_add_tick (LatChart *chart, gint axis, gdouble at, const gchar *format, ...)
{
  va_list arguments;

  if (chart->n_ticks[axis] == LAT_PLOT_TICKS || at < 0 || at > 1)
    return;

  LatTick *tick = &chart->ticks[axis][chart->n_ticks[axis]++];
  tick->at = (gfloat) at;
  va_start (arguments, format);
  g_vsnprintf (tick->label, sizeof tick->label, format, arguments);
  va_end (arguments);
}

static void
draw_tick (GtkWidget *plot, cairo_t *cr, const GdkRectangle *area, gint axis, const LatTick *tick)
{
  const gdouble x
      = area->x + (axis ? 0 : floorf (tick->at * (gfloat) area->width) + 0.5),
      y = area->y + area->height - (axis ? floorf (tick->at * (gfloat) area->height) + 0.5 : 0);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (plot, tick->label);
  PangoAttrList *small = pango_attr_list_new ();
  gint width, height;

  lat_use_text_colour (plot, cr, 0.18);
  cairo_move_to (cr, x, y);
  cairo_rel_line_to (cr, axis ? area->width : 0, axis ? 0 : -area->height);
  cairo_stroke (cr);
  pango_attr_list_insert (small, pango_attr_scale_new (0.75));
  pango_layout_set_attributes (layout, small);
  pango_attr_list_unref (small);
  pango_layout_get_pixel_size (layout, &width, &height);
  lat_use_text_colour (plot, cr, 0.8);
  cairo_move_to (
      cr, axis ? x - width - 3 : fmin (x - width / 2.0, area->x + area->width + MARGIN - width),
      axis ? y - height / 2.0 : y + 2);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static void
draw_curve (GtkWidget *plot, cairo_t *cr, const GdkRectangle *area, const gfloat *points,
            LatPen pen)
{
  static const gdouble colours[][3] = { [LAT_PEN_RED] = { 0.92, 0.3, 0.27 },
                                        [LAT_PEN_GREEN] = { 0.25, 0.72, 0.3 },
                                        [LAT_PEN_BLUE] = { 0.3, 0.52, 0.98 } };
  const gdouble bottom = area->y + area->height;

  if (pen == LAT_PEN_FILLED)
    cairo_move_to (cr, area->x, bottom);
  for (gint i = 0; i < LAT_PLOT_POINTS; i++)
    if (!isnan (points[i]))
      cairo_line_to (cr, area->x + area->width * i / (LAT_PLOT_POINTS - 1.0),
                     bottom - area->height * CLAMP (points[i], 0.0, 1.0));
  if (pen != LAT_PEN_PLAIN && pen != LAT_PEN_FILLED)
    cairo_set_source_rgba (cr, colours[pen][0], colours[pen][1], colours[pen][2], 0.85);
  else
    lat_use_text_colour (plot, cr, pen == LAT_PEN_FILLED ? 0.3 : 1);
  if (pen == LAT_PEN_FILLED)
    {
      cairo_line_to (cr, area->x + area->width, bottom);
      cairo_fill (cr);
    }
  else
    cairo_stroke (cr);
}

static void
draw (GtkWidget *plot, cairo_t *cr, gpointer data G_GNUC_UNUSED)
{
  const LatChart *chart = g_object_get_data (G_OBJECT (plot), "chart");
  GdkRectangle area;

  gtk_widget_get_allocation (plot, &area);
  if (chart && chart->n_ticks[0] > 0)
    area = (GdkRectangle){ LEFT_MARGIN, MARGIN, area.width - LEFT_MARGIN - MARGIN,
                           area.height - MARGIN - BOTTOM_MARGIN };
  else
    area.x = area.y = 0;
  lat_use_text_colour (plot, cr, 0.06);
  gdk_cairo_rectangle (cr, &area);
  cairo_fill (cr);
  cairo_set_line_width (cr, 1);
  for (gint axis = 0; chart && axis < 2; axis++)
    for (gint i = 0; i < chart->n_ticks[axis]; i++)
      draw_tick (plot, cr, &area, axis, &chart->ticks[axis][i]);
  cairo_set_line_width (cr, 1.6);
  for (gint k = 0; chart && k < chart->n_curves; k++)
    draw_curve (plot, cr, &area, chart->curves[k], chart->pens[k]);
  for (gint end = 0; chart && end < 2; end++)
    if (chart->clipped[end])
      {
        cairo_set_source_rgb (cr, end, 0.3, 1 - end);
        cairo_move_to (cr, area.x + end * area.width, area.y);
        cairo_rel_line_to (cr, end ? -WARNING_SIDE : WARNING_SIDE, 0);
        cairo_line_to (cr, area.x + end * area.width, area.y + WARNING_SIDE);
        cairo_fill (cr);
      }
}

GtkWidget *
lat_plot_new (void)
{
  GtkWidget *plot = lat_canvas (draw, NULL);

  gtk_widget_set_size_request (plot, -1, HEIGHT);
  return plot;
}

void
lat_plot_set_chart (GtkWidget *plot, const LatChart *chart)
{
  g_object_set_data_full (G_OBJECT (plot), "chart", g_memdup2 (chart, sizeof *chart), g_free);
  gtk_widget_queue_draw (plot);
}
