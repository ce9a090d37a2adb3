/* Reads HEIF and AVIF files through libheif, which turns the picture upright itself.  */
#include "formats/codecs/codecs.h"

#include "base/limits.h"

#ifdef LAT_HAS_HEIF
#include <libheif/heif.h>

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
  if (status.code == heif_error_Memory_allocation_error
      && status.subcode != heif_suberror_Security_limit_exceeded)
    return lat_fail_memory (error, path);
  return status.code == heif_error_Ok || lat_fail_read (error, path, status.message);
}

/* Loading libheif's codecs is not thread-safe.  */
static void
start_library (void)
{
  static gsize started;

  if (g_once_init_enter (&started))
    {
      heif_init (NULL);
      g_once_init_leave (&started, TRUE);
    }
}

static gboolean
start_reading (Reader *reader, GBytes *bytes, const gchar *path, GError **error)
{
  start_library ();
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
  if (reader.nclx)
    layout.cicp
        = (LatCicp){ reader.nclx->color_primaries, reader.nclx->transfer_characteristics, FALSE };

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

#else
gboolean
lat_heif_header (GBytes *bytes G_GNUC_UNUSED, const gchar *path, LatHeader *header G_GNUC_UNUSED,
                 GError **error)
{
  return lat_fail_read (error, path, _ ("it is HEIF or AVIF, which this build cannot read"));
}

GBytes *
lat_heif_exif (GBytes *bytes G_GNUC_UNUSED)
{
  return NULL;
}

LatPicture *
lat_heif_load (const gchar *path, LatStorage *storage G_GNUC_UNUSED, GError **error)
{
  lat_heif_header (NULL, path, NULL, error);
  return NULL;
}
#endif
