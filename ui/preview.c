#include "preview.h"

#include "screen.h"
#include "worker.h"

#include <gdk/gdkkeysyms.h>
#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define LEAST_WIDTH 520
#define LEAST_HEIGHT 320
#define GRAB_PIXELS 10
#define KEY_STEP 80

/* What is on show: PART of the picture, at the size of its pictures.  */
typedef struct
{
  LatOutcome *outcome;
  GdkRectangle part;
  gint width, height;
  gboolean fit, with_before, removed;
  LatPicture *before, *after;
} Sight;

struct LatPreview
{
  GtkWidget *box, *area, *fit, *actual, *split, *extra;
  GtkAdjustment *exposure;
  LatExtraView extra_view;
  gboolean result_is_hdr;
  LatWorker *worker;
  LatOutcome *outcome;
  const gchar *hint;
  gdouble centre_x, centre_y, divider; /* as shares of the picture, and of what is on show */
  gdouble drag_x, drag_y;
  gboolean dragging_divider;
  Sight shown;
  GdkPixbuf *before, *after;
};

static gboolean
is_on (GtkWidget *button)
{
  return button && gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (button));
}

static void
clear_sight (Sight *sight)
{
  g_clear_pointer (&sight->outcome, lat_outcome_unref);
  g_clear_pointer (&sight->before, lat_picture_unref);
  g_clear_pointer (&sight->after, lat_picture_unref);
}

static void
free_sight (gpointer sight)
{
  clear_sight (sight);
  g_free (sight);
}

static LatPicture *
render_view (const Sight *sight, const LatView *view)
{
  return sight->fit ? lat_view_fit (view, sight->width, sight->height, NULL)
                    : lat_view_crop (view, sight->part.x, sight->part.y, sight->width,
                                     sight->height, NULL);
}

static void
render (gpointer data, const LatProgress *progress G_GNUC_UNUSED)
{
  Sight *sight = data;
  LatView after = sight->outcome->after;

  after.removed = sight->removed;
  sight->after = render_view (sight, &after);
  sight->before = sight->with_before ? render_view (sight, &sight->outcome->before) : NULL;
}

static void
tint_overlay (GdkPixbuf *pixbuf, const Sight *sight)
{
  static const gfloat tint[] = { 255, 0, 160 };
  const LatPlane *overlay = sight->outcome->overlay;
  const gfloat per_x = (gfloat) overlay->width / (gfloat) sight->outcome->after.full->width,
               per_y = (gfloat) overlay->height / (gfloat) sight->outcome->after.full->height;
  const gfloat zoom = (gfloat) sight->part.width / (gfloat) sight->width;

  for (gint y = 0; y < sight->height; y++)
    for (gint x = 0; x < sight->width; x++)
      {
        guint8 *pixel = gdk_pixbuf_get_pixels (pixbuf)
                        + (gsize) y * gdk_pixbuf_get_rowstride (pixbuf) + 4 * x;
        const gfloat share = lat_plane_sample (
            overlay, ((gfloat) sight->part.x + ((gfloat) x + 0.5f) * zoom) * per_x - 0.5f,
            ((gfloat) sight->part.y + ((gfloat) y + 0.5f) * zoom) * per_y - 0.5f);

        for (gint c = 0; c < 3; c++)
          pixel[c] = (guint8) lat_mix (pixel[c], tint[c], 0.6f * share);
      }
}

static void
repaint (LatPreview *preview)
{
  const Sight *sight = &preview->shown;
  const gfloat gain = (gfloat) exp2 (gtk_adjustment_get_value (preview->exposure));

  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  if (sight->before)
    preview->before = lat_screen_pixbuf (preview->area, sight->before, gain);
  if (sight->after)
    preview->after
        = lat_screen_pixbuf (preview->area, sight->after, preview->result_is_hdr ? gain : 1);
  if (sight->after && preview->extra_view == LAT_EXTRA_OVERLAY && is_on (preview->extra))
    tint_overlay (preview->after, sight);
  gtk_widget_queue_draw (preview->area);
}

static void
on_rendered (gpointer owner, gpointer job)
{
  LatPreview *preview = owner;

  if (!preview->outcome)
    return;
  clear_sight (&preview->shown);
  preview->shown = *(Sight *) job;
  *(Sight *) job = (Sight){ 0 };
  repaint (preview);
}

/* Places LENGTH pixels of TOTAL about CENTRE, which is moved to keep them inside.  */
static gint
place (gdouble *centre, gint length, gint total)
{
  const gint start = CLAMP ((gint) round (*centre * total - length / 2.0), 0, total - length);

  *centre = (start + length / 2.0) / total;
  return start;
}

static void
request (LatPreview *preview)
{
  GtkAllocation room;

  gtk_widget_get_allocation (preview->area, &room);
  if (!preview->outcome || room.width < 2)
    return;

  const LatSource *full = preview->outcome->after.full;
  const gdouble scale
      = fmin (fmin ((gdouble) room.width / full->width, (gdouble) room.height / full->height), 1);
  Sight *sight = g_new0 (Sight, 1);
  sight->outcome = lat_outcome_ref (preview->outcome);
  sight->fit = is_on (preview->fit) && scale < 1;
  sight->with_before = is_on (preview->split);
  sight->removed = preview->extra_view == LAT_EXTRA_REMOVED && is_on (preview->extra);
  sight->width = sight->fit ? MAX ((gint) (full->width * scale), 1) : MIN (room.width, full->width);
  sight->height
      = sight->fit ? MAX ((gint) (full->height * scale), 1) : MIN (room.height, full->height);
  sight->part = (GdkRectangle){ 0, 0, full->width, full->height };
  if (!sight->fit)
    sight->part = (GdkRectangle){ place (&preview->centre_x, sight->width, full->width),
                                  place (&preview->centre_y, sight->height, full->height),
                                  sight->width, sight->height };
  lat_worker_submit (preview->worker, sight);
}

/* Where the picture lies in the widget.  */
static GdkRectangle
picture_area (const LatPreview *preview)
{
  GtkAllocation room;

  gtk_widget_get_allocation (preview->area, &room);
  return (GdkRectangle){ (room.width - preview->shown.width) / 2,
                         (room.height - preview->shown.height) / 2, preview->shown.width,
                         preview->shown.height };
}

static gdouble
divider_x (const LatPreview *preview)
{
  const GdkRectangle area = picture_area (preview);

  return area.x + round (preview->divider * area.width);
}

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
draw_side (cairo_t *cr, const GdkPixbuf *pixbuf, const GdkRectangle *area, gdouble width)
{
  cairo_pattern_t *checks = gimp_cairo_checkerboard_create (cr, GIMP_CHECK_SIZE_SM, NULL, NULL);

  cairo_rectangle (cr, area->x, area->y, width, area->height);
  cairo_set_source (cr, checks);
  cairo_fill_preserve (cr);
  gdk_cairo_set_source_pixbuf (cr, pixbuf, area->x, area->y);
  cairo_fill (cr);
  cairo_pattern_destroy (checks);
}

static gboolean
on_expose (GtkWidget *widget, GdkEventExpose *event, LatPreview *preview)
{
  const GdkRectangle area = picture_area (preview);
  const gdouble x = divider_x (preview);
  cairo_t *cr = gdk_cairo_create (event->window);

  cairo_set_source_rgb (cr, 0.16, 0.16, 0.16);
  cairo_paint (cr);
  if (preview->after)
    draw_side (cr, preview->after, &area, area.width);
  else if (preview->hint)
    draw_label (widget, cr, preview->hint, area.x + area.width / 2.0,
                area.y + area.height / 2.0 - 10, 0.5);
  if (preview->after && preview->before)
    {
      draw_side (cr, preview->before, &area, x - area.x);
      draw_label (widget, cr, _ ("Before"), x - GRAB_PIXELS, area.y + 8, 1);
      draw_label (widget, cr, _ ("After"), x + GRAB_PIXELS, area.y + 8, 0);
      cairo_rectangle (cr, x - 1, area.y, 2, area.height);
      cairo_new_sub_path (cr);
      cairo_arc (cr, x, area.y + area.height / 2.0, 7, 0, 2 * G_PI);
      cairo_fill (cr);
    }
  if (gtk_widget_has_focus (widget))
    gtk_paint_focus (gtk_widget_get_style (widget), event->window, GTK_STATE_NORMAL, NULL, widget,
                     NULL, 0, 0, -1, -1);
  cairo_destroy (cr);
  return TRUE;
}

static void
pan (LatPreview *preview, gdouble dx, gdouble dy)
{
  if (!preview->outcome || is_on (preview->fit))
    return;
  preview->centre_x += dx / preview->outcome->after.full->width;
  preview->centre_y += dy / preview->outcome->after.full->height;
  request (preview);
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
  return preview->before && fabs (x - divider_x (preview)) < GRAB_PIXELS;
}

static gboolean
on_press (GtkWidget *widget, GdkEventButton *event, LatPreview *preview)
{
  const GdkRectangle area = picture_area (preview);

  gtk_widget_grab_focus (widget);
  preview->drag_x = event->x;
  preview->drag_y = event->y;
  preview->dragging_divider = is_on_divider (preview, event->x);
  if (event->type == GDK_2BUTTON_PRESS && preview->after)
    {
      if (is_on (preview->fit))
        {
          preview->centre_x = (event->x - area.x) / area.width;
          preview->centre_y = (event->y - area.y) / area.height;
        }
      gtk_button_clicked (GTK_BUTTON (is_on (preview->fit) ? preview->actual : preview->fit));
    }
  return TRUE;
}

static gboolean
on_motion (GtkWidget *widget, GdkEventMotion *event, LatPreview *preview)
{
  const GdkRectangle area = picture_area (preview);

  if (!(event->state & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK)))
    {
      const GdkCursorType plain = is_on (preview->fit) ? GDK_LEFT_PTR : GDK_FLEUR;
      GdkCursor *cursor
          = gdk_cursor_new (is_on_divider (preview, event->x) ? GDK_SB_H_DOUBLE_ARROW : plain);

      gdk_window_set_cursor (gtk_widget_get_window (widget), cursor);
      gdk_cursor_unref (cursor);
    }
  else if (preview->dragging_divider)
    move_divider (preview, (event->x - area.x) / area.width);
  else
    pan (preview, preview->drag_x - event->x, preview->drag_y - event->y);
  preview->drag_x = event->x;
  preview->drag_y = event->y;
  return TRUE;
}

static gboolean
on_key (GtkWidget *widget G_GNUC_UNUSED, GdkEventKey *event, LatPreview *preview)
{
  const gint across = (event->keyval == GDK_KEY_Right) - (event->keyval == GDK_KEY_Left),
             down = (event->keyval == GDK_KEY_Down) - (event->keyval == GDK_KEY_Up);

  if (is_on (preview->fit) || (event->state & GDK_SHIFT_MASK))
    move_divider (preview, preview->divider + 0.05 * across);
  else
    pan (preview, across * KEY_STEP, down * KEY_STEP);
  return across || down;
}

static void
on_extra (LatPreview *preview)
{
  (preview->extra_view == LAT_EXTRA_OVERLAY ? repaint : request) (preview);
}

static void
on_destroy (LatPreview *preview)
{
  lat_worker_close (preview->worker);
  clear_sight (&preview->shown);
  g_clear_pointer (&preview->outcome, lat_outcome_unref);
  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  g_free (preview);
}

static GtkWidget *
add_toggle (LatPreview *preview, GtkWidget *bar, GtkWidget *button, const gchar *tooltip,
            void (*changed) (LatPreview *))
{
  gtk_toggle_button_set_mode (GTK_TOGGLE_BUTTON (button), FALSE);
  gimp_help_set_help_data (button, tooltip, NULL);
  gtk_box_pack_start (GTK_BOX (bar), button, FALSE, FALSE, 0);
  g_signal_connect_swapped (button, "toggled", G_CALLBACK (changed), preview);
  return button;
}

static GtkWidget *
make_bar (LatPreview *preview, const gchar *extra_label)
{
  GtkWidget *bar = gtk_hbox_new (FALSE, 4), *label = gtk_label_new_with_mnemonic (_ ("_View:"));

  preview->fit = add_toggle (preview, bar, gtk_radio_button_new_with_mnemonic (NULL, _ ("F_it")),
                             _ ("Show the whole picture"), request);
  preview->actual = add_toggle (
      preview, bar,
      gtk_radio_button_new_with_mnemonic_from_widget (GTK_RADIO_BUTTON (preview->fit), "_100%"),
      _ ("Show every pixel; drag to move, or double-click a place"), request);
  preview->split = add_toggle (preview, bar, gtk_toggle_button_new_with_mnemonic (_ ("Sp_lit")),
                               _ ("Compare before and after; drag the line"), request);
  if (extra_label)
    preview->extra = add_toggle (preview, bar, gtk_toggle_button_new_with_mnemonic (extra_label),
                                 _ ("Changes only the preview"), on_extra);

  preview->exposure = GTK_ADJUSTMENT (gtk_adjustment_new (0, -12, 12, 0.5, 1, 0));
  GtkWidget *scale = gtk_hscale_new (preview->exposure);
  gtk_scale_set_value_pos (GTK_SCALE (scale), GTK_POS_RIGHT);
  gtk_label_set_mnemonic_widget (GTK_LABEL (label), scale);
  gimp_help_set_help_data (
      scale,
      _ ("Stops by which HDR pixels are shown brighter or darker. The result does not change."),
      NULL);
  gtk_box_pack_start (GTK_BOX (bar), label, FALSE, FALSE, 6);
  gtk_box_pack_start (GTK_BOX (bar), scale, TRUE, TRUE, 0);
  g_signal_connect_swapped (preview->exposure, "value-changed", G_CALLBACK (repaint), preview);
  return bar;
}

LatPreview *
lat_preview_new (gboolean result_is_hdr, LatExtraView extra, const gchar *extra_label)
{
  static const LatWork work = { render, on_rendered, free_sight };
  LatPreview *preview = g_new (LatPreview, 1);

  *preview = (LatPreview){ .box = gtk_vbox_new (FALSE, 6),
                           .area = gtk_drawing_area_new (),
                           .extra_view = extra,
                           .result_is_hdr = result_is_hdr,
                           .worker = lat_worker_new (&work, preview),
                           .centre_x = 0.5,
                           .centre_y = 0.5,
                           .divider = 0.5 };
  gtk_widget_set_size_request (preview->area, LEAST_WIDTH, LEAST_HEIGHT);
  gtk_widget_set_can_focus (preview->area, TRUE);
  gtk_widget_add_events (preview->area,
                         GDK_BUTTON_PRESS_MASK | GDK_POINTER_MOTION_MASK | GDK_KEY_PRESS_MASK);
  g_signal_connect (preview->area, "expose-event", G_CALLBACK (on_expose), preview);
  g_signal_connect (preview->area, "button-press-event", G_CALLBACK (on_press), preview);
  g_signal_connect (preview->area, "motion-notify-event", G_CALLBACK (on_motion), preview);
  g_signal_connect (preview->area, "key-press-event", G_CALLBACK (on_key), preview);
  g_signal_connect_swapped (preview->area, "size-allocate", G_CALLBACK (request), preview);
  g_object_set_data_full (G_OBJECT (preview->box), "preview", preview, (GDestroyNotify) on_destroy);
  gtk_box_pack_start (GTK_BOX (preview->box), preview->area, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (preview->box), make_bar (preview, extra_label), FALSE, FALSE, 0);
  return preview;
}

GtkWidget *
lat_preview_widget (const LatPreview *preview)
{
  return preview->box;
}

void
lat_preview_show (LatPreview *preview, LatOutcome *outcome, const gchar *hint)
{
  g_clear_pointer (&preview->outcome, lat_outcome_unref);
  preview->outcome = outcome ? lat_outcome_ref (outcome) : NULL;
  preview->hint = hint;
  if (outcome)
    request (preview);
  else
    {
      clear_sight (&preview->shown);
      repaint (preview);
    }
}
