#include "formats/jpeg.h"

#include "base/limits.h"
#include "formats/codecs.h"

#include <errno.h>
#include <jpeglib.h>
#include <jerror.h>
#include <setjmp.h>

#define ICC_MARKER (JPEG_APP0 + 2)

typedef struct
{
  struct jpeg_error_mgr manager;
  jmp_buf escape;
  gboolean ended;
} Trap;

static void
on_error (j_common_ptr codec)
{
  longjmp (((Trap *) codec->err)->escape, 1);
}

/* To libjpeg, lost pixels are only a warning; it would fill them with grey.  */
static void
on_message (j_common_ptr codec, int level)
{
  const gint code = codec->err->msg_code;
  Trap *trap = (Trap *) codec->err;

  /* The end of the file is no loss until pixels are wanted from beyond it.  */
  trap->ended |= code == JWRN_JPEG_EOF;
  if (level < 0
      && (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
    on_error (codec);
}

static struct jpeg_error_mgr *
set_trap (Trap *trap)
{
  jpeg_std_error (&trap->manager);
  trap->manager.error_exit = on_error;
  trap->manager.emit_message = on_message;
  return &trap->manager;
}

typedef struct
{
  struct jpeg_decompress_struct codec;
  Trap trap;
  const gchar *path;
  LatFrame *frame;
} Reader;

static gboolean
fail_reading (Reader *reader, GError **error)
{
  gchar cause[JMSG_LENGTH_MAX];

  reader->trap.manager.format_message ((j_common_ptr) &reader->codec, cause);
  return lat_fail_read (error, reader->path, reader->trap.ended ? _ ("it is cut short") : cause);
}

static gboolean
start_reading (Reader *reader, GBytes *bytes, GError **error)
{
  reader->codec.err = set_trap (&reader->trap);
  if (setjmp (reader->trap.escape))
    return fail_reading (reader, error);
  jpeg_create_decompress (&reader->codec);
  jpeg_mem_src (&reader->codec, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  jpeg_save_markers (&reader->codec, ICC_MARKER, 0xffff);
  jpeg_read_header (&reader->codec, TRUE);
  if (reader->codec.num_components == 4)
    return lat_fail_read (error, reader->path, _ ("it is CMYK; convert it to RGB first"));
  return lat_check_size (reader->path, reader->codec.image_width, reader->codec.image_height,
                         error);
}

gboolean
lat_jpeg_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  Reader reader = { .path = path };
  const gboolean read = start_reading (&reader, bytes, error);

  *header = (LatHeader){ LAT_FORMAT_JPEG,
                         (gint) reader.codec.image_width,
                         (gint) reader.codec.image_height,
                         FALSE,
                         NULL,
                         0 };
  jpeg_destroy_decompress (&reader.codec);
  return read;
}

/* NULL for a broken profile.  */
static const Babl *
read_space (Reader *reader, const LatTags *tags)
{
  guint8 *icc = NULL;
  guint size = 0;

  if (!tags)
    return lat_srgb ();
  if (!jpeg_read_icc_profile (&reader->codec, &icc, &size))
    return tags->adobe_rgb ? babl_space ("Adobish") : lat_srgb ();

  const Babl *space = lat_space_from_icc (icc, size);
  free (icc);
  return space;
}

/* Fills RECODED with each code's place on the sRGB curve; FALSE if that changes none.  */
static gboolean
needs_recoding (const Babl *space, guint16 recoded[256])
{
  gboolean differs = FALSE;
  gfloat light[256];

  lat_space_decode_ramp (space, light, 256);
  for (gint code = 0; code < 256; code++)
    {
      recoded[code] = (guint16) lroundf (65535 * lat_encode (lat_clamp (light[code], 0, 1)));
      differs |= ABS (recoded[code] - 257 * code) > 128;
    }
  return differs;
}

LAT_VECTORISED static void
store_row (LatFrame *frame, gsize start, const guint8 *restrict pixels, const guint16 *recoded)
{
  const gint width = frame->width;

  if (frame->depth == LAT_U16)
    {
      for (gint c = 0; c < 3; c++)
        for (gint x = 0; x < width; x++)
          ((guint16 *) frame->codes[c])[start + x] = recoded[pixels[3 * x + c]];
      return;
    }

  guint8 *restrict r = (guint8 *) frame->codes[0] + start,
                   *restrict g = (guint8 *) frame->codes[1] + start,
                   *restrict b = (guint8 *) frame->codes[2] + start;
  for (gint x = 0; x < width; x++)
    {
      r[x] = pixels[3 * x];
      g[x] = pixels[3 * x + 1];
      b[x] = pixels[3 * x + 2];
    }
}

/* A file in several scans can end cleanly between two of them.  */
static gboolean
lacks_scans (struct jpeg_decompress_struct *codec)
{
  gboolean lacking = FALSE;

  for (gint c = 0; c < codec->num_components; c++)
    {
      lacking |= !codec->comp_info[c].quant_table;
      for (gint k = 0; codec->coef_bits && k < DCTSIZE2; k++)
        lacking |= codec->coef_bits[c][k] != 0;
    }
  return lacking;
}

static gboolean
read_pixels (Reader *reader, const LatTags *tags, gint reduction, GError **error)
{
  struct jpeg_decompress_struct *codec = &reader->codec;
  guint16 recoded[256];

  if (setjmp (reader->trap.escape))
    return fail_reading (reader, error);

  const Babl *space = read_space (reader, tags);
  const gboolean recode = space && needs_recoding (space, recoded);
  codec->out_color_space = JCS_RGB;
  codec->scale_denom = reduction;
  jpeg_start_decompress (codec);
  if (reader->trap.ended && lacks_scans (codec))
    return fail_reading (reader, error);
  reader->frame = lat_frame_new (reader->path, (gint) codec->output_width,
                                 (gint) codec->output_height, recode ? LAT_U16 : LAT_U8, error);
  if (!reader->frame)
    return FALSE;
  reader->frame->quantum = 1 / 255.0f;
  reader->frame->broken_profile = !space;
  if (space && codec->num_components == 3)
    reader->frame->space = space;

  JSAMPARRAY row
      = codec->mem->alloc_sarray ((j_common_ptr) codec, JPOOL_IMAGE, 3 * codec->output_width, 1);
  for (gsize y = 0; y < codec->output_height; y++)
    {
      jpeg_read_scanlines (codec, row, 1);
      store_row (reader->frame, y * codec->output_width, row[0], recoded);
    }
  return TRUE;
}

LatFrame *
lat_jpeg_load (const gchar *path, const LatTags *tags, gint reduction, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);

  return bytes ? lat_jpeg_decode (bytes, path, tags, reduction, error) : NULL;
}

LatFrame *
lat_jpeg_decode (GBytes *bytes, const gchar *name, const LatTags *tags, gint reduction,
                 GError **error)
{
  Reader reader = { .path = name };

  if (!start_reading (&reader, bytes, error) || !read_pixels (&reader, tags, reduction, error))
    g_clear_pointer (&reader.frame, lat_frame_unref);
  jpeg_destroy_decompress (&reader.codec);
  return reader.frame;
}

typedef struct
{
  struct jpeg_compress_struct codec;
  Trap trap;
  const LatSource *source;
  LatDraft *draft;
  gint quality;
  GBytes *icc;
} Writer;

static void
start_writing (Writer *writer)
{
  struct jpeg_compress_struct *codec = &writer->codec;

  jpeg_create_compress (codec);
  jpeg_stdio_dest (codec, writer->draft->stream);
  codec->image_width = writer->source->width;
  codec->image_height = writer->source->height;
  codec->input_components = 3;
  codec->in_color_space = JCS_RGB;
  jpeg_set_defaults (codec);
  jpeg_set_quality (codec, writer->quality, TRUE);
  if (writer->quality >= 90) /* full colour resolution, as GIMP gives it there */
    codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
  jpeg_start_compress (codec, TRUE);
  jpeg_write_icc_profile (codec, g_bytes_get_data (writer->icc, NULL),
                          g_bytes_get_size (writer->icc));
}

static gboolean
fail_writing (Writer *writer, GError **error)
{
  const gchar *system_cause = g_strerror (errno);
  gchar cause[JMSG_LENGTH_MAX];

  writer->trap.manager.format_message ((j_common_ptr) &writer->codec, cause);
  return lat_fail_write (error, writer->draft->path,
                         writer->trap.manager.msg_code == JERR_FILE_WRITE ? system_cause : cause);
}

static gboolean
write_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error)
{
  Writer *writer = data;

  if (setjmp (writer->trap.escape))
    return fail_writing (writer, error);
  if (y == 0)
    start_writing (writer);
  for (gint row = 0; row < n_rows; row++)
    jpeg_write_scanlines (
        &writer->codec, &(JSAMPROW){ (guint8 *) pixels + (gsize) 3 * row * writer->source->width },
        1);
  if (y + n_rows == writer->source->height)
    jpeg_finish_compress (&writer->codec);
  return TRUE;
}

gboolean
lat_jpeg_write (const LatSource *source, LatDraft *draft, const LatExport *how,
                const LatProgress *progress, GError **error)
{
  g_autoptr (GBytes) icc = lat_space_display_icc (source->space);
  Writer writer = { .source = source, .draft = draft, .quality = how->quality, .icc = icc };

  writer.codec.err = set_trap (&writer.trap);

  const gboolean written
      = lat_stream (source, LAT_PACK_U8, FALSE, write_strip, &writer, progress, error);
  jpeg_destroy_compress (&writer.codec);
  return written;
}

typedef struct
{
  struct jpeg_compress_struct codec;
  Trap trap;
  guint8 *bytes;
  unsigned long size;
} Encoder;

static gboolean
encode_grey (Encoder *encoder, const LatPlane *plane, gfloat scale, gint quality)
{
  struct jpeg_compress_struct *codec = &encoder->codec;

  codec->err = set_trap (&encoder->trap);
  if (setjmp (encoder->trap.escape))
    return FALSE;
  jpeg_create_compress (codec);
  jpeg_mem_dest (codec, &encoder->bytes, &encoder->size);
  codec->image_width = plane->width;
  codec->image_height = plane->height;
  codec->input_components = 1;
  codec->in_color_space = JCS_GRAYSCALE;
  jpeg_set_defaults (codec);
  jpeg_set_quality (codec, quality, TRUE);
  jpeg_start_compress (codec, TRUE);

  JSAMPARRAY row = codec->mem->alloc_sarray ((j_common_ptr) codec, JPOOL_IMAGE, plane->width, 1);
  for (gint y = 0; y < plane->height; y++)
    {
      const gfloat *restrict values = lat_plane_row (plane, y);
      guint8 *restrict codes = row[0];

      for (gint x = 0, width = plane->width; x < width; x++)
        codes[x] = (guint8) lat_clamp (values[x] * scale + 0.5f, 0, 255);
      jpeg_write_scanlines (codec, row, 1);
    }
  jpeg_finish_compress (codec);
  return TRUE;
}

GBytes *
lat_jpeg_encode_grey (const LatPlane *plane, gfloat scale, gint quality)
{
  Encoder encoder = { .bytes = NULL };
  const gboolean encoded = encode_grey (&encoder, plane, scale, quality);

  jpeg_destroy_compress (&encoder.codec);
  return encoded ? g_bytes_new_with_free_func (encoder.bytes, encoder.size, free, encoder.bytes)
                 : NULL;
}
