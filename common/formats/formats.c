#include "formats/codecs/codecs.h"

#include "base/limits.h"
#include "formats/codecs/jpeg.h"
#include "formats/raw/raw.h"
#include "formats/codecs/tiff-file.h"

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

static gboolean
starts_with (GBytes *bytes, const gchar *magic, gsize length)
{
  return g_bytes_get_size (bytes) >= length
         && memcmp (g_bytes_get_data (bytes, NULL), magic, length) == 0;
}

static gboolean
has_brand (GBytes *bytes, const gchar *spaced_list)
{
  const gchar *data = g_bytes_get_data (bytes, NULL);

  return g_bytes_get_size (bytes) >= 12 && memcmp (data + 4, "ftyp", 4) == 0
         && strstr (spaced_list, (gchar[]){ ' ', data[8], data[9], data[10], data[11], ' ', 0 })
         && data[8] && data[9] && data[10] && data[11];
}

LatFormat
lat_sniff_format (GBytes *bytes)
{
  if (starts_with (bytes, "\xff\xd8\xff", 3))
    return LAT_FORMAT_JPEG;
  if (starts_with (bytes, "\x89PNG", 4))
    return LAT_FORMAT_PNG;
  if (starts_with (bytes, "v/1\x01", 4))
    return LAT_FORMAT_EXR;
  if (starts_with (bytes, "#?", 2))
    return LAT_FORMAT_RGBE;
  if (starts_with (bytes, "P5", 2) || starts_with (bytes, "P6", 2))
    return g_bytes_get_size (bytes) > 2
                   && g_ascii_isspace (((const gchar *) g_bytes_get_data (bytes, NULL))[2])
               ? LAT_FORMAT_PNM
               : LAT_FORMAT_OTHER;
  if (has_brand (bytes, " heic heix heim heis mif1 avif "))
    return LAT_FORMAT_HEIF;
  if (has_brand (bytes, " crx  ") || starts_with (bytes, "FUJIFILM", 8)
      || starts_with (bytes, "IIRO", 4) || starts_with (bytes, "IIU\0", 4)
      || starts_with (bytes, "II*\0\x10\0\0\0CR", 10))
    return LAT_FORMAT_RAW;
  if (starts_with (bytes, "II*\0", 4) || starts_with (bytes, "MM\0*", 4)
      || starts_with (bytes, "II+\0", 4) || starts_with (bytes, "MM\0+", 4))
    return LAT_FORMAT_TIFF;
  return starts_with (bytes, "PF\n", 3) || starts_with (bytes, "Pf\n", 3)
                 || starts_with (bytes, "PF\r", 3) || starts_with (bytes, "PF ", 3)
             ? LAT_FORMAT_PFM
             : LAT_FORMAT_OTHER;
}

gboolean
lat_file_is_picture (const gchar *path)
{
  if (lat_name_is_raw (path)
      || has_extension (path, " jpg jpeg jpe png tif tiff exr hdr pic rgbe xyze pfm logluv webp "
                              "heic heif hif avif jxl ppm pgm bmp "))
    return TRUE;
  /* A video's thumbnail, and a Canon RAW video, start with a picture's magic bytes.  */
  if (has_extension (path, " thm crm xmp "))
    return FALSE;

  g_autoptr (GBytes) bytes = lat_file_map (path, NULL);
  return bytes && lat_sniff_format (bytes) != LAT_FORMAT_OTHER;
}

static gboolean
read_any_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  const LatFormat format = lat_sniff_format (bytes);

  if (format == LAT_FORMAT_JPEG)
    return lat_jpeg_header (bytes, path, header, error);
  if (format == LAT_FORMAT_PNG)
    return lat_png_header (bytes, path, header, error);
  if (format == LAT_FORMAT_PNM)
    return lat_pnm_header (bytes, path, header, error);
  if (format == LAT_FORMAT_EXR)
    return lat_exr_header (path, header, error);
  if (format == LAT_FORMAT_HEIF)
    return lat_heif_header (bytes, path, header, error);
  if (format == LAT_FORMAT_RGBE || format == LAT_FORMAT_PFM)
    {
      (format == LAT_FORMAT_PFM ? lat_pfm_parse : lat_radiance_parse) (bytes, path, header, error);
      return header->width > 0;
    }
  if (format == LAT_FORMAT_RAW || lat_name_is_raw (path)
      || (format == LAT_FORMAT_TIFF && lat_tiff_is_dng (path)))
    return lat_raw_header (path, header, error);
  if (format == LAT_FORMAT_TIFF)
    return lat_tiff_header (path, header, error);
  return !has_extension (path, " jpg jpeg jpe png tif tiff exr hdr ")
         || starts_with (bytes, "RIFF", 4)
         || lat_fail_read (error, path, _ ("its content is not a picture"));
}

LatPicture *
lat_picture_load (const gchar *path, const LatHeader *header, LatStorage *storage, GError **error)
{
  g_autoptr (GBytes) bytes = NULL;

  *storage = (LatStorage){ .depth = LAT_F32, .origin = LAT_FROM_LINEAR };
  switch (header->format)
    {
    case LAT_FORMAT_PNG:
      return lat_png_load (path, storage, error);
    case LAT_FORMAT_TIFF:
      return lat_tiff_load (path, storage, error);
    case LAT_FORMAT_EXR:
      return lat_exr_load (path, storage, error);
    case LAT_FORMAT_HEIF:
      return lat_heif_load (path, storage, error);
    case LAT_FORMAT_PNM:
      return lat_pnm_load (path, storage, error);
    case LAT_FORMAT_LOGLUV:
      return lat_logluv_load (path, error);
    case LAT_FORMAT_PFM:
      bytes = lat_file_map (path, error);
      return bytes ? lat_pfm_parse (bytes, path, NULL, error) : NULL;
    default:
      return lat_radiance_load (path, error);
    }
}

gboolean
lat_header_read (const gchar *path, LatHeader *header, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);

  *header = (LatHeader){ .format = LAT_FORMAT_OTHER };
  return bytes && read_any_header (bytes, path, header, error);
}
