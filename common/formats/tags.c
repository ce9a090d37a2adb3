/* What a file's metadata says of how it was shot.  */
#include "formats/metadata.h"

#define ISO_OVERFLOW 65535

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
  g_autofree gchar *text = lat_metadata_text (metadata, "DateTimeOriginal"),
                   *fraction = lat_metadata_text (metadata, "SubSecTimeOriginal");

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

/* Of the first of the NULL-terminated TAGS that there is; or 0.  */
static glong
makers_number (LatMetadata *metadata, const gchar *const *tags)
{
  for (; *tags; tags++)
    {
      g_autoptr (GError) no_such_tag = NULL;

      if (gexiv2_metadata_try_has_tag (metadata, *tags, &no_such_tag))
        return gexiv2_metadata_try_get_tag_long (metadata, *tags, NULL);
    }
  return 0;
}

static const gchar *
interned (LatMetadata *metadata, const gchar *name)
{
  g_autofree gchar *text = lat_metadata_text (metadata, name);

  return text && *g_strstrip (text) ? g_intern_string (text) : NULL;
}

static gdouble
read_iso (LatMetadata *metadata)
{
  static const gchar *const wider[]
      = { "RecommendedExposureIndex", "ISOSpeed", "StandardOutputSensitivity" };
  gdouble iso = sensible (lat_metadata_number (metadata, "ISOSpeedRatings"), 0);

  for (gsize i = 0; i < G_N_ELEMENTS (wider) && (iso == 0 || iso == ISO_OVERFLOW); i++)
    iso = sensible (lat_metadata_number (metadata, wider[i]), iso);
  return iso;
}

static void
read_circumstances (LatMetadata *metadata, LatTags *tags)
{
  static const gchar *const sequences[]
      = { "Exif.Sony1.SequenceNumber",     "Exif.Sony2.SequenceNumber",
          "Exif.Panasonic.SequenceNumber", "Exif.Fujifilm.SequenceNumber",
          "Exif.CanonSi.Sequence",         NULL };
  static const gchar *const serials[]
      = { "Exif.Canon.SerialNumber", "Exif.Nikon3.SerialNumber", NULL };
  static const gchar *const blends[] = { "Exif.CanonHdr.HDR", "Exif.Panasonic.HDR", NULL };
  const gdouble flash = lat_metadata_number (metadata, "Flash"),
                rendering = lat_metadata_number (metadata, "CustomRendered");
  const glong sequence = makers_number (metadata, sequences),
              serial = makers_number (metadata, serials);

  g_autofree gchar *mark = gexiv2_metadata_try_get_tag_string (metadata, LAT_MARK_TAG, NULL);

  tags->model = interned (metadata, "Model");
  tags->serial = interned (metadata, "BodySerialNumber");
  if (!tags->serial && serial)
    {
      g_autofree gchar *digits = g_strdup_printf ("%ld", serial);

      tags->serial = g_intern_string (digits);
    }
  if (!tags->serial)
    tags->serial = interned (metadata, "Make");
  tags->flash = flash > 0 && flash < 256 && (gint) flash % 2;
  /* Apple's values for an HDR picture, and Exif's for a composite made while shooting.  */
  tags->blend = rendering == 2 || rendering == 3 || makers_number (metadata, blends) > 0
                || makers_number (metadata, (const gchar *[]){ "Exif.Photo.0xa460",
                                                               "Exif.Photo.CompositeImage", NULL })
                       == 3;
  tags->blend |= mark && g_str_has_prefix (mark, LAT_MARK_PREFIX); /* a picture of ours */
  tags->bracketing = lat_metadata_number (metadata, "ExposureMode") == 2;
  tags->sequence = sequence > 0 && sequence < 1000 ? (gint) sequence : 0;
}

LatTags
lat_tags_read (const gchar *path)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);
  LatTags tags = { .orientation = 1 };

  if (!metadata)
    return tags;

  const gdouble bias = lat_metadata_number (metadata, "ExposureBiasValue"),
                orientation = lat_metadata_number (metadata, "Orientation"),
                apex_aperture = lat_metadata_number (metadata, "ApertureValue");
  g_autofree gchar *convention
      = gexiv2_metadata_try_get_tag_string (metadata, "Exif.Iop.InteroperabilityIndex", NULL);

  tags.seconds = sensible (lat_metadata_number (metadata, "ExposureTime"),
                           exp2 (-lat_metadata_number (metadata, "ShutterSpeedValue")));
  tags.aperture = sensible (lat_metadata_number (metadata, "FNumber"),
                            apex_aperture != 0 ? exp2 (apex_aperture / 2) : 0);
  tags.iso = read_iso (metadata);
  tags.has_bias = fabs (bias) < 32;
  tags.bias_stops = tags.has_bias ? bias : 0;
  tags.taken = time_taken (metadata);
  tags.orientation = orientation >= 1 && orientation <= 8 ? (gint) orientation : 1;
  tags.adobe_rgb = g_strcmp0 (convention, "R03") == 0;
  tags.wraps = is_whole_circle (metadata);
  read_circumstances (metadata, &tags);
  return tags;
}

GBytes *
lat_thumbnail_read (const gchar *path, const LatHeader *header)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);
  guint8 *jpeg = NULL;
  gint size = 0;

  if (!metadata
      || (header->format != LAT_FORMAT_RAW
          && lat_metadata_number (metadata, "PixelXDimension") != header->width)
      || !gexiv2_metadata_get_exif_thumbnail (metadata, &jpeg, &size))
    return NULL;
  return g_bytes_new_take (jpeg, size);
}
