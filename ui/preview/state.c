#include "preview/state.h"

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

/* The scale at which the picture fits the widget.  Only a rough stand-in is ever enlarged.  */
gdouble
lat_preview_fitting_scale (const LatPreview *preview)
{
  const GtkAllocation room = room_on_screen (preview);
  const LatSource *full = preview->analysis->after.view.full;

  return fmin (fmin ((gdouble) room.width / full->width, (gdouble) room.height / full->height),
               preview->analysis->rough ? HUGE_VAL : lat_density (preview->area));
}

void
lat_preview_request (LatPreview *preview)
{
  const GtkAllocation room = room_on_screen (preview);

  if (!preview->analysis || room.width < LAT_LEAST_PREVIEW_WIDTH)
    return;

  const LatSource *full = preview->analysis->after.view.full;
  const gdouble scale = preview->zoom > 0 ? preview->zoom : lat_preview_fitting_scale (preview);
  const gint width = MIN ((gint) ceil (room.width / scale), full->width),
             height = MIN ((gint) ceil (room.height / scale), full->height);
  LatOverlay overlay = 0;

  while (overlay < LAT_N_OVERLAYS && !lat_is_on (preview->overlays[overlay]))
    overlay++;

  const LatViewport viewport
      = { .analysis = lat_analysis_ref (preview->analysis),
          .part = { place (&preview->centre_x, width, full->width),
                    place (&preview->centre_y, height, full->height), width, height },
          .scale = scale,
          .with_before = lat_is_on (preview->split),
          .overlay_kind = overlay,
          .alternative = lat_is_on (preview->alternative) };
  lat_worker_submit (preview->worker, g_memdup2 (&viewport, sizeof viewport));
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

cairo_rectangle_t
lat_preview_area (const LatPreview *preview)
{
  const gdouble scale = preview->shown.scale / lat_density (preview->area),
                width = round (preview->shown.part.width * scale),
                height = round (preview->shown.part.height * scale);
  GtkAllocation room;

  gtk_widget_get_allocation (preview->area, &room);
  return (cairo_rectangle_t){ floor ((room.width - width) / 2), floor ((room.height - height) / 2),
                              width, height };
}
