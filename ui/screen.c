#include "screen.h"

#include "image/stream.h"

/* Kept with WIDGET.  NULL if none is needed.  */
static GimpColorTransform *
transform_for (GtkWidget *widget, const Babl *space)
{
  if (g_object_get_data (G_OBJECT (widget), "space") != space)
    {
      g_autoptr (GBytes) icc = lat_space_display_icc (space);
      GimpColorProfile *profile = gimp_color_profile_new_from_icc_profile (
          g_bytes_get_data (icc, NULL), g_bytes_get_size (icc), NULL);
      GimpColorConfig *config = gimp_get_color_configuration ();
      const Babl *bytes = babl_format ("R'G'B'A u8");

      g_object_set_data_full (G_OBJECT (widget), "transform",
                              lat_screen_transform (widget, config, profile, bytes),
                              g_object_unref);
      g_object_set_data (G_OBJECT (widget), "space", (gpointer) space);
      g_object_unref (config);
      g_object_unref (profile);
    }
  return g_object_get_data (G_OBJECT (widget), "transform");
}

GdkPixbuf *
lat_screen_pixbuf (GtkWidget *widget, const LatPicture *picture, gfloat gain)
{
  const LatSource *source = &picture->source;
  const Babl *bytes = babl_format ("R'G'B'A u8");
  GimpColorTransform *transform = transform_for (widget, source->space);
  GdkPixbuf *pixbuf = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, source->width, source->height);
  guint8 packed[4 * LAT_SPAN];
  LatSpan span;

  for (gint i = 0; i < LAT_SPAN; i++)
    span.alpha[i] = 1;
  for (gint y = 0; y < source->height; y++)
    for (gint x = 0; x < source->width; x += LAT_SPAN)
      {
        guint8 *out = gdk_pixbuf_get_pixels (pixbuf) + (gsize) y * gdk_pixbuf_get_rowstride (pixbuf)
                      + 4 * x;

        lat_source_read (source, &span, x, y, source->width);
        lat_span_scale (&span, gain);
        lat_span_pack (&span, LAT_PACK_U8, 4, transform ? packed : out);
        if (transform)
          gimp_color_transform_process_pixels (transform, bytes, packed, bytes, out, span.count);
      }
  return pixbuf;
}
