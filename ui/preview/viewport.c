#include "preview/viewport.h"

#include "preview/charts.h"

#define TINT_OPACITY 0.6f
#define FULL_TINT_STOPS 0.5f

const LatRendition *
lat_viewport_rendition (const LatViewport *viewport)
{
  return viewport->alternative ? &viewport->analysis->alternative : &viewport->analysis->after;
}

static LatPicture *
render_view (const LatViewport *viewport, const LatView *view)
{
  const gdouble scale = fmin (viewport->scale, 1);

  return lat_view_zoom (view, &viewport->part, MAX ((gint) round (viewport->part.width * scale), 1),
                        MAX ((gint) round (viewport->part.height * scale), 1), NULL);
}

void
lat_viewport_render (LatViewport *viewport)
{
  viewport->after = render_view (viewport, &lat_viewport_rendition (viewport)->view);
  viewport->before
      = viewport->with_before ? render_view (viewport, &viewport->analysis->before.view) : NULL;
  if (viewport->overlay_kind < LAT_N_OVERLAYS
      && viewport->analysis->find_overlay[viewport->overlay_kind])
    viewport->overlay
        = viewport->analysis->find_overlay[viewport->overlay_kind](viewport->analysis);
}

void
lat_viewport_clear (LatViewport *viewport)
{
  g_clear_pointer (&viewport->analysis, lat_analysis_unref);
  g_clear_pointer (&viewport->before, lat_picture_unref);
  g_clear_pointer (&viewport->after, lat_picture_unref);
  g_clear_pointer (&viewport->overlay, lat_plane_free);
}

void
lat_stops_colour (gfloat stops, gfloat rgb[3])
{
  static const gfloat by_stop[3][7] = { { 0, 0, 0.2f, 1, 1, 1, 0.6f },
                                        { 0.5f, 0.6f, 0.9f, 0.8f, 0.2f, 0, 0 },
                                        { 1, 1, 0.2f, 0, 0, 0.6f, 1 } };

  for (gint c = 0; c < 3; c++)
    rgb[c] = lat_lookup (by_stop[c], G_N_ELEMENTS (by_stop[c]), stops);
}

static void
mark_clipping (GdkPixbuf *pixbuf)
{
  for (gint y = 0; y < gdk_pixbuf_get_height (pixbuf); y++)
    for (gint x = 0; x < gdk_pixbuf_get_width (pixbuf); x++)
      {
        guint8 *pixel = gdk_pixbuf_get_pixels (pixbuf)
                        + (gsize) y * gdk_pixbuf_get_rowstride (pixbuf) + 4 * x;
        const gfloat brightest = lat_max3 (pixel[0], pixel[1], pixel[2]);

        if (brightest < LAT_BLACK_WARNING)
          memcpy (pixel, (guint8[]){ 0, 80, 255 }, 3);
        else if (brightest > LAT_WHITE_WARNING)
          memcpy (pixel, (guint8[]){ 255, 0, 0 }, 3);
      }
}

static void
tint_by_plane (const LatViewport *viewport, GdkPixbuf *pixbuf)
{
  const LatPlane *overlay = viewport->overlay;
  const LatSource *full = viewport->analysis->after.view.full;
  const gint width = gdk_pixbuf_get_width (pixbuf), height = gdk_pixbuf_get_height (pixbuf);
  const gfloat per_x = (gfloat) overlay->width / (gfloat) full->width,
               per_y = (gfloat) overlay->height / (gfloat) full->height,
               zoom = (gfloat) viewport->part.width / (gfloat) width;
  gfloat tint[] = { 1, 0, 0.63f };

  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      {
        guint8 *pixel = gdk_pixbuf_get_pixels (pixbuf)
                        + (gsize) y * gdk_pixbuf_get_rowstride (pixbuf) + 4 * x;
        gfloat share = lat_plane_sample (
            overlay, ((gfloat) viewport->part.x + ((gfloat) x + 0.5f) * zoom) * per_x - 0.5f,
            ((gfloat) viewport->part.y + ((gfloat) y + 0.5f) * zoom) * per_y - 0.5f);

        if (viewport->overlay_kind == LAT_OVERLAY_GAINS)
          {
            lat_stops_colour (share, tint);
            share = lat_min (share / FULL_TINT_STOPS, 1);
          }
        for (gint c = 0; c < 3; c++)
          pixel[c] = (guint8) lat_mix (pixel[c], 255 * tint[c], TINT_OPACITY * share);
      }
}

void
lat_viewport_tint (const LatViewport *viewport, GdkPixbuf *pixbuf)
{
  if (viewport->overlay_kind == LAT_OVERLAY_CLIPPING)
    mark_clipping (pixbuf);
  else if (viewport->overlay)
    tint_by_plane (viewport, pixbuf);
}
