/* 8-bit PNG out, through libpng.  */
#include "formats/codecs.h"

#include "base/limits.h"

#include <errno.h>
#include <png.h>

gboolean
lat_png_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  if (size < 24)
    return lat_fail_read (error, path, _ ("it is cut short"));

  const guint32 width = png_get_uint_32 (data + 16), height = png_get_uint_32 (data + 20);
  if (!lat_check_size (path, width, height, error))
    return FALSE;
  *header = (LatHeader){ LAT_FORMAT_PNG, (gint) width, (gint) height, FALSE, NULL };

  /* GIMP would load half a file and fill in the rest.  */
  for (gsize chunk = 8; chunk + 8 <= size; chunk += 12 + (gsize) png_get_uint_32 (data + chunk))
    if (memcmp (data + chunk + 4, "IEND", 4) == 0)
      return TRUE;
  return lat_fail_read (error, path, _ ("it is cut short"));
}

typedef struct
{
  png_structp png;
  png_infop info;
  const LatSource *source;
  LatDraft *draft;
  GBytes *icc;
} Writer;

static void
on_error (png_structp png, png_const_charp message G_GNUC_UNUSED)
{
  png_longjmp (png, 1);
}

static void
on_warning (png_structp png G_GNUC_UNUSED, png_const_charp message G_GNUC_UNUSED)
{
}

static void
write_header (const Writer *writer)
{
  png_init_io (writer->png, writer->draft->stream);
  png_set_compression_level (writer->png, 3);
  png_set_IHDR (writer->png, writer->info, writer->source->width, writer->source->height, 8,
                writer->source->has_alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_set_iCCP (writer->png, writer->info, "icc", PNG_COMPRESSION_TYPE_BASE,
                g_bytes_get_data (writer->icc, NULL), g_bytes_get_size (writer->icc));
  png_write_info (writer->png, writer->info);
}

static gboolean
write_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error)
{
  const Writer *writer = data;

  if (setjmp (png_jmpbuf (writer->png)))
    return lat_fail_write (error, writer->draft->path, g_strerror (errno));
  if (y == 0)
    write_header (writer);
  for (gint row = 0; row < n_rows; row++)
    png_write_row (writer->png,
                   (guint8 *) pixels + row * png_get_rowbytes (writer->png, writer->info));
  if (y + n_rows == writer->source->height)
    png_write_end (writer->png, NULL);
  return TRUE;
}

gboolean
lat_png_write (const LatSource *source, LatDraft *draft, const LatExport *how G_GNUC_UNUSED,
               const LatProgress *progress, GError **error)
{
  g_autoptr (GBytes) icc = lat_space_display_icc (source->space);
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  Writer writer = { png, png_create_info_struct (png), source, draft, icc };
  const gboolean written = writer.info ? lat_stream (source, LAT_PACK_U8, source->has_alpha,
                                                     write_strip, &writer, progress, error)
                                       : lat_fail_write (error, draft->path, g_strerror (ENOMEM));

  png_destroy_write_struct (&writer.png, &writer.info);
  return written;
}
