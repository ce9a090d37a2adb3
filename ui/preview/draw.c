#include "preview/draw.h"

#define CHECK_SIDE 8
#define SWATCH_WIDTH 34

/* ALIGN is 0 for text that starts at X, and 1 for text that ends there.  */
static void
draw_label (GtkWidget *widget, cairo_t *cr, const gchar *text, gdouble x, gdouble y, gdouble align)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  gint width, height;

  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_rectangle (cr, x - align * width - 4, y - 2, width + 8, height + 4);
  cairo_fill (cr);
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_move_to (cr, x - align * width, y);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static void
draw_checks (cairo_t *cr, const cairo_rectangle_t *area)
{
  cairo_set_source_rgb (cr, 0.4, 0.4, 0.4);
  cairo_paint (cr);
  for (gint row = 0; row * CHECK_SIDE < area->height; row++)
    for (gint column = row % 2; column * CHECK_SIDE < area->width; column += 2)
      cairo_rectangle (cr, area->x + column * CHECK_SIDE, area->y + row * CHECK_SIDE, CHECK_SIDE,
                       CHECK_SIDE);
  cairo_set_source_rgb (cr, 0.6, 0.6, 0.6);
  cairo_fill (cr);
}

/* Draws one side of the split, in the leftmost WIDTH of AREA.  */
static void
draw_side (const LatViewport *viewport, cairo_t *cr, const GdkPixbuf *pixbuf,
           const cairo_rectangle_t *area, gdouble width)
{
  cairo_save (cr);
  cairo_rectangle (cr, area->x, area->y, width, area->height);
  cairo_clip (cr);
  if (viewport->after->alpha)
    draw_checks (cr, area);
  cairo_translate (cr, area->x, area->y);
  cairo_scale (cr, area->width / gdk_pixbuf_get_width (pixbuf),
               area->height / gdk_pixbuf_get_height (pixbuf));
  gdk_cairo_set_source_pixbuf (cr, pixbuf, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (cr), viewport->analysis->rough
                                                       ? CAIRO_FILTER_BILINEAR
                                                       : CAIRO_FILTER_NEAREST);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_paint (cr);
  cairo_restore (cr);
}

static void
draw_split (const LatPreview *preview, cairo_t *cr, const cairo_rectangle_t *area)
{
  const gdouble x = area->x + round (preview->divider * area->width);

  draw_side (&preview->shown, cr, preview->before, area, x - area->x);
  draw_label (preview->area, cr, _ ("Before"), x - LAT_GRAB_PIXELS, area->y + 8, 1);
  draw_label (preview->area, cr, _ ("After"), x + LAT_GRAB_PIXELS, area->y + 8, 0);
  cairo_rectangle (cr, x - 1, area->y, 2, area->height);
  cairo_new_sub_path (cr);
  cairo_arc (cr, x, area->y + area->height / 2, 7, 0, 2 * G_PI);
  cairo_fill (cr);
}

static void
draw_legend (const LatPreview *preview, cairo_t *cr, const cairo_rectangle_t *area)
{
  const gdouble y = area->y + area->height - 30;

  for (gint stops = 1; stops <= (gint) ceilf (preview->shown.analysis->headroom); stops++)
    {
      const gdouble x = area->x + 10 + (stops - 1) * SWATCH_WIDTH;
      g_autofree gchar *text = g_strdup_printf ("+%d", stops);
      gfloat rgb[3];

      draw_label (preview->area, cr, text, x + SWATCH_WIDTH / 2.0, y, 0.5);
      lat_stops_colour ((gfloat) stops, rgb);
      cairo_set_source_rgb (cr, rgb[0], rgb[1], rgb[2]);
      cairo_rectangle (cr, x, y - 10, SWATCH_WIDTH, 8);
      cairo_fill (cr);
    }
}

static void
draw_paint (const LatPreview *preview, cairo_t *cr, const cairo_rectangle_t *area)
{
  const GeglRectangle *part = &preview->shown.part;

  cairo_save (cr);
  cairo_rectangle (cr, area->x, area->y, area->width, area->height);
  cairo_clip (cr);
  cairo_translate (cr, area->x, area->y);
  cairo_scale (cr, area->width / part->width, area->height / part->height);
  cairo_translate (cr, -part->x, -part->y);
  preview->painter->draw (preview->painter->data, preview->shown.analysis, cr,
                          preview->has_pointer ? preview->pointer : NULL);
  cairo_restore (cr);
}

void
lat_preview_outline (cairo_t *cr)
{
  cairo_save (cr);
  cairo_identity_matrix (cr);
  for (gint light = 0; light < 2; light++)
    {
      cairo_set_source_rgb (cr, light, light, light);
      cairo_set_line_width (cr, light ? 1 : 3);
      cairo_stroke_preserve (cr);
    }
  cairo_new_path (cr);
  cairo_restore (cr);
}

static void
draw_stand_in (GtkWidget *widget, cairo_t *cr, const GdkPixbuf *pixbuf)
{
  const gdouble width = gdk_pixbuf_get_width (pixbuf), height = gdk_pixbuf_get_height (pixbuf);
  GtkAllocation room;

  gtk_widget_get_allocation (widget, &room);

  const gdouble scale = fmin (room.width / width, room.height / height);

  cairo_save (cr);
  cairo_translate (cr, room.width / 2.0, room.height / 2.0);
  cairo_scale (cr, scale, scale);
  gdk_cairo_set_source_pixbuf (cr, pixbuf, -width / 2, -height / 2);
  cairo_paint (cr);
  cairo_restore (cr);
}

void
lat_preview_draw (GtkWidget *widget, cairo_t *cr, gpointer data)
{
  const LatPreview *preview = data;
  const cairo_rectangle_t area = lat_preview_area (preview);

  cairo_set_source_rgb (cr, 0.16, 0.16, 0.16);
  cairo_paint (cr);
  if (preview->after)
    {
      draw_side (&preview->shown, cr, preview->after, &area, area.width);
      if (preview->before)
        draw_split (preview, cr, &area);
      if (preview->shown.overlay_kind == LAT_OVERLAY_GAINS)
        draw_legend (preview, cr, &area);
      if (preview->painter && preview->painter->draw)
        draw_paint (preview, cr, &area);
    }
  else if (preview->stand_in)
    draw_stand_in (widget, cr, preview->stand_in);
  else if (preview->hint)
    draw_label (widget, cr, preview->hint, area.x + area.width / 2, area.y + area.height / 2 - 10,
                0.5);
  lat_draw_focus (widget, cr);
}
