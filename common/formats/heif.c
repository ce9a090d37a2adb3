/* HEIF and AVIF in, through libheif, which turns the picture upright itself.  */
#include "formats/codecs.h"

#include "base/limits.h"

#include <libheif/heif.h>

#define DIFFUSE_WHITE_CANDELAS 203 /* ITU-R BT.2408 */

typedef struct
{
  struct heif_context *context;
  struct heif_image_handle *handle;
  struct heif_color_profile_nclx *nclx;
  struct heif_image *image;
} Reader;

static void
clear_reader (Reader *reader)
{
  g_clear_pointer (&reader->image, heif_image_release);
  g_clear_pointer (&reader->nclx, heif_nclx_color_profile_free);
  g_clear_pointer (&reader->handle, heif_image_handle_release);
  g_clear_pointer (&reader->context, heif_context_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, clear_reader)

static gboolean
check (struct heif_error status, const gchar *path, GError **error)
{
  return status.code == heif_error_Ok || lat_fail_read (error, path, status.message);
}

static gboolean
start_reading (Reader *reader, GBytes *bytes, const gchar *path, GError **error)
{
  static gsize started;

  /* Loading its decoders is not thread-safe.  */
  if (g_once_init_enter (&started))
    {
      heif_init (NULL);
      g_once_init_leave (&started, TRUE);
    }
  reader->context = heif_context_alloc ();
  if (!check (heif_context_read_from_memory_without_copy (
                  reader->context, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), NULL),
              path, error)
      || !check (heif_context_get_primary_image_handle (reader->context, &reader->handle), path,
                 error))
    return FALSE;
  heif_image_handle_get_nclx_color_profile (reader->handle, &reader->nclx);
  return lat_check_size (path, heif_image_handle_get_width (reader->handle),
                         heif_image_handle_get_height (reader->handle), error);
}

/* ITU-R BT.2100, with diffuse white at 1.  */
static gfloat
decode_pq (gfloat code, gfloat unused G_GNUC_UNUSED)
{
  const gfloat root = powf (code, 1 / 78.84375f);

  return 10000.0f / DIFFUSE_WHITE_CANDELAS
         * powf (lat_max (root - 0.8359375f, 0) / (18.8515625f - 18.6875f * root),
                 1 / 0.1593017578f);
}

static gfloat
decode_hlg (gfloat code, gfloat unused G_GNUC_UNUSED)
{
  return (code <= 0.5f ? code * code / 3
                       : (expf ((code - 0.55991073f) / 0.17883277f) + 0.28466892f) / 12)
         / 0.265f;
}

static void
read_colour (const Reader *reader, LatLayout *layout)
{
  const struct heif_color_profile_nclx *nclx = reader->nclx;

  if (!nclx)
    return;
  if (nclx->transfer_characteristics == heif_transfer_characteristic_ITU_R_BT_2100_0_PQ)
    layout->decode = decode_pq;
  if (nclx->transfer_characteristics == heif_transfer_characteristic_ITU_R_BT_2100_0_HLG)
    layout->decode = decode_hlg;
  if (nclx->color_primaries > heif_color_primaries_unspecified)
    layout->space = lat_space_from_chromaticities ((gfloat[]){
        nclx->color_primary_red_x, nclx->color_primary_red_y, nclx->color_primary_green_x,
        nclx->color_primary_green_y, nclx->color_primary_blue_x, nclx->color_primary_blue_y,
        nclx->color_primary_white_x, nclx->color_primary_white_y });
}

gboolean
lat_heif_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  g_auto (Reader) reader = { 0 };

  if (!start_reading (&reader, bytes, path, error))
    return FALSE;
  *header = (LatHeader){ LAT_FORMAT_HEIF,
                         heif_image_handle_get_width (reader.handle),
                         heif_image_handle_get_height (reader.handle),
                         FALSE,
                         NULL,
                         0 };
  return TRUE;
}

GBytes *
lat_heif_exif (GBytes *bytes)
{
  g_auto (Reader) reader = { 0 };
  heif_item_id block;

  if (!start_reading (&reader, bytes, "", NULL)
      || heif_image_handle_get_list_of_metadata_block_IDs (reader.handle, "Exif", &block, 1) < 1)
    return NULL;

  const gsize size = heif_image_handle_get_metadata_size (reader.handle, block);
  g_autofree guint32 *data = size > 4 && size <= g_bytes_get_size (bytes) ? g_malloc (size) : NULL;
  if (!data || heif_image_handle_get_metadata (reader.handle, block, data).code != heif_error_Ok
      || GUINT32_FROM_BE (data[0]) >= size - 4)
    return NULL;

  /* The block starts with the length of whatever comes before its TIFF header.  */
  const gsize start = 4 + (gsize) GUINT32_FROM_BE (data[0]);
  return g_bytes_new ((guint8 *) data + start, size - start);
}

LatPicture *
lat_heif_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);
  g_auto (Reader) reader = { 0 };

  if (!bytes || !start_reading (&reader, bytes, path, error))
    return NULL;

  const gboolean deep = heif_image_handle_get_luma_bits_per_pixel (reader.handle) > 8,
                 has_alpha = heif_image_handle_has_alpha_channel (reader.handle);
  const enum heif_chroma wide = G_BYTE_ORDER == G_LITTLE_ENDIAN
                                    ? heif_chroma_interleaved_RRGGBBAA_LE
                                    : heif_chroma_interleaved_RRGGBBAA_BE;
  if (!lat_check_memory (24.0 * heif_image_handle_get_width (reader.handle)
                             * heif_image_handle_get_height (reader.handle),
                         error)
      || !check (heif_decode_image (reader.handle, &reader.image, heif_colorspace_RGB,
                                    deep ? wide : heif_chroma_interleaved_RGBA, NULL),
                 path, error))
    return NULL;

  const gsize icc_size = heif_image_handle_get_raw_color_profile_size (reader.handle);
  g_autofree guint8 *icc = icc_size <= g_bytes_get_size (bytes) ? g_malloc (icc_size) : NULL;
  LatLayout layout
      = { .width = heif_image_get_width (reader.image, heif_channel_interleaved),
          .height = heif_image_get_height (reader.image, heif_channel_interleaved),
          .n_colours = 3,
          .has_alpha = has_alpha,
          .sample = deep ? LAT_SAMPLE_U16 : LAT_SAMPLE_U8,
          .bits
          = deep ? CLAMP (
                heif_image_get_bits_per_pixel_range (reader.image, heif_channel_interleaved), 9, 16)
                 : 8,
          .icc_size = icc_size };
  if (icc && heif_image_handle_get_raw_color_profile (reader.handle, icc).code == heif_error_Ok)
    layout.icc = icc;
  read_colour (&reader, &layout);

  gint stride;
  const guint8 *pixels
      = heif_image_get_plane_readonly (reader.image, heif_channel_interleaved, &stride);
  g_autoptr (LatRaster) raster = lat_raster_new (&layout, error);
  for (gint y = 0; raster && y < layout.height; y++)
    for (gint c = 0; c < 3 + has_alpha; c++)
      lat_raster_store (raster, c, 0, y, layout.width,
                        pixels + (gsize) y * stride + (deep ? 2 * c : c), 4);
  return raster ? lat_raster_finish (raster, storage) : NULL;
}
