#include "formats/metadata.h"

/* Exiv2's XMP parser is not thread-safe.  */
G_LOCK_DEFINE_STATIC (exiv2);

static GExiv2Metadata *
open_metadata (const gchar *path)
{
  g_autoptr (GExiv2Metadata) metadata = NULL;

  gexiv2_initialize ();
  gexiv2_log_set_level (GEXIV2_LOG_LEVEL_MUTE);
  metadata = gexiv2_metadata_new ();
  return gexiv2_metadata_open_path (metadata, path, NULL) ? g_steal_pointer (&metadata) : NULL;
}

/* TIFF-based files may keep a tag in either directory.  */
static gchar *
tag_text (GExiv2Metadata *metadata, const gchar *name)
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
static gdouble
tag_number (GExiv2Metadata *metadata, const gchar *name)
{
  g_autofree gchar *text = tag_text (metadata, name);
  gchar *end = text;
  gdouble number = text ? g_ascii_strtod (text, &end) : NAN;

  if (end == text)
    return NAN;
  if (*end == '/')
    number /= g_ascii_strtod (end + 1, NULL);
  return isfinite (number) ? number : NAN;
}

static gdouble
sensible (gdouble number, gdouble fallback)
{
  if (number > 1e-7 && number < 1e7)
    return number;
  return fallback > 1e-7 && fallback < 1e7 ? fallback : 0;
}

static gdouble
time_taken (GExiv2Metadata *metadata)
{
  g_autofree gchar *text = tag_text (metadata, "DateTimeOriginal"),
                   *fraction = tag_text (metadata, "SubSecTimeOriginal");

  if (!text || strlen (text) < 19)
    return 0;
  text[4] = text[7] = '-';

  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();
  g_autoptr (GDateTime) moment = g_date_time_new_from_iso8601 (text, utc);
  g_autofree gchar *decimals = g_strconcat ("0.", fraction, NULL);
  return moment ? (gdouble) g_date_time_to_unix (moment) + fmin (g_ascii_strtod (decimals, NULL), 1)
                : 0;
}

/* By Google's Photo Sphere tags, which a part of the circle has too.  */
static gboolean
is_whole_circle (GExiv2Metadata *metadata)
{
  g_autofree gchar *projection
      = gexiv2_metadata_try_get_tag_string (metadata, "Xmp.GPano.ProjectionType", NULL);
  const glong shown
      = gexiv2_metadata_try_get_tag_long (metadata, "Xmp.GPano.CroppedAreaImageWidthPixels", NULL);

  return g_strcmp0 (projection, "equirectangular") == 0
         && (shown == 0
             || shown >= gexiv2_metadata_try_get_tag_long (metadata,
                                                           "Xmp.GPano.FullPanoWidthPixels", NULL));
}

LatTags
lat_tags_read (const gchar *path)
{
  LatTags tags = { .orientation = 1 };

  G_LOCK (exiv2);
  GExiv2Metadata *metadata = open_metadata (path);
  if (metadata)
    {
      const gdouble bias = tag_number (metadata, "ExposureBiasValue"),
                    orientation = tag_number (metadata, "Orientation"),
                    apex_aperture = tag_number (metadata, "ApertureValue");
      g_autofree gchar *convention
          = gexiv2_metadata_try_get_tag_string (metadata, "Exif.Iop.InteroperabilityIndex", NULL);

      tags.seconds = sensible (tag_number (metadata, "ExposureTime"),
                               exp2 (-tag_number (metadata, "ShutterSpeedValue")));
      tags.aperture = sensible (tag_number (metadata, "FNumber"),
                                apex_aperture != 0 ? exp2 (apex_aperture / 2) : 0);
      tags.iso = sensible (tag_number (metadata, "ISOSpeedRatings"),
                           tag_number (metadata, "RecommendedExposureIndex"));
      tags.has_bias = fabs (bias) < 32;
      tags.bias_stops = tags.has_bias ? bias : 0;
      tags.taken = time_taken (metadata);
      tags.orientation = orientation >= 1 && orientation <= 8 ? (gint) orientation : 1;
      tags.adobe_rgb = g_strcmp0 (convention, "R03") == 0;
      tags.wraps = is_whole_circle (metadata);
      g_object_unref (metadata);
    }
  G_UNLOCK (exiv2);
  return tags;
}

/* Other EXIF tags tell how the frame's own pixels were stored, and would mislead.  */
static gboolean
describes_photograph (const gchar *tag)
{
  static const gchar *const image_tags[] = { "Make",
                                             "Model",
                                             "DateTime",
                                             "Artist",
                                             "Copyright",
                                             "ImageDescription",
                                             "XResolution",
                                             "YResolution",
                                             "ResolutionUnit",
                                             "Rating",
                                             "ExposureTime",
                                             "FNumber",
                                             "ISOSpeedRatings",
                                             "FocalLength",
                                             "DateTimeOriginal",
                                             NULL };

  if (g_str_has_prefix (tag, "Exif.Image."))
    return g_strv_contains (image_tags, tag + strlen ("Exif.Image."));
  if (g_str_has_prefix (tag, "Exif.Photo."))
    return !strstr (tag, "MakerNote") && !strstr (tag, "CFAPattern")
           && !strstr (tag, "Interoperability");
  return g_str_has_prefix (tag, "Exif.GPSInfo.");
}

void
lat_metadata_adapt (GExiv2Metadata *metadata, const LatSource *picture)
{
  static const gchar *const stale_xmp[]
      = { "Xmp.tiff.ImageWidth",      "Xmp.tiff.ImageLength", "Xmp.exif.PixelXDimension",
          "Xmp.exif.PixelYDimension", "Xmp.exif.ColorSpace",  "Xmp.photoshop.ICCProfile" };
  g_auto (GStrv) tags = gexiv2_metadata_get_exif_tags (metadata);

  for (gchar **tag = tags; tag && *tag; tag++)
    if (!describes_photograph (*tag))
      gexiv2_metadata_try_clear_tag (metadata, *tag, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (stale_xmp); i++)
    gexiv2_metadata_try_clear_tag (metadata, stale_xmp[i], NULL);
  gexiv2_metadata_try_set_orientation (metadata, GEXIV2_ORIENTATION_NORMAL, NULL);
  gexiv2_metadata_try_set_tag_long (metadata, "Exif.Photo.PixelXDimension", picture->width, NULL);
  gexiv2_metadata_try_set_tag_long (metadata, "Exif.Photo.PixelYDimension", picture->height, NULL);
  gexiv2_metadata_try_set_tag_string (
      metadata, "Exif.Photo.ColorSpace",
      lat_space_same_primaries (picture->space, lat_srgb ()) ? "1" : "65535", NULL);
}

gboolean
lat_metadata_copy (const gchar *from, LatDraft *draft, const LatSource *picture, GError **error)
{
  g_autoptr (GError) cause = NULL;

  G_LOCK (exiv2);
  GExiv2Metadata *metadata = open_metadata (from);
  if (metadata)
    {
      lat_metadata_adapt (metadata, picture);
      gexiv2_metadata_save_file (metadata, draft->draft_path, &cause);
      g_object_unref (metadata);
    }
  G_UNLOCK (exiv2);
  return !cause || lat_fail_write (error, draft->path, cause->message);
}
