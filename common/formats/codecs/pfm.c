/* Portable float maps.  They cannot name their primaries, so they are given sRGB's, with
 * negative values for wider colours.  */
#include "formats/codecs/codecs.h"

#include "base/limits.h"

#include <errno.h>

#define LONGEST_HEADER 120

LatPicture *
lat_pfm_parse (GBytes *bytes, const gchar *name, LatHeader *header, GError **error)
{
  gsize size;
  const gchar *data = g_bytes_get_data (bytes, &size);
  g_autofree gchar *text = g_strndup (size > 2 ? data : "PF", MIN (MAX (size, 2), LONGEST_HEADER));
  gchar *at = text + MIN (strlen (text), 2);
  const gint64 width = g_ascii_strtoll (at, &at, 10), height = g_ascii_strtoll (at, &at, 10);
  const gdouble scale = g_ascii_strtod (at, &at);
  const gsize start = at - text + 1, n_channels = text[0] && text[1] == 'F' ? 3 : 1;

  if (width <= 0 || height <= 0 || !isnormal (scale) || !g_ascii_isspace (*at))
    {
      lat_fail_read (error, name, _ ("its header is damaged"));
      return NULL;
    }
  if (!lat_check_size (name, width, height, error))
    return NULL;
  if (size - start < sizeof (gfloat) * n_channels * width * height)
    {
      lat_fail_read (error, name, _ ("it is cut short"));
      return NULL;
    }
  if (header)
    {
      *header = (LatHeader){ LAT_FORMAT_PFM, (gint) width, (gint) height, TRUE, NULL, 0 };
      return NULL;
    }

  LatPicture *picture = lat_picture_new ((gint) width, (gint) height, FALSE, lat_srgb (), error);
  for (gsize i = 0; picture && i < (gsize) (3 * width * height); i++)
    {
      const gsize pixel = i / 3;
      guint32 bits;

      memcpy (&bits, data + start + sizeof bits * (pixel * n_channels + i % n_channels),
              sizeof bits);
      lat_plane_row (picture->rgb[i % 3], (gint) (height - 1 - pixel / width))[pixel % width]
          = (LatBits){ .bits
                       = (gint32) (scale < 0 ? GUINT32_FROM_LE (bits) : GUINT32_FROM_BE (bits)) }
                .real;
    }
  if (picture)
    lat_picture_sanitise (picture);
  return picture;
}

typedef struct
{
  LatDraft *draft;
  gsize header_bytes, row_bytes;
  gint height;
} Writer;

/* The file runs from the bottom row up.  */
static gboolean
write_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error)
{
  const Writer *writer = data;

  if (fseeko (writer->draft->stream,
              (off_t) (writer->header_bytes + writer->row_bytes * (writer->height - y - n_rows)),
              SEEK_SET)
      != 0)
    return lat_fail_write (error, writer->draft->path, g_strerror (errno));
  while (n_rows-- > 0)
    if (!lat_draft_write (writer->draft, (guint8 *) pixels + n_rows * writer->row_bytes,
                          writer->row_bytes, error))
      return FALSE;
  return TRUE;
}

gboolean
lat_pfm_write (const LatSource *source, LatDraft *draft, const LatExport *how G_GNUC_UNUSED,
               const LatProgress *progress, GError **error)
{
  g_autofree gchar *header = g_strdup_printf ("PF\n%d %d\n%s1.0\n", source->width, source->height,
                                              G_BYTE_ORDER == G_LITTLE_ENDIAN ? "-" : "");
  const LatConverted srgb = lat_converted (source, lat_srgb ());
  Writer writer = { draft, strlen (header), 3 * sizeof (gfloat) * source->width, source->height };

  return lat_draft_write (draft, header, writer.header_bytes, error)
         && lat_stream (&srgb.source, LAT_PACK_FLOAT, FALSE, write_strip, &writer, progress, error);
}
