/* A small DNG writer that can give a file any tags.  */
#include "studio.h"

#include "image/colour.h"

#include <gio/gio.h>
#include <tiff.h>

#define BLACK 512
#define WHITE 16383
#define UNIT 1000000 /* the denominator of rationals */
#define SAMPLES_AT 8

static const gfloat neutral[] = { 0.5f, 1, 0.7f };

static gint
by_id (gconstpointer a, gconstpointer b)
{
  return ((const LatStudioTag *) a)->id - ((const LatStudioTag *) b)->id;
}

static const LatStudioTag *
find_tag (const LatStudioTag *tags, guint16 id)
{
  while (tags && tags->id && tags->id != id)
    tags++;
  return tags && tags->id ? tags : NULL;
}

static void
append_samples (GByteArray *file, const LatFrame *frame, gboolean floating)
{
  for (gint y = 0; y < frame->height; y++)
    for (gint x = 0; x < frame->width; x++)
      {
        const gint c = y % 2 + x % 2;
        const gfloat sample = lat_min (BLACK
                                           + (WHITE - BLACK) * frame->unit * neutral[c]
                                                 * lat_decode (lat_frame_at (frame, c, x, y)),
                                       WHITE);

        g_byte_array_append (
            file, floating ? (gconstpointer) &sample : &(guint16){ (guint16) (sample + 0.5f) },
            floating ? 4 : 2);
      }
}

/* LibRaw 0.20 knows floats only in this form.  */
static void
deflate_samples (GByteArray *file)
{
  g_autoptr (GZlibCompressor) zlib = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB, 1);
  const gsize size = file->len - SAMPLES_AT;
  g_autofree guint8 *samples = g_memdup2 (file->data + SAMPLES_AT, size);
  gsize written = 0;

  g_byte_array_set_size (file, SAMPLES_AT + 2 * size + 100);
  g_converter_convert (G_CONVERTER (zlib), samples, size, file->data + SAMPLES_AT,
                       file->len - SAMPLES_AT, G_CONVERTER_INPUT_AT_END, &(gsize){ 0 }, &written,
                       NULL);
  g_byte_array_set_size (file, SAMPLES_AT + written + written % 2);
}

/* The values that do not fit into their entries come first, and then the directory.  */
static void
append_directory (GByteArray *file, GArray *tags)
{
  static const guint sizes[]
      = { [TIFF_BYTE] = 1,     [TIFF_ASCII] = 1,     [TIFF_SHORT] = 2,    [TIFF_LONG] = 4,
          [TIFF_RATIONAL] = 8, [TIFF_UNDEFINED] = 1, [TIFF_SRATIONAL] = 8 };
  g_autoptr (GByteArray) entries = g_byte_array_new ();

  g_array_sort (tags, by_id);
  g_byte_array_append (entries, (gconstpointer) & (guint16){ (guint16) tags->len }, 2);
  for (guint k = 0; k < tags->len; k++)
    {
      const LatStudioTag *tag = &g_array_index (tags, LatStudioTag, k);
      const guint size = sizes[tag->type] * tag->count;
      guint32 value = size > 4 ? file->len : 0;

      if (size > 4)
        g_byte_array_append (g_byte_array_append (file, tag->values, size), (const guint8 *) "",
                             size % 2);
      else
        memcpy (&value, tag->values, size);
      g_byte_array_append (entries, (gconstpointer) tag, 8);
      g_byte_array_append (entries, (gconstpointer) &value, 4);
    }
  memcpy (file->data + 4, &file->len, 4);
  g_byte_array_append (file, entries->data, entries->len);
  g_byte_array_append (file, (gconstpointer) & (guint32){ 0 }, 4);
}

gboolean
lat_studio_save_dng (const LatFrame *frame, const gchar *path, const LatStudioTag *tags,
                     GError **error)
{
  const LatStudioTag *bits = find_tag (tags, TIFFTAG_BITSPERSAMPLE);
  const gboolean floating = bits && *(const guint16 *) bits->values == 32;
  g_autoptr (GByteArray) file = g_byte_array_append (
      g_byte_array_new (),
      (const guint8 *) (G_BYTE_ORDER == G_LITTLE_ENDIAN ? "II*\0...." : "MM\0*...."), SAMPLES_AT);
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (LatStudioTag));
  g_autoptr (GDateTime) taken = g_date_time_new_from_unix_utc ((gint64) frame->tags.taken);
  g_autofree gchar *clock = g_date_time_format (taken, "%Y:%m:%d %H:%M:%S");
  gint32 matrix[18], balance[6];

  append_samples (file, frame, floating);
  if (floating)
    deflate_samples (file);
  for (gsize k = 0; k < 9; k++)
    {
      matrix[2 * k] = (gint32) (UNIT * neutral[k / 3] * lat_xyz_to_srgb[k]);
      balance[k / 3 * 2] = (gint32) (UNIT * neutral[k / 3]);
      matrix[2 * k + 1] = balance[k / 3 * 2 + 1] = UNIT;
    }

  const LatStudioTag usual[] = {
    { TIFFTAG_SUBFILETYPE, TIFF_LONG, 1, &(guint32){ 0 } },
    { TIFFTAG_IMAGEWIDTH, TIFF_LONG, 1, &frame->width },
    { TIFFTAG_IMAGELENGTH, TIFF_LONG, 1, &frame->height },
    { TIFFTAG_BITSPERSAMPLE, TIFF_SHORT, 1, &(guint16){ 16 } },
    { TIFFTAG_COMPRESSION, TIFF_SHORT, 1,
      &(guint16){ floating ? COMPRESSION_ADOBE_DEFLATE : COMPRESSION_NONE } },
    { TIFFTAG_PHOTOMETRIC, TIFF_SHORT, 1, &(guint16){ PHOTOMETRIC_CFA } },
    { TIFFTAG_MAKE, TIFF_ASCII, 9, "Latitude" },
    { TIFFTAG_MODEL, TIFF_ASCII, 7, "Studio" },
    { TIFFTAG_STRIPOFFSETS, TIFF_LONG, 1, &(guint32){ SAMPLES_AT } },
    { TIFFTAG_SAMPLESPERPIXEL, TIFF_SHORT, 1, &(guint16){ 1 } },
    { TIFFTAG_ROWSPERSTRIP, TIFF_LONG, 1, &frame->height },
    { TIFFTAG_STRIPBYTECOUNTS, TIFF_LONG, 1, &(guint32){ file->len - SAMPLES_AT } },
    { TIFFTAG_CFAREPEATPATTERNDIM, TIFF_SHORT, 2, (guint16[]){ 2, 2 } },
    { TIFFTAG_CFAPATTERN, TIFF_BYTE, 4, "\0\1\1\2" },
    { EXIFTAG_EXPOSURETIME, TIFF_RATIONAL, 1,
      (guint32[]){ (guint32) (UNIT * frame->tags.seconds), UNIT } },
    { EXIFTAG_DATETIMEORIGINAL, TIFF_ASCII, 20, clock },
    { TIFFTAG_DNGVERSION, TIFF_BYTE, 4, "\1\4\0\0" },
    { TIFFTAG_BLACKLEVEL, TIFF_LONG, 1, &(guint32){ BLACK } },
    { TIFFTAG_WHITELEVEL, TIFF_LONG, 1, &(guint32){ WHITE } },
    { TIFFTAG_COLORMATRIX1, TIFF_SRATIONAL, 9, matrix },
    { TIFFTAG_ASSHOTNEUTRAL, TIFF_RATIONAL, 3, balance },
  };
  for (gsize k = 0; k < G_N_ELEMENTS (usual); k++)
    if (!find_tag (tags, usual[k].id))
      g_array_append_val (all, usual[k]);
  for (; tags && tags->id; tags++)
    g_array_append_val (all, *tags);
  append_directory (file, all);
  return g_file_set_contents_full (path, (const gchar *) file->data, file->len,
                                   G_FILE_SET_CONTENTS_NONE, 0666, error);
}
