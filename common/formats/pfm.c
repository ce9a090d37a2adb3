/* Portable float maps.  They cannot name their primaries, so they are given sRGB's, with
 * negative values for wider colours.  */
#include "formats/codecs.h"

#include <errno.h>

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
