/* Reads PNG files, and writes 8-bit ones, through libpng.  */
#include "formats/codecs/codecs.h"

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
  *header = (LatHeader){ LAT_FORMAT_PNG, (gint) width, (gint) height, FALSE, NULL, 0 };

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

typedef struct
{
  png_structp png;
  png_infop info;
  LatRaster *raster;
  guint8 *rows;
} Reader;

/* PNG, third edition, 11.3.2: cICP outranks iCCP, which outranks sRGB, and that cHRM and gAMA.  */
static void
read_colour (const Reader *reader, LatLayout *layout)
{
  png_unknown_chunkp unknown;
  png_bytep icc;
  png_uint_32 size;
  gdouble gamma, xy[8];

  if (png_get_unknown_chunks (reader->png, reader->info, &unknown) > 0 && unknown->size == 4)
    layout->cicp = (LatCicp){ unknown->data[0], unknown->data[1], !unknown->data[3] };
  else if (png_get_iCCP (reader->png, reader->info, &(png_charp){ NULL }, &(gint){ 0 }, &icc,
                         &size))
    {
      layout->icc = icc;
      layout->icc_size = size;
    }
  else if (!png_get_valid (reader->png, reader->info, PNG_INFO_sRGB))
    {
      /* Many programs write a gamma of 1 / 2.2 and mean sRGB.  */
      if (png_get_gAMA (reader->png, reader->info, &gamma) && fabs (gamma - 1 / 2.2) > 0.02)
        layout->gamma = (gfloat) CLAMP (1 / gamma, 0.2, 5);
      if (png_get_cHRM (reader->png, reader->info, xy + 6, xy + 7, xy, xy + 1, xy + 2, xy + 3,
                        xy + 4, xy + 5))
        {
          gfloat rounded[8];

          for (gint k = 0; k < 8; k++)
            rounded[k] = (gfloat) xy[k];
          layout->space = lat_space_from_chromaticities (rounded);
        }
    }
}

static LatLayout
read_layout (const Reader *reader)
{
  const gint n_channels = png_get_channels (reader->png, reader->info),
             bits = png_get_bit_depth (reader->png, reader->info);
  LatLayout layout = { .width = (gint) png_get_image_width (reader->png, reader->info),
                       .height = (gint) png_get_image_height (reader->png, reader->info),
                       .n_colours = n_channels < 3 ? 1 : 3,
                       .has_alpha = n_channels % 2 == 0,
                       .sample = bits == 8 ? LAT_SAMPLE_U8 : LAT_SAMPLE_U16,
                       .bits = bits };

  read_colour (reader, &layout);
  return layout;
}

static gboolean
read_pixels (Reader *reader, FILE *stream, const gchar *path, GError **error)
{
  if (setjmp (png_jmpbuf (reader->png)))
    return lat_fail_read (error, path, _ ("its pixels are damaged"));
  png_init_io (reader->png, stream);
  /* Older versions of libpng do not know this chunk, so all are told to hand it over as it is.  */
  png_set_keep_unknown_chunks (reader->png, PNG_HANDLE_CHUNK_ALWAYS, (png_const_bytep) "cICP", 1);
  png_read_info (reader->png, reader->info);
  png_set_expand (reader->png);
  if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
    png_set_swap (reader->png);

  const gint n_passes = png_set_interlace_handling (reader->png);
  png_read_update_info (reader->png, reader->info);

  const LatLayout layout = read_layout (reader);
  const gsize row_bytes = png_get_rowbytes (reader->png, reader->info),
              n_channels = layout.n_colours + layout.has_alpha;
  if (!lat_check_size (path, layout.width, layout.height, error))
    return FALSE;
  reader->raster = lat_raster_new (&layout, error);
  reader->rows = reader->raster
                     ? lat_try_alloc (row_bytes * (n_passes > 1 ? layout.height : 1), error)
                     : NULL;
  for (gint pass = 1; reader->rows && pass <= n_passes; pass++)
    for (gint y = 0; y < layout.height; y++)
      {
        guint8 *row = reader->rows + (n_passes > 1 ? y * row_bytes : 0);

        png_read_row (reader->png, row, NULL);
        for (gsize c = 0; pass == n_passes && c < n_channels; c++)
          lat_raster_store (reader->raster, (gint) c, 0, y, layout.width, row + c * layout.bits / 8,
                            n_channels);
      }
  return reader->rows != NULL;
}

LatPicture *
lat_png_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_autoptr (FILE) stream = lat_file_open (path, NULL, error);

  if (!stream)
    return NULL;

  png_structp png = png_create_read_struct (PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  Reader reader = { png, png_create_info_struct (png), NULL, NULL };
  LatPicture *picture = read_pixels (&reader, stream, path, error)
                            ? lat_raster_finish (reader.raster, storage)
                            : NULL;

  png_destroy_read_struct (&reader.png, &reader.info, NULL);
  g_clear_pointer (&reader.raster, lat_raster_free);
  g_free (reader.rows);
  return picture;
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
lat_png_write (const LatSource *source, LatDraft *draft, const LatExport *how,
               const LatProgress *progress, GError **error)
{
  g_autoptr (GBytes) icc = lat_export_profile (source, how);
  png_structp png = png_create_write_struct (PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
  Writer writer = { png, png_create_info_struct (png), source, draft, icc };
  const gboolean written = writer.info ? lat_stream (source, LAT_PACK_U8, source->has_alpha,
                                                     write_strip, &writer, progress, error)
                                       : lat_fail_write (error, draft->path, g_strerror (ENOMEM));

  png_destroy_write_struct (&writer.png, &writer.info);
  return written;
}
