/* Writes JPEG files on all cores.  Each band of rows is encoded as a separate JPEG, with a restart
 * marker after every row of blocks.  All bands use the same tables, so their scans can be joined
 * with one more restart marker between them.  */
#include "base/parallel.h"
#include "formats/codecs/codecs.h"
#include "formats/codecs/jpeg-trap.h"
#include "formats/codecs/jpeg.h"
#include "formats/metadata/metadata.h"
#include "gain-map/container.h"

#include <errno.h>

/* Restart markers count to 8, and a row of blocks is 8 or 16 pixels high.  */
#define BAND_ROWS 128
#define BANDS_A_THREAD 4
#define LAST_RESTART "\xff\xd7"
#define END_OF_IMAGE "\xff\xd9"
#define FULL_COLOUR_QUALITY 90 /* from here on, chroma is not subsampled, as in GIMP */

typedef struct
{
  const LatSource *source;
  gint quality;
  gboolean full_colour;
  GBytes *icc;  /* or NULL */
  gfloat scale; /* from the source's values to codes; or 0 for the sRGB curve */
} Format;

typedef struct
{
  const Format *format;
  gint top, height;
  guint8 *bytes; /* NULL if it failed */
  unsigned long size;
} Band;

LAT_VECTORISED static void
read_row (const Format *format, gint y, guint8 *restrict codes)
{
  LatSpan span;

  for (gint x = 0; x < format->source->width; x += LAT_SPAN)
    {
      lat_source_read (format->source, &span, x, y, format->source->width);
      if (format->scale == 0)
        lat_span_pack (&span, LAT_PACK_U8, 3, codes + 3 * x);
      else
        for (gint i = 0, count = span.count; i < count; i++)
          for (gint c = 0; c < 3; c++)
            codes[3 * (x + i) + c]
                = (guint8) lat_clamp (format->scale * span.rgb[c][i] + 0.5f, 0, 255);
    }
}

static gboolean
compress (Band *band, struct jpeg_compress_struct *codec, Trap *trap)
{
  const Format *format = band->format;

  codec->err = set_trap (trap);
  if (setjmp (trap->escape))
    return FALSE;
  jpeg_create_compress (codec);
  jpeg_mem_dest (codec, &band->bytes, &band->size);
  codec->image_width = format->source->width;
  codec->image_height = band->height;
  codec->input_components = 3;
  codec->in_color_space = JCS_RGB;
  jpeg_set_defaults (codec);
  jpeg_set_quality (codec, format->quality, TRUE);
  codec->restart_in_rows = 1;
  if (format->full_colour)
    codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
  jpeg_start_compress (codec, TRUE);
  if (format->icc && band->top == 0)
    jpeg_write_icc_profile (codec, g_bytes_get_data (format->icc, NULL),
                            g_bytes_get_size (format->icc));

  JSAMPARRAY row
      = codec->mem->alloc_sarray ((j_common_ptr) codec, JPOOL_IMAGE, 3 * codec->image_width, 1);
  for (gint y = 0; y < band->height; y++)
    {
      read_row (format, band->top + y, row[0]);
      jpeg_write_scanlines (codec, row, 1);
    }
  jpeg_finish_compress (codec);
  return TRUE;
}

static void
encode_band (gpointer bands, gint index)
{
  Band *band = (Band *) bands + index;
  struct jpeg_compress_struct codec;
  Trap trap;

  if (!compress (band, &codec, &trap))
    band->bytes = NULL; /* libjpeg may have freed it */
  jpeg_destroy_compress (&codec);
}

/* The first segment of JPEG, which libjpeg wrote, that has MARKER.  */
static guint8 *
find_segment (guint8 *jpeg, guint8 marker)
{
  guint8 *at = jpeg + 2;

  while (at[1] != marker)
    at += 2 + 256 * at[2] + at[3];
  return at;
}

static guint8 *
scan_start (guint8 *jpeg)
{
  guint8 *at = find_segment (jpeg, LAT_JPEG_SCAN);

  return at + 2 + at[3];
}

/* Appends the band's scan to JPEG.  The first band also gives the header, with the whole height. */
static void
append_band (GByteArray *jpeg, const Band *band)
{
  const gint height = band->format->source->height;
  const guint8 *from = band->top == 0 ? band->bytes : scan_start (band->bytes);

  memcpy (find_segment (band->bytes, LAT_JPEG_BASELINE_FRAME) + 5,
          (guint8[]){ height >> 8, height & 0xff }, 2);
  g_byte_array_append (jpeg, from, band->bytes + band->size - strlen (END_OF_IMAGE) - from);
  g_byte_array_append (
      jpeg, (const guint8 *) (band->top + band->height < height ? LAST_RESTART : END_OF_IMAGE), 2);
}

/* Encodes a few bands for each thread, starting at row *TOP.  Appends them to JPEG, and advances
 * *TOP.  */
static gboolean
encode_more (const Format *format, gint *top, GByteArray *jpeg)
{
  const gint height = format->source->height,
             count = MIN (BANDS_A_THREAD * lat_thread_count (),
                          (height - *top + BAND_ROWS - 1) / BAND_ROWS);
  g_autofree Band *bands = g_new (Band, count);
  gboolean encoded = TRUE;

  for (gint k = 0; k < count; k++, *top += BAND_ROWS)
    bands[k] = (Band){ format, *top, MIN (BAND_ROWS, height - *top), NULL, 0 };
  lat_parallel_for (count, LAT_HEAVY, encode_band, bands);
  for (gint k = 0; k < count; k++)
    {
      encoded &= bands[k].bytes != NULL;
      if (encoded)
        append_band (jpeg, &bands[k]);
      free (bands[k].bytes);
    }
  return encoded;
}

/* Exiv2 copies a whole file to add tags.  So write the header, tag that, and only then append the
 * scan.  */
static gboolean
write_with_metadata (const GByteArray *jpeg, const LatSource *source, LatDraft *draft,
                     const LatExport *how, GError **error)
{
  const gsize header = scan_start (jpeg->data) - jpeg->data;

  return lat_draft_write (draft, jpeg->data, header, error) && lat_draft_flush (draft, error)
         && lat_metadata_write (how, draft, source, error)
         && (fseek (draft->stream, 0, SEEK_END) == 0
             || lat_fail_write (error, draft->path, g_strerror (errno)))
         && lat_draft_write (draft, jpeg->data + header, jpeg->len - header, error);
}

gboolean
lat_jpeg_write (const LatSource *source, LatDraft *draft, const LatExport *how,
                const LatProgress *progress, GError **error)
{
  g_autoptr (GBytes) icc = lat_export_profile (source, how);
  g_autoptr (GByteArray) jpeg = g_byte_array_new ();
  const Format format = { source, how->quality, how->quality >= FULL_COLOUR_QUALITY, icc, 0 };

  if (MAX (source->width, source->height) > JPEG_MAX_DIMENSION)
    return lat_fail_write (error, draft->path, _ ("a JPEG can have at most 65500 pixels a side"));
  for (gint top = 0; top < source->height; g_byte_array_set_size (jpeg, 0))
    {
      const gboolean first = top == 0;

      if (!encode_more (&format, &top, jpeg))
        return lat_fail_write (error, draft->path, _ ("there is too little memory"));
      if (!(first ? write_with_metadata (jpeg, source, draft, how, error)
                  : lat_draft_write (draft, jpeg->data, jpeg->len, error))
          || !lat_progress (progress, fmin ((gdouble) top / source->height, 1), error))
        return FALSE;
    }
  return TRUE;
}

GBytes *
lat_jpeg_encode_codes (const LatPicture *picture, gfloat scale, gint quality)
{
  g_autoptr (GByteArray) jpeg = g_byte_array_new ();
  const Format format = { &picture->source, quality, FALSE, NULL, scale };

  for (gint top = 0; top < picture->source.height;)
    if (!encode_more (&format, &top, jpeg))
      return NULL;
  return g_byte_array_free_to_bytes (g_steal_pointer (&jpeg));
}
