/* Chooses the metadata that a picture keeps from its frame: everything about the photograph or from
 * the user, and nothing about the frame's own pixels or file.  */
#include "formats/metadata/metadata.h"

#include <errno.h>

/* A JPEG segment holds 64 KiB.  */
#define LARGEST_XMP 60000
#define LARGEST_EXIF_TAG 8000

/* Whether an Exif TAG is kept.  The others say how the frame's own pixels were stored, and would
 * mislead.  */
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

static gboolean
is_stale_xmp (const gchar *tag)
{
  static const gchar *const stale[] = {
    /* Converters' edits, and the history of the frame's file.  */
    "crs.", "crss.", "crd.", "crlcp.", "darktable.", "rt.", "xmpMM.", "photoshop.History",
    "photoshop.DocumentAncestors", "photoshop.SidecarForExtension", "photoshop.EmbeddedXMPDigest",
    "xmp.Thumbnails", "dc.format",
    /* Videos, depth maps and gain maps that the file held beside its picture.  */
    "GCamera.", "Camera.", "Container.", "GContainer.", "Item.", "GImage.", "GDepth.", "GAudio.",
    "GFocus.", "Device.", "xmpNote.", "hdrgm.", "HDRGainMap.", "apdi.",
    /* The frame's pixel format, and regions such as faces.  */
    "tiff.Image", "tiff.BitsPerSample", "tiff.Compression", "tiff.Photometric",
    "tiff.SamplesPerPixel", "tiff.YCbCr", "tiff.NativeDigest", "exif.Pixel", "exif.ColorSpace",
    "exif.NativeDigest", "photoshop.ICCProfile", "photoshop.ColorMode", "mwg-rs.", "MP."
  };

  for (gsize i = 0; i < G_N_ELEMENTS (stale); i++)
    if (g_str_has_prefix (tag + strlen ("Xmp."), stale[i]))
      return !g_str_has_prefix (tag, "Xmp.tiff.ImageDescription");
  return FALSE;
}

/* Sets the number as text, so that Exiv2 gives the tag its standard type.  */
static void
set_number (GExiv2Metadata *metadata, const gchar *tag, gint number)
{
  g_autofree gchar *digits = g_strdup_printf ("%d", number);

  gexiv2_metadata_try_clear_tag (metadata, tag, NULL);
  gexiv2_metadata_try_set_tag_string (metadata, tag, digits, NULL);
}

static void
set_if_missing (GExiv2Metadata *metadata, const gchar *tag, const gchar *value)
{
  if (!gexiv2_metadata_try_has_tag (metadata, tag, NULL))
    gexiv2_metadata_try_set_tag_string (metadata, tag, value, NULL);
}

/* Updates Google's Photo Sphere tags for the crop PART and the new size.  They give, in pixels,
 * where the picture lies on the whole sphere.  */
static void
place_on_sphere (GExiv2Metadata *metadata, const LatSource *picture, const gdouble part[4])
{
  static const gchar *const tags[2][3]
      = { { "Xmp.GPano.CroppedAreaImageWidthPixels", "Xmp.GPano.CroppedAreaLeftPixels",
            "Xmp.GPano.FullPanoWidthPixels" },
          { "Xmp.GPano.CroppedAreaImageHeightPixels", "Xmp.GPano.CroppedAreaTopPixels",
            "Xmp.GPano.FullPanoHeightPixels" } };

  for (gint axis = 0; axis < 2; axis++)
    {
      const gint size = axis ? picture->height : picture->width;
      gdouble was[3];

      for (gint k = 0; k < 3; k++)
        was[k] = (gdouble) gexiv2_metadata_try_get_tag_long (metadata, tags[axis][k], NULL);
      if (was[0] <= 0 || was[2] <= 0)
        continue;

      const gdouble scale = size / (was[0] * (part[2 + axis] > 0 ? part[2 + axis] : 1));
      set_number (metadata, tags[axis][0], size);
      set_number (
          metadata, tags[axis][1],
          (gint) CLAMP (round (scale * (was[1] + part[axis] * was[0])), -G_MAXINT, G_MAXINT));
      set_number (metadata, tags[axis][2], (gint) MIN (round (scale * was[2]), G_MAXINT));
    }
}

void
lat_metadata_adapt (GExiv2Metadata *metadata, const LatSource *picture,
                    const LatProvenance *provenance)
{
  if (provenance)
    {
      lat_metadata_add_sidecars (metadata, provenance);
      place_on_sphere (metadata, picture, provenance->part);
    }

  g_auto (GStrv) exif = gexiv2_metadata_get_exif_tags (metadata),
                 xmp = gexiv2_metadata_get_xmp_tags (metadata);

  for (gchar **tag = exif; tag && *tag; tag++)
    if (!describes_photograph (*tag))
      gexiv2_metadata_try_clear_tag (metadata, *tag, NULL);
  for (gchar **tag = xmp; tag && *tag; tag++)
    if (is_stale_xmp (*tag)
        || (provenance && provenance->reprojected && g_str_has_prefix (*tag, "Xmp.GPano.")))
      gexiv2_metadata_try_clear_tag (metadata, *tag, NULL);
  gexiv2_metadata_try_set_orientation (metadata, GEXIV2_ORIENTATION_NORMAL, NULL);
  set_number (metadata, "Exif.Photo.PixelXDimension", picture->width);
  set_number (metadata, "Exif.Photo.PixelYDimension", picture->height);
  set_number (metadata, "Exif.Photo.ColorSpace",
              lat_space_same_primaries (picture->space, lat_srgb ()) ? 1 : 65535);
}

/* Moves the exposure tags from the first directory, where RAW files keep them, to the Exif
 * directory.  Setting them anew also corrects wrong types.  */
static void
move_exposure_tags (GExiv2Metadata *metadata)
{
  static const gchar *const names[]
      = { "ExposureTime", "FNumber", "ISOSpeedRatings", "FocalLength", "DateTimeOriginal" };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree gchar *from = g_strconcat ("Exif.Image.", names[i], NULL),
                       *to = g_strconcat ("Exif.Photo.", names[i], NULL),
                       *value = gexiv2_metadata_try_get_tag_string (metadata, to, NULL);

      if (!value)
        value = gexiv2_metadata_try_get_tag_string (metadata, from, NULL);
      gexiv2_metadata_try_clear_tag (metadata, to, NULL);
      if (value)
        set_if_missing (metadata, to, value);
      gexiv2_metadata_try_clear_tag (metadata, from, NULL);
    }
}

/* Adds the tags that Exif requires of a JPEG, and removes those that it forbids in a TIFF.  */
static void
conform (GExiv2Metadata *metadata, LatFormat format)
{
  static const gchar *const jpeg_only[]
      = { "Exif.Photo.PixelXDimension", "Exif.Photo.PixelYDimension",
          "Exif.Photo.ComponentsConfiguration", "Exif.Photo.CompressedBitsPerPixel" };

  move_exposure_tags (metadata);
  set_if_missing (metadata, "Exif.Image.XResolution", "300/1");
  set_if_missing (metadata, "Exif.Image.YResolution", "300/1");
  set_if_missing (metadata, "Exif.Image.ResolutionUnit", "2");
  set_if_missing (metadata, "Exif.Photo.ExifVersion", "48 50 51 50");
  set_if_missing (metadata, "Exif.Photo.FlashpixVersion", "48 49 48 48");
  if (format == LAT_FORMAT_JPEG)
    {
      set_if_missing (metadata, "Exif.Image.YCbCrPositioning", "1");
      set_if_missing (metadata, "Exif.Photo.ComponentsConfiguration", "1 2 3 0");
    }
  for (gsize i = 0; format != LAT_FORMAT_JPEG && format != LAT_FORMAT_PNG
                    && format != LAT_FORMAT_HEIF && i < G_N_ELEMENTS (jpeg_only);
       i++)
    gexiv2_metadata_try_clear_tag (metadata, jpeg_only[i], NULL);
}

static gsize
length_of (GExiv2Metadata *metadata, const gchar *tag)
{
  g_autofree gchar *value = gexiv2_metadata_try_get_tag_string (metadata, tag, NULL);

  return value ? strlen (value) : 0;
}

/* Clears the XMP property that takes most room, with all its fields, and appends its name to NAMES.
 */
static gboolean
drop_largest_property (GExiv2Metadata *metadata, GString *names)
{
  g_auto (GStrv) tags = gexiv2_metadata_get_xmp_tags (metadata);
  const gchar *largest = NULL;
  gsize most = 0, size = 0;

  for (gchar **tag = tags; tag && *tag; tag++)
    {
      const gsize stem = strcspn (*tag, "[/");

      size = (tag > tags && strncmp (tag[-1], *tag, stem) == 0 ? size : 0)
             + length_of (metadata, *tag) + 40;
      if (size > most)
        {
          most = size;
          largest = *tag;
        }
    }
  if (!largest)
    return FALSE;

  const gsize stem = strcspn (largest, "[/");
  g_string_append_printf (names, "%s%.*s", names->len ? ", " : "", (gint) stem, largest);
  for (gchar **tag = tags; *tag; tag++)
    if (strncmp (*tag, largest, stem) == 0 && strchr ("[/", (*tag)[stem]))
      gexiv2_metadata_try_clear_tag (metadata, *tag, NULL);
  return TRUE;
}

static void
fit_into_jpeg (GExiv2Metadata *metadata, GString *dropped)
{
  g_auto (GStrv) exif = gexiv2_metadata_get_exif_tags (metadata);

  for (gchar **tag = exif; tag && *tag; tag++)
    if (length_of (metadata, *tag) > LARGEST_EXIF_TAG)
      {
        g_string_append_printf (dropped, "%s%s", dropped->len ? ", " : "", *tag);
        gexiv2_metadata_try_clear_tag (metadata, *tag, NULL);
      }
  for (gint round = 0; round < 100; round++)
    {
      g_autofree gchar *packet
          = gexiv2_metadata_try_generate_xmp_packet (metadata, GEXIV2_USE_COMPACT_FORMAT, 0, NULL);

      if (!packet || strlen (packet) <= LARGEST_XMP || !drop_largest_property (metadata, dropped))
        break;
    }
}

static void
set_mark (GExiv2Metadata *metadata, const gchar *mark)
{
  g_autofree gchar *id = g_strconcat (LAT_MARK_PREFIX, mark, NULL);

  if (mark)
    gexiv2_metadata_try_set_tag_string (metadata, LAT_MARK_TAG, id, NULL);
}

LatMetadata *
lat_metadata_for_export (const LatExport *how, const LatSource *picture)
{
  LatMetadata *metadata
      = how->provenance.tags_from ? lat_metadata_open (how->provenance.tags_from) : NULL;

  if (!metadata)
    metadata = lat_metadata_open (NULL);
  lat_metadata_adapt (metadata, picture, &how->provenance);
  conform (metadata, how->format);
  set_mark (metadata, how->mark);
  return metadata;
}

/* Returns FALSE only for a disk error.  After any other failure the file is unchanged, CAUSE is
 * set, and the result is TRUE.  */
static gboolean
save (GExiv2Metadata *metadata, LatDraft *draft, GError **cause)
{
  errno = 0;
  if (gexiv2_metadata_save_file (metadata, draft->draft_path, cause))
    return TRUE;
#ifdef EDQUOT
  if (errno == EDQUOT)
    return FALSE;
#endif
  return errno != ENOSPC && errno != EFBIG && errno != EIO;
}

gboolean
lat_metadata_write (const LatExport *how, LatDraft *draft, const LatSource *picture, GError **error)
{
  if (!how->provenance.tags_from && !how->mark)
    return TRUE;

  g_autoptr (LatMetadata) metadata = lat_metadata_for_export (how, picture);
  g_autoptr (GString) dropped = g_string_new (NULL);
  g_autoptr (GError) cause = NULL;

  if (how->format == LAT_FORMAT_JPEG)
    fit_into_jpeg (metadata, dropped);
  if (!save (metadata, draft, &cause))
    return lat_fail_write (error, draft->path, cause->message);
  if (how->notes && (cause || dropped->len))
    lat_note (how->notes, _ ("Some metadata did not fit into the picture, and was left out: %s"),
              cause ? cause->message : dropped->str);
  if (!cause || !how->mark)
    return TRUE;

  /* Write the mark alone.  A later run needs it to recognise the picture.  */
  g_autoptr (LatMetadata) bare = lat_metadata_open (NULL);
  g_clear_error (&cause);
  set_mark (bare, how->mark);
  return gexiv2_metadata_save_file (bare, draft->draft_path, &cause)
         || lat_fail_write (error, draft->path, cause->message);
}

gchar *
lat_metadata_mark (const gchar *path)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);
  g_autofree gchar *id
      = metadata ? gexiv2_metadata_try_get_tag_string (metadata, LAT_MARK_TAG, NULL) : NULL;

  return id && g_str_has_prefix (id, LAT_MARK_PREFIX) ? g_strdup (id + strlen (LAT_MARK_PREFIX))
                                                      : NULL;
}
