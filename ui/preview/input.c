#include "preview/input.h"

#define KEY_PAN_PIXELS 80
#define WHEEL_FACTOR G_SQRT2
#define MOST_ZOOM 8

/* The place in the picture that is under X and Y of the widget.  */
static void
to_picture (const LatPreview *preview, gdouble x, gdouble y, gdouble place[2])
{
  const cairo_rectangle_t area = lat_preview_area (preview);
  const GeglRectangle *part = &preview->shown.part;

  place[0] = part->x + (x - area.x) / area.width * part->width;
  place[1] = part->y + (y - area.y) / area.height * part->height;
}

/* Zooms so that the point under X and Y stays in place.  */
static void
zoom_about (LatPreview *preview, gdouble x, gdouble y, gdouble zoom)
{
  const LatSource *full = preview->shown.analysis->after.view.full;
  const gdouble per_pixel = lat_density (preview->area) / zoom;
  GtkAllocation room;
  gdouble place[2];

  gtk_widget_get_allocation (preview->area, &room);
  to_picture (preview, x, y, place);
  preview->centre_x = (place[0] + (room.width / 2.0 - x) * per_pixel) / full->width;
  preview->centre_y = (place[1] + (room.height / 2.0 - y) * per_pixel) / full->height;
  lat_preview_set_zoom (preview, zoom);
}

static void
pan (LatPreview *preview, gdouble dx, gdouble dy)
{
  if (!preview->analysis || preview->zoom == 0)
    return;
  preview->centre_x += dx * lat_density (preview->area) / preview->zoom
                       / preview->analysis->after.view.full->width;
  preview->centre_y += dy * lat_density (preview->area) / preview->zoom
                       / preview->analysis->after.view.full->height;
  lat_preview_request (preview);
}

static void
move_divider (LatPreview *preview, gdouble share)
{
  preview->divider = CLAMP (share, 0, 1);
  gtk_widget_queue_draw (preview->area);
}

static gboolean
is_on_divider (const LatPreview *preview, gdouble x)
{
  const cairo_rectangle_t area = lat_preview_area (preview);

  return preview->before && fabs (x - area.x - preview->divider * area.width) < LAT_GRAB_PIXELS;
}

/* Passes the pointer to the active tool.  Returns FALSE if there is none.  */
static gboolean
paint (LatPreview *preview, gdouble x, gdouble y, gboolean pressed)
{
  if (!preview->painter || !preview->after || preview->dragging_divider)
    return FALSE;
  to_picture (preview, x, y, preview->pointer);
  preview->has_pointer = TRUE;
  preview->painter->move (preview->painter->data, preview->shown.analysis, preview->pointer,
                          lat_density (preview->area) / preview->shown.scale, pressed);
  gtk_widget_queue_draw (preview->area);
  return TRUE;
}

static gboolean
on_button (GtkWidget *widget, GdkEventButton *event, LatPreview *preview)
{
  const gboolean pressed = event->type != GDK_BUTTON_RELEASE;

  gtk_widget_grab_focus (widget);
  preview->drag_x = event->x;
  preview->drag_y = event->y;
  preview->dragging_divider = pressed && is_on_divider (preview, event->x);
  if ((event->button == 1 && paint (preview, event->x, event->y, pressed))
      || event->type != GDK_2BUTTON_PRESS || !preview->after)
    return TRUE;
  if (preview->zoom == 0)
    zoom_about (preview, event->x, event->y, 1);
  else
    lat_preview_set_zoom (preview, 0);
  return TRUE;
}

static gboolean
on_motion (GtkWidget *widget, GdkEventMotion *event, LatPreview *preview)
{
  const cairo_rectangle_t area = lat_preview_area (preview);
  const GdkCursorType plain = preview->painter     ? GDK_CROSSHAIR
                              : preview->zoom == 0 ? GDK_LEFT_PTR
                                                   : GDK_FLEUR;
  const gboolean painted
      = paint (preview, event->x, event->y, (event->state & GDK_BUTTON1_MASK) != 0);

  if (!(event->state & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK)))
    lat_set_cursor (widget, is_on_divider (preview, event->x) ? GDK_SB_H_DOUBLE_ARROW : plain);
  else if (preview->dragging_divider)
    move_divider (preview, (event->x - area.x) / area.width);
  else if (!painted || (event->state & GDK_BUTTON2_MASK))
    pan (preview, preview->drag_x - event->x, preview->drag_y - event->y);
  preview->drag_x = event->x;
  preview->drag_y = event->y;
  return TRUE;
}

static gboolean
on_wheel (GtkWidget *widget G_GNUC_UNUSED, GdkEventScroll *event, LatPreview *preview)
{
  if (!preview->analysis || !preview->after
      || (event->direction != GDK_SCROLL_UP && event->direction != GDK_SCROLL_DOWN))
    return FALSE;

  /* The zoom is a whole power of the factor, so the wheel passes through 100%.  */
  const gdouble fitting = lat_preview_fitting_scale (preview),
                notches = log (preview->zoom > 0 ? preview->zoom : fitting) / log (WHEEL_FACTOR),
                wanted = round (notches) + (event->direction == GDK_SCROLL_UP ? 1 : -1),
                zoom = wanted == 0 ? 1 : fmin (pow (WHEEL_FACTOR, wanted), MOST_ZOOM);
  if (zoom > fitting)
    zoom_about (preview, event->x, event->y, zoom);
  else
    lat_preview_set_zoom (preview, 0);
  return TRUE;
}

static gboolean
on_key (GtkWidget *widget G_GNUC_UNUSED, GdkEventKey *event, LatPreview *preview)
{
  const gint across = (event->keyval == GDK_KEY_Right) - (event->keyval == GDK_KEY_Left),
             down = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);

  if (preview->zoom == 0 || (event->state & GDK_SHIFT_MASK))
    move_divider (preview, preview->divider + 0.05 * across);
  else
    pan (preview, across * KEY_PAN_PIXELS, down * KEY_PAN_PIXELS);
  return across || down;
}

static gboolean
on_leave (LatPreview *preview)
{
  preview->has_pointer = FALSE;
  gtk_widget_queue_draw (preview->area);
  return FALSE;
}

void
lat_preview_listen (LatPreview *preview)
{
  gtk_widget_set_can_focus (preview->area, TRUE);
  gtk_widget_add_events (preview->area, GDK_BUTTON_PRESS_MASK | GDK_BUTTON_RELEASE_MASK
                                            | GDK_POINTER_MOTION_MASK | GDK_SCROLL_MASK
                                            | GDK_KEY_PRESS_MASK | GDK_LEAVE_NOTIFY_MASK);
  g_signal_connect_swapped (preview->area, "leave-notify-event", G_CALLBACK (on_leave), preview);
  g_signal_connect (preview->area, "button-press-event", G_CALLBACK (on_button), preview);
  g_signal_connect (preview->area, "button-release-event", G_CALLBACK (on_button), preview);
  g_signal_connect (preview->area, "motion-notify-event", G_CALLBACK (on_motion), preview);
  g_signal_connect (preview->area, "scroll-event", G_CALLBACK (on_wheel), preview);
  g_signal_connect (preview->area, "key-press-event", G_CALLBACK (on_key), preview);
}
