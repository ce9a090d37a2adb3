/* What a file's metadata says of how it was shot.  */
#include "formats/metadata/metadata.h"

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
  g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (text, utc);
  g_autofree gchar *decimals = g_strconcat ("0.", fraction, NULL);
  return time ? (gdouble) g_date_time_to_unix (time) + fmin (g_ascii_strtod (decimals, NULL), 1)
              : 0;
}

/* Whether Google's Photo Sphere tags describe a full 360 degrees.  Partial panoramas have these
 * tags too.  */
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

/* The first of the NULL-terminated TAGS that there is, as text; or NULL.  */
static gchar *
makers_text (LatMetadata *metadata, const gchar *const *tags)
{
  for (; *tags; tags++)
    {
      g_autoptr (GError) no_such_tag = NULL;

      gchar *text = gexiv2_metadata_try_get_tag_string (metadata, *tags, &no_such_tag);

      if (text)
        return text;
    }
  return NULL;
}

/* The number at INDEX in the first of TAGS that there is; or 0.  */
static gint64
makers_number (LatMetadata *metadata, const gchar *const *tags, gint index)
{
  g_autofree gchar *text = makers_text (metadata, tags);
  gint64 number = 0;

  for (gchar *at = text; text && index >= 0; index--)
    number = g_ascii_strtoll (at, &at, 10);
  return number;
}

/* Older cameras give only a number, which Exiv2 knows the name of.  */
static const gchar *
lens_name (LatMetadata *metadata)
{
  static const gchar *const numbered[]
      = { "Exif.CanonCs.LensType",   "Exif.NikonLd3.LensIDNumber", "Exif.NikonLd2.LensIDNumber",
          "Exif.OlympusEq.LensType", "Exif.Panasonic.LensType",    "Exif.Pentax.LensType",
          "Exif.Sony1.LensID" };
  const gchar *name = interned (metadata, "LensModel");

  for (gsize k = 0; k < G_N_ELEMENTS (numbered) && (!name || g_ascii_isdigit (*name)); k++)
    {
      g_autofree gchar *text
          = gexiv2_metadata_try_has_tag (metadata, numbered[k], NULL)
                ? gexiv2_metadata_try_get_tag_interpreted_string (metadata, numbered[k], NULL)
                : NULL;

      if (text && g_ascii_isalpha (*text))
        name = g_intern_string (text);
    }
  return name;
}

/* Exiv2's names for makers' tags differ between its versions, so most are given by number.  */
static gboolean
is_tagged_as_blend (LatMetadata *metadata)
{
  const gdouble rendering = lat_metadata_number (metadata, "CustomRendered"); /* Apple's */

  /* The upper 16 bits of Sony's tag tell the blend from the plain picture that is saved with
   * it.  */
  return rendering == 2 || rendering == 3
         || makers_number (metadata,
                           (const gchar *[]){ "Exif.Sony1.0x200a", "Exif.Sony2.0x200a", NULL }, 0)
                >> 16 > 0
         || makers_number (metadata, (const gchar *[]){ "Exif.Canon.0x4025", NULL }, 1) > 0
         || makers_number (metadata,
                           (const gchar *[]){ "Exif.CanonHdr.HDR", "Exif.Panasonic.HDR", NULL }, 0)
                > 0;
}

static void
read_circumstances (LatMetadata *metadata, LatTags *tags)
{
  static const gchar *const sequences[]
      = { "Exif.Sony1.SequenceNumber",     "Exif.Sony2.SequenceNumber",
          "Exif.Panasonic.SequenceNumber", "Exif.Fujifilm.SequenceNumber",
          "Exif.CanonSi.Sequence",         NULL };
  const gdouble flash = lat_metadata_number (metadata, "Flash");
  const gint64 sequence = makers_number (metadata, sequences, 0);
  g_autofree gchar *mark
      = gexiv2_metadata_try_get_tag_string (metadata, LAT_MARK_TAG, NULL),
      *serial = makers_text (
          metadata, (const gchar *[]){ "Exif.Photo.BodySerialNumber", "Exif.Canon.SerialNumber",
                                       "Exif.Nikon3.SerialNumber", "Exif.Image.Make", NULL });

  tags->make = interned (metadata, "Make");
  tags->lens = lens_name (metadata);
  tags->focal_length = sensible (lat_metadata_number (metadata, "FocalLength"), 0);
  tags->model = interned (metadata, "Model");
  tags->serial = serial && *g_strstrip (serial) ? g_intern_string (serial) : NULL;
  tags->flash = flash > 0 && flash < 256 && (gint) flash % 2;
  tags->blend = is_tagged_as_blend (metadata);
  tags->composite
      = makers_number (metadata, (const gchar *[]){ "Exif.Photo.0xa460", NULL }, 0) == 3;
  tags->marked = mark && g_str_has_prefix (mark, LAT_MARK_PREFIX);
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
lat_embedded_thumbnail (const gchar *path, const LatHeader *header)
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
