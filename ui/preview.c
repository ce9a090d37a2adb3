#include "preview-private.h"

#include "screen.h"

#define LEAST_WIDTH 480
#define LEAST_HEIGHT 220

static void
free_sight (gpointer sight)
{
  lat_sight_clear (sight);
  g_free (sight);
}

static void
render (gpointer sight, const LatProgress *progress G_GNUC_UNUSED)
{
  lat_sight_render (sight);
}

static void
repaint (LatPreview *preview)
{
  const LatSight *sight = &preview->shown;
  const gfloat gain
      = preview->exposure ? (gfloat) exp2 (gtk_adjustment_get_value (preview->exposure)) : 1;

  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  if (sight->before)
    preview->before = lat_screen_pixbuf (preview->area, sight->before, gain);
  if (sight->after)
    preview->after = lat_screen_pixbuf (preview->area, sight->after,
                                        lat_sight_aspect (sight)->is_hdr ? gain : 1);
  if (sight->after && sight->overlay)
    lat_sight_tint (sight, preview->after);
  gtk_widget_queue_draw (preview->area);
}

static void
on_rendered (gpointer owner, gpointer job)
{
  LatPreview *preview = owner;

  if (!preview->outcome)
    return;
  lat_sight_clear (&preview->shown);
  preview->shown = *(LatSight *) job;
  *(LatSight *) job = (LatSight){ 0 };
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

static GtkAllocation
room_on_screen (const LatPreview *preview)
{
  GtkAllocation room;

  gtk_widget_get_allocation (preview->area, &room);
  room.width *= lat_density (preview->area);
  room.height *= lat_density (preview->area);
  return room;
}

/* A rough picture stands in for a large one, so it alone may be enlarged.  */
gdouble
lat_preview_fitting_scale (const LatPreview *preview)
{
  const GtkAllocation room = room_on_screen (preview);
  const LatSource *full = preview->outcome->after.view.full;

  return fmin (fmin ((gdouble) room.width / full->width, (gdouble) room.height / full->height),
               preview->outcome->rough ? HUGE_VAL : lat_density (preview->area));
}

void
lat_preview_request (LatPreview *preview)
{
  const GtkAllocation room = room_on_screen (preview);

  if (!preview->outcome || room.width < LEAST_WIDTH)
    return;

  const LatSource *full = preview->outcome->after.view.full;
  const gdouble scale = preview->zoom > 0 ? preview->zoom : lat_preview_fitting_scale (preview);
  const gint width = MIN ((gint) ceil (room.width / scale), full->width),
             height = MIN ((gint) ceil (room.height / scale), full->height);
  const LatSight sight
      = { .outcome = lat_outcome_ref (preview->outcome),
          .part = { place (&preview->centre_x, width, full->width),
                    place (&preview->centre_y, height, full->height), width, height },
          .scale = scale,
          .with_before = lat_is_on (preview->split),
          .with_overlay = lat_is_on (preview->overlay),
          .alternative = lat_is_on (preview->alternative) };
  lat_worker_submit (preview->worker, g_memdup2 (&sight, sizeof sight));
}

void
lat_preview_set_zoom (LatPreview *preview, gdouble zoom)
{
  preview->zoom = zoom;
  preview->setting_zoom = TRUE;
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (preview->fit), zoom == 0);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (preview->actual), zoom == 1);
  preview->setting_zoom = FALSE;
  lat_preview_request (preview);
}

static void
on_fit (LatPreview *preview)
{
  if (!preview->setting_zoom)
    lat_preview_set_zoom (preview, 0);
}

static void
on_actual (LatPreview *preview)
{
  if (!preview->setting_zoom)
    lat_preview_set_zoom (preview, 1);
}

static void
on_destroy (LatPreview *preview)
{
  lat_worker_close (preview->worker);
  lat_sight_clear (&preview->shown);
  g_clear_pointer (&preview->outcome, lat_outcome_unref);
  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  g_free (preview);
}

static GtkWidget *
add_toggle (LatPreview *preview, GtkWidget *bar, const gchar *label, gboolean on,
            const gchar *tooltip, void (*changed) (LatPreview *))
{
  return label ? lat_toggle (bar,
                             g_object_new (GTK_TYPE_TOGGLE_BUTTON, "label", label, "use-underline",
                                           TRUE, "active", on, NULL),
                             tooltip, G_CALLBACK (changed), preview)
               : NULL;
}

static GtkWidget *
make_bar (LatPreview *preview, const LatPreviewButtons *buttons)
{
  GtkWidget *bar = lat_row (4);

  preview->fit = add_toggle (preview, bar, _ ("F_it"), TRUE, _ ("Show the whole picture"), on_fit);
  preview->actual
      = add_toggle (preview, bar, "_100%", FALSE,
                    _ ("Show every pixel; drag to move, and turn the wheel to zoom"), on_actual);
  preview->split = add_toggle (preview, bar, _ ("Sp_lit"), FALSE,
                               _ ("Compare before and after; drag the line"), lat_preview_request);
  preview->alternative
      = add_toggle (preview, bar, buttons->alternative, buttons->alternative_at_first,
                    _ ("Changes only the preview"), lat_preview_request);
  preview->overlay = add_toggle (preview, bar, buttons->overlay, buttons->overlay_at_first,
                                 _ ("Changes only the preview"), lat_preview_request);
  if (!buttons->has_exposure)
    return bar;
  preview->exposure = GTK_ADJUSTMENT (gtk_adjustment_new (0, -12, 12, 0.5, 1, 0));

  GtkWidget *scale = lat_scale (preview->exposure);
  gtk_scale_set_value_pos (GTK_SCALE (scale), GTK_POS_RIGHT);
  lat_labelled_row (
      lat_fill (bar, lat_column (0)), _ ("_View:"), scale,
      _ ("Stops by which HDR pixels are shown brighter or darker. The result does not change."));
  g_signal_connect_swapped (preview->exposure, "value-changed", G_CALLBACK (repaint), preview);
  return bar;
}

/* GTK allocates again at every small change in the window.  */
static void
on_allocate (GtkWidget *area, const GtkAllocation *room, LatPreview *preview)
{
  gpointer size = GINT_TO_POINTER (room->width << 16 | room->height);

  if (g_object_get_data (G_OBJECT (area), "size") != size)
    lat_preview_request (preview);
  g_object_set_data (G_OBJECT (area), "size", size);
}

LatPreview *
lat_preview_new (const LatPreviewButtons *buttons)
{
  static const LatWork work = { render, on_rendered, free_sight };
  LatPreview *preview = g_new (LatPreview, 1);

  *preview = (LatPreview){ .box = lat_column (6),
                           .area = lat_canvas (lat_preview_draw, preview),
                           .worker = lat_worker_new (&work, preview),
                           .centre_x = 0.5,
                           .centre_y = 0.5,
                           .divider = 0.5 };
  gtk_widget_set_size_request (preview->area, LEAST_WIDTH, LEAST_HEIGHT);
  lat_preview_listen (preview);
  g_signal_connect (preview->area, "size-allocate", G_CALLBACK (on_allocate), preview);
  g_object_set_data_full (G_OBJECT (preview->box), "preview", preview, (GDestroyNotify) on_destroy);
  lat_fill (preview->box, preview->area);
  lat_pack (preview->box, make_bar (preview, buttons));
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
    lat_preview_request (preview);
  else
    {
      lat_sight_clear (&preview->shown);
      repaint (preview);
    }
}

void
lat_preview_set_painter (LatPreview *preview, const LatPainter *painter)
{
  preview->painter = painter;
  gtk_widget_queue_draw (preview->area);
}
