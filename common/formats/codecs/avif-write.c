/* AVIF for HDR screens, through libavif: ITU-R BT.2100's primaries and PQ curve, in 10 bits.
 * libheif 1.15 cannot write 10 bits in AV1's main profile.  */
#include "base/limits.h"
#include "base/parallel.h"
#include "formats/codecs/codecs.h"
#include "formats/metadata/metadata.h"

#ifdef LAT_HAS_AVIF
#include <avif/avif.h>

#define BITS 10
#define ENCODER_SPEED 8  /* of 10 */
#define BYTES_A_PIXEL 40 /* the encoder's working memory */

G_DEFINE_AUTOPTR_CLEANUP_FUNC (avifImage, avifImageDestroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (avifEncoder, avifEncoderDestroy)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (avifRWData, avifRWDataFree)

gboolean
lat_avif_can_write (void)
{
  return avifCodecName (AVIF_CODEC_CHOICE_AUTO, AVIF_CODEC_FLAG_CAN_ENCODE) != NULL;
}

LAT_VECTORISED static gboolean
store_strip (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error G_GNUC_UNUSED)
{
  const avifRGBImage *rgb = data;
  const gfloat *restrict light = pixels;
  guint16 *restrict codes = (guint16 *) (rgb->pixels + (gsize) y * rgb->rowBytes);

  for (gsize i = 0, count = (gsize) 3 * rgb->width * n_rows; i < count; i++)
    codes[i] = (guint16) (G_MAXUINT16 * lat_min (lat_encode_pq (light[i]), 1) + 0.5f);
  return TRUE;
}

static gboolean
check (avifResult result, const LatDraft *draft, GError **error)
{
  return result == AVIF_RESULT_OK
         || lat_fail_write (error, draft->path, avifResultToString (result));
}

static gboolean
fill (avifImage *image, const LatSource *source, const LatDraft *draft, const LatProgress *progress,
      GError **error)
{
  const LatConverted wide
      = lat_converted (source, lat_cicp_space (&(LatCicp){ .primaries = image->colorPrimaries }));
  g_autofree guint8 *codes
      = lat_try_alloc (3 * sizeof (guint16) * image->width * image->height, error);
  avifRGBImage rgb;

  avifRGBImageSetDefaults (&rgb, image);
  rgb.depth = 16;
  rgb.format = AVIF_RGB_FORMAT_RGB;
  rgb.pixels = codes;
  rgb.rowBytes = 3 * sizeof (guint16) * image->width;
  return codes
         && lat_stream (&wide.source, LAT_PACK_FLOAT, FALSE, store_strip, &rgb, progress, error)
         && check (avifImageRGBToYUV (image, &rgb), draft, error);
}

static void
add_metadata (avifImage *image, const LatSource *source, const LatExport *how)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_for_export (how, source);
  g_autoptr (GBytes) exif
      = gexiv2_metadata_get_exif_data (metadata, GEXIV2_BYTE_ORDER_LITTLE, NULL);
  g_autofree gchar *xmp
      = gexiv2_metadata_try_generate_xmp_packet (metadata, GEXIV2_USE_COMPACT_FORMAT, 0, NULL);

  if (exif)
    (void) avifImageSetMetadataExif (image, g_bytes_get_data (exif, NULL), g_bytes_get_size (exif));
  if (xmp)
    (void) avifImageSetMetadataXMP (image, (const guint8 *) xmp, strlen (xmp));
}

gboolean
lat_avif_write (const LatSource *source, LatDraft *draft, const LatExport *how,
                const LatProgress *progress, GError **error)
{
  g_autoptr (avifImage) image
      = avifImageCreate (source->width, source->height, BITS, AVIF_PIXEL_FORMAT_YUV420);
  g_autoptr (avifEncoder) encoder = avifEncoderCreate ();
  g_auto (avifRWData) file = AVIF_DATA_EMPTY;

  image->colorPrimaries = AVIF_COLOR_PRIMARIES_BT2020;
  image->transferCharacteristics = AVIF_TRANSFER_CHARACTERISTICS_SMPTE2084;
  image->matrixCoefficients = AVIF_MATRIX_COEFFICIENTS_BT2020_NCL;
  encoder->speed = ENCODER_SPEED;
  encoder->maxThreads = MAX (lat_thread_count (), 2); /* with one thread, the file would differ */
  encoder->minQuantizer = encoder->maxQuantizer
      = ((100 - how->quality) * AVIF_QUANTIZER_WORST_QUALITY + 50) / 100;
  add_metadata (image, source, how);
  return lat_check_memory ((gdouble) BYTES_A_PIXEL * source->width * source->height, error)
         && fill (image, source, draft, progress, error)
         && check (avifEncoderWrite (encoder, image, &file), draft, error)
         && lat_draft_write (draft, file.data, file.size, error);
}
#else
gboolean
lat_avif_can_write (void)
{
  return FALSE;
}

gboolean
lat_avif_write (const LatSource *source G_GNUC_UNUSED, LatDraft *draft G_GNUC_UNUSED,
                const LatExport *how, const LatProgress *progress G_GNUC_UNUSED, GError **error)
{
  return lat_check_encoder (how->format, error);
}
#endif
