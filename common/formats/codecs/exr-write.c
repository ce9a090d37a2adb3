/* Writes OpenEXR files in 32-bit floats.  They are labelled with their primaries, which GIMP's own
 * export omits.  */
#include "formats/codecs/codecs.h"

#include "formats/metadata/metadata.h"

#include <errno.h>
#include <openexr.h>

#define ROWS_A_CHUNK 16 /* of ZIP compression; it divides LAT_STRIP_ROWS */

static void
on_error (exr_const_context_t context G_GNUC_UNUSED, exr_result_t code G_GNUC_UNUSED,
          const char *message G_GNUC_UNUSED)
{
}

typedef struct
{
  exr_context_t context;
  LatDraft *draft;
  gint width, n_channels;
  gint cause; /* errno */
} Writer;

/* The library's own file handling would hide the cause of a failure.  */
static int64_t
write_bytes (exr_const_context_t context G_GNUC_UNUSED, void *data, const void *bytes,
             uint64_t count, uint64_t offset, exr_stream_error_func_ptr_t report G_GNUC_UNUSED)
{
  Writer *writer = data;

  if (fseeko (writer->draft->stream, (off_t) offset, SEEK_SET) == 0
      && fwrite (bytes, 1, count, writer->draft->stream) == count)
    return (int64_t) count;
  writer->cause = errno;
  return -1;
}

typedef exr_result_t (*Compressor) (exr_encode_pipeline_t *encoder);

/* Readers take a chunk of the raw size to be raw.  The library, up to 3.4.7 at least, stores zipped
 * data that happens to have exactly that size, and the rows then read as noise.  */
static exr_result_t
compress_or_keep_raw (exr_encode_pipeline_t *encoder)
{
  const Compressor *compress = encoder->encoding_user_data;
  const exr_result_t result = (*compress) (encoder);

  if (result == EXR_ERR_SUCCESS && encoder->compressed_bytes == encoder->packed_bytes)
    memmove (encoder->compressed_buffer, encoder->packed_buffer, encoder->packed_bytes);
  return result;
}

static gboolean
write_chunk (const Writer *writer, const gfloat *pixels, gint y)
{
  exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
  exr_chunk_info_t chunk;

  if (exr_write_scanline_chunk_info (writer->context, 0, y, &chunk)
      || exr_encoding_initialize (writer->context, 0, &chunk, &encoder))
    return FALSE;
  for (gint c = 0; c < encoder.channel_count; c++)
    {
      exr_coding_channel_info_t *channel = &encoder.channels[c];
      static const gchar order[] = "RGBA";

      channel->encode_from_ptr
          = (const uint8_t *) (pixels + (strchr (order, channel->channel_name[0]) - order));
      channel->user_pixel_stride = (gint32) sizeof (gfloat) * writer->n_channels;
      channel->user_line_stride = channel->user_pixel_stride * writer->width;
      channel->user_bytes_per_element = sizeof (gfloat);
      channel->user_data_type = EXR_PIXEL_FLOAT;
    }

  gboolean written = !exr_encoding_choose_default_routines (writer->context, 0, &encoder);
  Compressor compress = encoder.compress_fn;

  encoder.encoding_user_data = (void *) &compress;
  encoder.compress_fn = compress_or_keep_raw;
  written = written && !exr_encoding_run (writer->context, 0, &encoder);
  exr_encoding_destroy (writer->context, &encoder);
  return written;
}

static gboolean
write_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error)
{
  const Writer *writer = data;

  for (gint row = 0; row < n_rows; row += ROWS_A_CHUNK)
    if (!write_chunk (writer, (gfloat *) pixels + (gsize) row * writer->width * writer->n_channels,
                      y + row))
      return lat_fail_write (error, writer->draft->path, g_strerror (writer->cause));
  return TRUE;
}

/* OpenEXR's standard attributes, by which a lens can be corrected later.  */
static gboolean
describe_camera (exr_context_t context, gint part, const gchar *tags_from)
{
  static const gchar *const texts[][2] = { { "cameraMake", "Make" },
                                           { "cameraModel", "Model" },
                                           { "cameraSerialNumber", "BodySerialNumber" },
                                           { "lensMake", "LensMake" },
                                           { "lensModel", "LensModel" },
                                           { "owner", "Copyright" },
                                           { "comments", "ImageDescription" },
                                           { "capDate", "DateTimeOriginal" } };
  static const gchar *const numbers[][2] = { { "nominalFocalLength", "FocalLength" },
                                             { "aperture", "FNumber" },
                                             { "expTime", "ExposureTime" },
                                             { "isoSpeed", "ISOSpeedRatings" },
                                             { "focus", "SubjectDistance" } };
  g_autoptr (LatMetadata) metadata = lat_metadata_open (tags_from);
  gboolean failed = FALSE;

  for (gsize i = 0; metadata && i < G_N_ELEMENTS (texts); i++)
    {
      g_autofree gchar *text = lat_metadata_text (metadata, texts[i][1]);

      failed |= text && *text && exr_attr_set_string (context, part, texts[i][0], text);
    }
  for (gsize i = 0; metadata && i < G_N_ELEMENTS (numbers); i++)
    {
      const gdouble number = lat_metadata_number (metadata, numbers[i][1]);

      failed |= number > 0 && exr_attr_set_float (context, part, numbers[i][0], (gfloat) number);
    }
  return !failed;
}

static gboolean
write_header (const Writer *writer, const LatSource *source, const LatExport *how)
{
  static const gchar *const names[] = { "R", "G", "B", "A" };
  gfloat xy[8];
  gint part;

  lat_space_chromaticities (source->space, xy);
  if (exr_add_part (writer->context, NULL, EXR_STORAGE_SCANLINE, &part)
      || exr_initialize_required_attr_simple (writer->context, part, source->width, source->height,
                                              EXR_COMPRESSION_ZIP))
    return FALSE;
  for (gint c = 0; c < (source->has_alpha ? 4 : 3); c++)
    if (exr_add_channel (writer->context, part, names[c], EXR_PIXEL_FLOAT,
                         EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1))
      return FALSE;
  /* Unlabelled means sRGB's primaries, and spares GIMP's users a question about a profile.  */
  if (!lat_space_same_primaries (source->space, lat_srgb ())
      && exr_attr_set_chromaticities (
          writer->context, part, "chromaticities",
          &(exr_attr_chromaticities_t){ xy[0], xy[1], xy[2], xy[3], xy[4], xy[5], xy[6], xy[7] }))
    return FALSE;
  if ((how->provenance.tags_from
       && !describe_camera (writer->context, part, how->provenance.tags_from))
      || (how->mark && exr_attr_set_string (writer->context, part, LAT_HEADER_MARK, how->mark)))
    return FALSE;
  return !exr_write_header (writer->context);
}

gboolean
lat_exr_write (const LatSource *source, LatDraft *draft, const LatExport *how,
               const LatProgress *progress, GError **error)
{
  Writer writer = { NULL, draft, source->width, source->has_alpha ? 4 : 3, EIO };
  exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;

  setup.error_handler_fn = on_error;
  setup.write_fn = write_bytes;
  setup.user_data = &writer;

  const gboolean started
      = !exr_start_write (&writer.context, draft->draft_path, EXR_WRITE_FILE_DIRECTLY, &setup)
        && write_header (&writer, source, how);
  const gboolean streamed = started
                            && lat_stream (source, LAT_PACK_FLOAT, source->has_alpha, write_strip,
                                           &writer, progress, error);
  const gboolean finished = !exr_finish (&writer.context);
  if (!started || (streamed && !finished))
    return lat_fail_write (error, draft->path, g_strerror (writer.cause));
  return streamed;
}
