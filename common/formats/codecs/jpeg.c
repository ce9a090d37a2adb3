/* Reads JPEG files.  */
#include "base/limits.h"
#include "formats/codecs/codecs.h"
#include "formats/codecs/jpeg-trap.h"
#include "formats/codecs/jpeg.h"

#define ICC_MARKER (JPEG_APP0 + 2)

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
  if (reader->trap.manager.msg_code == JERR_OUT_OF_MEMORY)
    return lat_fail_memory (error, reader->path);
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

/* Fills LIGHT with what each code stands for.  Returns the primaries, or NULL for a broken profile.
 */
static const Babl *
read_space (Reader *reader, const LatTags *tags, gfloat light[256])
{
  guint8 *icc = NULL;
  guint size = 0;
  const Babl *space = tags && tags->adobe_rgb ? babl_space ("Adobish") : lat_srgb ();

  if (tags)
    jpeg_read_icc_profile (&reader->codec, &icc, &size);

  const LatCicp cicp = lat_cicp_in_icc (icc, size);
  if (icc)
    space = cicp.transfer ? lat_cicp_space (&cicp) : lat_space_from_icc (icc, size);
  free (icc);
  if (space && !cicp.transfer && space != lat_srgb ())
    lat_space_decode_ramp (space, light, 256);
  else
    for (gint code = 0; code < 256; code++)
      light[code] = lat_cicp_decode (&cicp, (gfloat) code / 255);
  return space;
}

/* Fills RECODED with each code's place on the sRGB curve; FALSE if that changes none.  */
static gboolean
needs_recoding (const gfloat light[256], gfloat unit, guint16 recoded[256])
{
  gboolean differs = FALSE;

  for (gint code = 0; code < 256; code++)
    {
      recoded[code] = (guint16) lroundf (65535 * lat_encode (lat_clamp (light[code] / unit, 0, 1)));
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

/* Whether a progressive file ended between two scans, which libjpeg does not report as an
 * error.  */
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
  gfloat light[256];

  if (setjmp (reader->trap.escape))
    return fail_reading (reader, error);

  const Babl *space = read_space (reader, tags, light);
  const gfloat unit = light[255] > 1.01f ? light[255] : 1;
  const gboolean recode = needs_recoding (light, unit, recoded);
  codec->out_color_space = JCS_RGB;
  codec->scale_denom = reduction;
  jpeg_start_decompress (codec);
  if (reader->trap.ended && lacks_scans (codec))
    return fail_reading (reader, error);
  reader->frame = lat_frame_new (reader->path, (gint) codec->output_width,
                                 (gint) codec->output_height, recode ? LAT_U16 : LAT_U8, error);
  if (!reader->frame)
    return FALSE;
  reader->frame->unit = unit;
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
