#include "formats/codecs.h"

#include "base/limits.h"
#include "formats/jpeg.h"
#include "formats/metadata.h"
#include "formats/raw.h"

static gboolean
has_extension (const gchar *path, const gchar *spaced_list)
{
  const gchar *dot = strrchr (path, '.');
  g_autofree gchar *extension = g_ascii_strdown (dot ? dot + 1 : "/", -1);
  g_autofree gchar *word = g_strconcat (" ", extension, " ", NULL);

  return strstr (spaced_list, word) != NULL;
}

gboolean
lat_name_is_raw (const gchar *path)
{
  return has_extension (path, " 3fr arw cr2 cr3 crw dcr dng erf fff iiq kdc mef mos mrw nef nrw "
                              "orf pef raf raw rw2 rwl sr2 srf srw x3f ");
}

gboolean
lat_name_is_picture (const gchar *path)
{
  return lat_name_is_raw (path)
         || has_extension (path, " jpg jpeg jpe png tif tiff exr hdr pic rgbe xyze pfm logluv webp "
                                 "heic heif avif jxl ppm pgm bmp ");
}

static gboolean
starts_with (GBytes *bytes, const gchar *magic, gsize length)
{
  return g_bytes_get_size (bytes) >= length
         && memcmp (g_bytes_get_data (bytes, NULL), magic, length) == 0;
}

static gboolean
read_any_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  if (starts_with (bytes, "\xff\xd8\xff", 3))
    return lat_jpeg_header (bytes, path, header, error);
  if (starts_with (bytes, "\x89PNG", 4))
    return lat_png_header (bytes, path, header, error);
  if (starts_with (bytes, "v/1\x01", 4))
    return lat_exr_header (path, header, error);
  if (starts_with (bytes, "#?", 2))
    {
      lat_radiance_parse (bytes, path, header, error);
      return header->width > 0;
    }
  if (lat_name_is_raw (path))
    return lat_raw_header (path, header, error);
  if (starts_with (bytes, "II*\0", 4) || starts_with (bytes, "MM\0*", 4)
      || starts_with (bytes, "II+\0", 4) || starts_with (bytes, "MM\0+", 4))
    return lat_tiff_header (path, header, error);
  if (has_extension (path, " jpg jpeg jpe png tif tiff exr hdr ")
      && !starts_with (bytes, "RIFF", 4))
    return lat_fail_read (error, path, _ ("its content is not a picture"));
  if (starts_with (bytes, "PF", 2) || starts_with (bytes, "Pf", 2))
    *header = (LatHeader){ .format = LAT_FORMAT_PFM, .floating = TRUE };
  return TRUE;
}

gboolean
lat_header_read (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);

  *header = (LatHeader){ .format = LAT_FORMAT_OTHER };
  return bytes && read_any_header (bytes, path, header, error);
}

gboolean
lat_export (const LatSource *source, const gchar *path, const LatExport *how,
            const LatProgress *progress, GError **error)
{
  static LatWriter *const writers[]
      = { lat_jpeg_write,     lat_png_write,      lat_tiff_write,   lat_exr_write,
          lat_radiance_write, lat_radiance_write, lat_logluv_write, lat_pfm_write };

  g_return_val_if_fail (how->format < G_N_ELEMENTS (writers), FALSE);

  g_autoptr (LatDraft) draft = lat_draft_new (path, error);
  if (!draft || !writers[how->format](source, draft, how, progress, error)
      || !lat_draft_flush (draft, error))
    return FALSE;
  if (how->tags_from && how->format <= LAT_FORMAT_TIFF
      && !lat_metadata_copy (how->tags_from, draft, source, error))
    return FALSE;
  return lat_draft_publish (draft, error);
}
