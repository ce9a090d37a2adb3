#include "preview/preview.h"

#include "preview/draw.h"
#include "preview/input.h"

#include "widgets/screen.h"

#define LEAST_HEIGHT 220

static void
free_viewport (gpointer viewport)
{
  lat_viewport_clear (viewport);
  g_free (viewport);
}

static void
render (gpointer viewport, const LatProgress *progress G_GNUC_UNUSED)
{
  lat_viewport_render (viewport);
}

static void
repaint (LatPreview *preview)
{
  const LatViewport *viewport = &preview->shown;
  const gfloat gain
      = preview->exposure ? (gfloat) exp2 (gtk_adjustment_get_value (preview->exposure)) : 1;

  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  if (viewport->before)
    preview->before = lat_screen_pixbuf (preview->area, viewport->before, gain);
  if (viewport->after)
    preview->after = lat_screen_pixbuf (preview->area, viewport->after,
                                        lat_viewport_rendition (viewport)->is_hdr ? gain : 1);
  if (viewport->after)
    lat_viewport_tint (viewport, preview->after);
  if (preview->exposure_row)
    gtk_widget_set_sensitive (
        preview->exposure_row,
        viewport->before || (viewport->after && lat_viewport_rendition (viewport)->is_hdr));
  gtk_widget_queue_draw (preview->area);
}

static void
on_rendered (gpointer owner, gpointer job)
{
  LatPreview *preview = owner;

  if (!preview->analysis)
    return;
  lat_viewport_clear (&preview->shown);
  preview->shown = *(LatViewport *) job;
  *(LatViewport *) job = (LatViewport){ 0 };
  repaint (preview);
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
  lat_viewport_clear (&preview->shown);
  g_clear_pointer (&preview->analysis, lat_analysis_unref);
  g_clear_object (&preview->before);
  g_clear_object (&preview->after);
  g_clear_object (&preview->stand_in);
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

/* One overlay shows at a time.  */
static void
on_overlay (GtkWidget *button, LatPreview *preview)
{
  for (gint k = 0; k < LAT_N_OVERLAYS && lat_is_on (button); k++)
    if (preview->overlays[k] && preview->overlays[k] != button)
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (preview->overlays[k]), FALSE);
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
  preview->overlays[LAT_OVERLAY_AREA] = add_toggle (
      preview, bar, buttons->area, FALSE, _ ("Changes only the preview"), lat_preview_request);
  preview->overlays[LAT_OVERLAY_GAINS] = add_toggle (
      preview, bar, buttons->has_gains ? _ ("Show HDR _gain") : NULL, buttons->gains_at_first,
      _ ("Colours what is brighter than white on an HDR screen, by its stops"),
      lat_preview_request);
  preview->overlays[LAT_OVERLAY_CLIPPING] = add_toggle (
      preview, bar, buttons->has_clipping ? _ ("Show clipping") : NULL, FALSE,
      _ ("Marks burnt-out places in red, and black ones in blue"), lat_preview_request);
  for (gint k = 0; k < LAT_N_OVERLAYS; k++)
    if (preview->overlays[k])
      g_signal_connect (preview->overlays[k], "toggled", G_CALLBACK (on_overlay), preview);
  if (!buttons->has_exposure)
    return bar;
  preview->exposure = GTK_ADJUSTMENT (gtk_adjustment_new (0, -12, 12, 0.5, 1, 0));

  GtkWidget *scale = lat_scale (preview->exposure);
  gtk_scale_set_value_pos (GTK_SCALE (scale), GTK_POS_RIGHT);
  preview->exposure_row
      = lat_labelled_row (lat_fill (bar, lat_column (0)), _ ("_View at"), scale,
                          _ ("Stops by which light that is not tone mapped is shown brighter or "
                             "darker, as on the left of Split. The result does not change."));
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
  static const LatWork work = { render, on_rendered, free_viewport };
  LatPreview *preview = g_new (LatPreview, 1);

  *preview = (LatPreview){ .box = lat_column (4),
                           .area = lat_canvas (lat_preview_draw, preview),
                           .worker = lat_worker_new (&work, preview),
                           .centre_x = 0.5,
                           .centre_y = 0.5,
                           .divider = 0.5 };
  gtk_widget_set_size_request (preview->area, LAT_LEAST_PREVIEW_WIDTH, LEAST_HEIGHT);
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
lat_preview_show (LatPreview *preview, LatAnalysis *analysis, const gchar *hint)
{
  g_clear_pointer (&preview->analysis, lat_analysis_unref);
  preview->analysis = analysis ? lat_analysis_ref (analysis) : NULL;
  preview->hint = hint;
  if (!analysis)
    g_clear_object (&preview->stand_in);
  if (analysis)
    lat_preview_request (preview);
  else
    {
      lat_viewport_clear (&preview->shown);
      repaint (preview);
    }
}

void
lat_preview_stand_in (LatPreview *preview, const LatPicture *picture)
{
  g_clear_object (&preview->stand_in);
  preview->stand_in = lat_screen_pixbuf (preview->area, picture, 1);
  gtk_widget_queue_draw (preview->area);
}

static void
on_tool (GtkWidget *button, LatPreview *preview)
{
  const LatPainter *painter = g_object_get_data (G_OBJECT (button), "painter");
  const gboolean on = lat_is_on (button);

  if (on)
    lat_preview_drop_tool (preview);
  preview->tool = on ? button : NULL;
  preview->painter = on ? painter : NULL;
  if (painter->switched)
    painter->switched (painter->data, on);
  gtk_widget_queue_draw (preview->area);
}

GtkWidget *
lat_preview_add_tool (LatPreview *preview, GtkWidget *box, const gchar *label, const gchar *tooltip,
                      LatPainter painter)
{
  GtkWidget *button = lat_pack (box, gtk_toggle_button_new_with_mnemonic (label));

  gimp_help_set_help_data (button, tooltip, NULL);
  g_object_set_data_full (G_OBJECT (button), "painter", g_memdup2 (&painter, sizeof painter),
                          g_free);
  g_signal_connect (button, "toggled", G_CALLBACK (on_tool), preview);
  return button;
}

void
lat_preview_drop_tool (LatPreview *preview)
{
  if (preview->tool)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (preview->tool), FALSE);
}
