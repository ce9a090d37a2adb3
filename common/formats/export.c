/* Writes a picture with its metadata, and recognises Latitude's own pictures later.  */
#include "formats/codecs/codecs.h"
#include "formats/metadata/metadata.h"
#include "gain-map/container.h"

/* Bytes that identify Latitude's own ICC profiles: their fixed creation date, and the signature
 * that follows it.  */
#define OWN_PROFILE                                                                                \
  "\x07\xea\0\x01\0\x01\0\0\0\0\0\0"                                                               \
  "acsp"
#define LONGEST_RADIANCE_HEADER 1024

static const struct
{
  LatWriter *write;
  gboolean tagged_afterward; /* by Exiv2 */
} writers[LAT_FORMAT_OTHER + 1] = {
  [LAT_FORMAT_JPEG] = { lat_jpeg_write, FALSE },
  [LAT_FORMAT_PNG] = { lat_png_write, TRUE },
  [LAT_FORMAT_TIFF] = { lat_tiff_write, TRUE },
  [LAT_FORMAT_FLOAT_TIFF] = { lat_tiff_write, TRUE },
  [LAT_FORMAT_LOGLUV] = { lat_tiff_write, TRUE },
  [LAT_FORMAT_EXR] = { lat_exr_write, FALSE },
  [LAT_FORMAT_RGBE] = { lat_radiance_write, FALSE },
  [LAT_FORMAT_XYZE] = { lat_radiance_write, FALSE },
  [LAT_FORMAT_PFM] = { lat_pfm_write, FALSE },
  [LAT_FORMAT_HEIF] = { lat_avif_write, FALSE },
};

gboolean
lat_check_encoder (LatFormat format, GError **error)
{
  return format != LAT_FORMAT_HEIF || lat_avif_can_write ()
         || lat_fail (
             error, LAT_ERROR_OPTION, "%s",
             _ ("'format=avif' needs libavif with an AV1 encoder, and this build has none."));
}

GBytes *
lat_export_profile (const LatSource *source, const LatExport *how)
{
  return how->profile ? g_bytes_ref (how->profile) : lat_space_display_icc (source->space);
}

/* Another program may have taken the name while the picture was being made.  */
static gboolean
check_name (const gchar *path, const LatExport *how, GError **error)
{
  if (!how->spares_others || !lat_name_is_taken (path))
    return TRUE;

  g_autofree gchar *mark = lat_read_mark (path);
  return (mark && g_strcmp0 (mark, how->mark) == 0)
         || lat_fail_write (error, path, _ ("another file has that name"));
}

gboolean
lat_export (const LatSource *source, const gchar *path, const LatExport *how,
            const LatProgress *progress, GError **error)
{
  g_return_val_if_fail (writers[how->format].write, FALSE);

  g_autoptr (LatDraft) draft = lat_draft_new (path, error);

  return draft && writers[how->format].write (source, draft, how, progress, error)
         && lat_draft_flush (draft, error)
         && (!writers[how->format].tagged_afterward
             || lat_metadata_write (how, draft, source, error))
         && (!how->gain_map || lat_gain_map_attach (draft, how->gain_map, error))
         && check_name (path, how, error) && lat_draft_publish (draft, error);
}

/* The mark that follows KEY in the first LIMIT bytes of FILE.  */
static gchar *
mark_after (GBytes *file, const gchar *key, gsize limit)
{
  const gchar *data = g_bytes_get_data (file, NULL),
              *end = data + MIN (g_bytes_get_size (file), limit),
              *start = lat_find_bytes (data, end - data, key, strlen (key)), *at;

  if (!start)
    return NULL;
  for (at = start += strlen (key); at < end && g_ascii_isalnum (*at);)
    at++;
  return g_strndup (start, at - start);
}

gchar *
lat_read_mark (const gchar *path)
{
  g_autoptr (GBytes) file = lat_file_map (path, NULL);

  if (!file)
    return NULL;
  switch (lat_sniff_format (file))
    {
    case LAT_FORMAT_EXR:
      return lat_exr_mark (path);
    case LAT_FORMAT_RGBE:
      return mark_after (file, "\n" LAT_HEADER_MARK "=", LONGEST_RADIANCE_HEADER);
    case LAT_FORMAT_HEIF: /* Exiv2 may have been built without HEIF */
      return mark_after (file, "DocumentID=\"" LAT_MARK_PREFIX, G_MAXSIZE);
    default:
      return lat_metadata_mark (path);
    }
}

gboolean
lat_has_own_profile (const gchar *path)
{
  g_autoptr (GBytes) file = lat_file_map (path, NULL);

  return file
         && lat_find_bytes (g_bytes_get_data (file, NULL), g_bytes_get_size (file), OWN_PROFILE,
                            sizeof OWN_PROFILE - 1);
}
