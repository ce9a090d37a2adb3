#include "sight.h"

#define TINT_OPACITY 0.6f
#define FULL_TINT_STOPS 0.5f

const LatAspect *
lat_sight_aspect (const LatSight *sight)
{
  return sight->alternative ? &sight->outcome->alternative : &sight->outcome->after;
}

static LatPicture *
render_view (const LatSight *sight, const LatView *view)
{
  const gdouble scale = fmin (sight->scale, 1);

  return lat_view_zoom (view, &sight->part, MAX ((gint) round (sight->part.width * scale), 1),
                        MAX ((gint) round (sight->part.height * scale), 1), NULL);
}

void
lat_sight_render (LatSight *sight)
{
  sight->after = render_view (sight, &lat_sight_aspect (sight)->view);
  sight->before = sight->with_before ? render_view (sight, &sight->outcome->before.view) : NULL;
  sight->overlay = sight->with_overlay ? sight->outcome->find_overlay (sight->outcome) : NULL;
}

void
lat_sight_clear (LatSight *sight)
{
  g_clear_pointer (&sight->outcome, lat_outcome_unref);
  g_clear_pointer (&sight->before, lat_picture_unref);
  g_clear_pointer (&sight->after, lat_picture_unref);
  g_clear_pointer (&sight->overlay, lat_plane_free);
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

void
lat_sight_tint (const LatSight *sight, GdkPixbuf *pixbuf)
{
  const LatPlane *overlay = sight->overlay;
  const LatSource *full = sight->outcome->after.view.full;
  const gint width = gdk_pixbuf_get_width (pixbuf), height = gdk_pixbuf_get_height (pixbuf);
  const gfloat per_x = (gfloat) overlay->width / (gfloat) full->width,
               per_y = (gfloat) overlay->height / (gfloat) full->height,
               zoom = (gfloat) sight->part.width / (gfloat) width;
  gfloat tint[] = { 1, 0, 0.63f };

  for (gint y = 0; y < height; y++)
    for (gint x = 0; x < width; x++)
      {
        guint8 *pixel = gdk_pixbuf_get_pixels (pixbuf)
                        + (gsize) y * gdk_pixbuf_get_rowstride (pixbuf) + 4 * x;
        gfloat share = lat_plane_sample (
            overlay, ((gfloat) sight->part.x + ((gfloat) x + 0.5f) * zoom) * per_x - 0.5f,
            ((gfloat) sight->part.y + ((gfloat) y + 0.5f) * zoom) * per_y - 0.5f);

        if (sight->outcome->overlay_stops > 0)
          {
            lat_stops_colour (share, tint);
            share = lat_min (share / FULL_TINT_STOPS, 1);
          }
        for (gint c = 0; c < 3; c++)
          pixel[c] = (guint8) lat_mix (pixel[c], 255 * tint[c], TINT_OPACITY * share);
      }
}
