#include "formats/metadata/metadata.h"

#include "formats/codecs/codecs.h"

static GRecMutex exiv2_lock;

/* Exiv2 may be built without HEIF, so libheif finds the Exif block there.  */
static gboolean
open_within_heif (GExiv2Metadata *metadata, const gchar *path)
{
  g_autoptr (GBytes) file = lat_file_map (path, NULL), exif = file ? lat_heif_exif (file) : NULL;

  return exif
         && gexiv2_metadata_open_buf (metadata, g_bytes_get_data (exif, NULL),
                                      (glong) g_bytes_get_size (exif), NULL);
}

/* gexiv2 can hold tags only after it has opened a picture, so empty metadata starts from this
 * minimal JPEG.  */
static const guint8 empty_jpeg[]
    = { 0xff, 0xd8, 0xff, 0xe0, 0, 16, 'J', 'F',  'I',  'F', 0, 1,    1,
        0,    0,    1,    0,    1, 0,  0,   0xff, 0xda, 0,   2, 0xff, 0xd9 };

LatMetadata *
lat_metadata_open (const gchar *path)
{
  static gboolean started;

  g_rec_mutex_lock (&exiv2_lock);
  if (!started)
    {
      gexiv2_initialize ();
      gexiv2_log_set_level (GEXIV2_LOG_LEVEL_MUTE);
      started = TRUE;
    }

  g_autoptr (LatMetadata) metadata = gexiv2_metadata_new ();
  if (!path)
    gexiv2_metadata_open_buf (metadata, empty_jpeg, sizeof empty_jpeg, NULL);
  return !path || gexiv2_metadata_open_path (metadata, path, NULL)
                 || open_within_heif (metadata, path)
             ? g_steal_pointer (&metadata)
             : NULL;
}

void
lat_metadata_close (LatMetadata *metadata)
{
  g_object_unref (metadata);
  g_rec_mutex_unlock (&exiv2_lock);
}

/* TIFF-based files may keep a tag in either directory.  */
gchar *
lat_metadata_text (GExiv2Metadata *metadata, const gchar *name)
{
  static const gchar *const groups[] = { "Exif.Photo.", "Exif.Image.", "Xmp.exif." };

  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    {
      g_autofree gchar *tag = g_strconcat (groups[i], name, NULL);
      g_autoptr (GError) no_such_tag = NULL;
      gchar *text = gexiv2_metadata_try_get_tag_string (metadata, tag, &no_such_tag);

      if (text)
        return text;
    }
  return NULL;
}

/* A number or a fraction; NaN if there is none.  */
gdouble
lat_metadata_number (GExiv2Metadata *metadata, const gchar *name)
{
  g_autofree gchar *text = lat_metadata_text (metadata, name);
  gchar *end = text;
  gdouble number = text ? g_ascii_strtod (text, &end) : NAN;

  if (end == text)
    return NAN;
  if (*end == '/')
    number /= g_ascii_strtod (end + 1, NULL);
  return isfinite (number) ? number : NAN;
}
