#include "widgets/screen.h"

#include "image/stream.h"
#include "base/parallel.h"

/* The colour transform for WIDGET's monitor, cached on the widget; or NULL if none is needed.  */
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

typedef struct
{
  const LatSource *source;
  gfloat gain;
  guint8 *pixels;
  gsize stride;
} Packing;

static void
pack_row (gpointer data, gint y)
{
  const Packing *job = data;
  LatSpan span;

  for (gint i = 0; i < LAT_SPAN; i++)
    span.alpha[i] = 1;
  for (gint x = 0; x < job->source->width; x += LAT_SPAN)
    {
      lat_source_read (job->source, &span, x, y, job->source->width);
      lat_span_scale (&span, job->gain);
      lat_span_pack (&span, LAT_PACK_U8, 4, job->pixels + y * job->stride + 4 * x);
    }
}

GdkPixbuf *
lat_screen_pixbuf (GtkWidget *widget, const LatPicture *picture, gfloat gain)
{
  const LatSource *source = &picture->source;
  const Babl *bytes = babl_format ("R'G'B'A u8");
  GimpColorTransform *transform = transform_for (widget, source->space);
  GdkPixbuf *pixbuf = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, source->width, source->height);
  Packing job = { source, gain, gdk_pixbuf_get_pixels (pixbuf), gdk_pixbuf_get_rowstride (pixbuf) };

  lat_parallel_for (source->height, source->width, pack_row, &job);
  for (gint y = 0; transform && y < source->height; y++)
    {
      g_autofree guint8 *packed
          = g_memdup2 (job.pixels + y * job.stride, (gsize) 4 * source->width);

      gimp_color_transform_process_pixels (transform, bytes, packed, bytes,
                                           job.pixels + y * job.stride, source->width);
    }
  return pixbuf;
}
