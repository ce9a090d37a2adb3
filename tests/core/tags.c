/* What is read from a file's metadata.  */
#include "support.h"

#include "formats/metadata/metadata.h"

#include <openexr.h>

/* TAGS is "TAG=VALUE|...", where a tag with no family is Exif.Photo's.  */
static LatTags
tags_of (const char *tags)
{
  g_autoptr (LatPicture) dot = flat_picture (8, 8, 1, 1, 1);
  g_auto (GStrv) pairs = g_strsplit (tags, "|", -1);
  const char *path = scratch ("tagged.jpg");

  lat_export (&dot->source, path, &(LatExport){ .quality = 50 }, NULL, NULL);

  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);
  for (char **pair = pairs; *pair; pair++)
    {
      g_auto (GStrv) sides = g_strsplit (*pair, "=", 2);
      g_autofree char *tag
          = g_strconcat (strchr (sides[0], '.') ? "" : "Exif.Photo.", sides[0], NULL);

      g_assert_true (gexiv2_metadata_try_set_tag_string (metadata, tag, sides[1], NULL));
    }
  g_assert_true (gexiv2_metadata_save_file (metadata, path, NULL));
  return lat_tags_read (path);
}

CLAIM ("/tags/exposure-comes-from-plain-values-or-else-from-apex")
{
  const LatTags plain
      = tags_of ("ExposureTime=1/125|ShutterSpeedValue=3/1|FNumber=28/10|ApertureValue=8/"
                 "1|ISOSpeedRatings=400|ISOSpeed=50|ExposureBiasValue=-4/3"),
      apex = tags_of ("ExposureTime=0/1|ShutterSpeedValue=3/1|ApertureValue=8/"
                      "1|ISOSpeed=50|ExposureBiasValue=99/1"),
      absurd
      = tags_of ("ExposureTime=1/0|ShutterSpeedValue=-60/1|FNumber=99999999/1|ApertureValue=0/1"),
      slight = tags_of ("ShutterSpeedValue=60/1");

  g_assert_true (plain.seconds == 0.008 && plain.aperture == 2.8 && plain.iso == 400
                 && plain.has_bias && plain.bias_stops == -4 / 3.0);
  g_assert_true (apex.seconds == 0.125 && apex.aperture == 16 && apex.iso == 50 && !apex.has_bias
                 && apex.bias_stops == 0);
  g_assert_true (absurd.seconds == 0 && absurd.aperture == 0 && absurd.iso == 0
                 && slight.seconds == 0);
}

CLAIM ("/tags/tell-the-moment-the-turn-and-the-colours")
{
  const LatTags good = tags_of ("DateTimeOriginal=2001:09:09 "
                                "01:46:40|SubSecTimeOriginal=25|Exif.Image.Orientation=8|Exif.Iop."
                                "InteroperabilityIndex=R03"),
                bad
                = tags_of ("DateTimeOriginal=0000:00:00 "
                           "00:00:00|Exif.Image.Orientation=9|Exif.Iop.InteroperabilityIndex=R98");

  g_assert_true (good.taken == 1e9 + 0.25 && good.orientation == 8 && good.adobe_rgb);
  g_assert_true (bad.taken == 0 && bad.orientation == 1 && !bad.adobe_rgb
                 && tags_of ("DateTimeOriginal=2001").taken == 0
                 && tags_of ("Exif.Image.Orientation=0").orientation == 1);
}

#define SPHERE "Xmp.GPano.ProjectionType=equirectangular|Xmp.GPano.FullPanoWidthPixels=800"

CLAIM ("/tags/only-a-whole-circle-wraps")
{
  g_assert_true (tags_of (SPHERE).wraps
                 && tags_of (SPHERE "|Xmp.GPano.CroppedAreaImageWidthPixels=800").wraps);
  g_assert_false (tags_of (SPHERE "|Xmp.GPano.CroppedAreaImageWidthPixels=400").wraps
                  || tags_of ("Xmp.GPano.ProjectionType=cylindrical").wraps);
}

CLAIM ("/tags/tell-the-camera-and-how-it-was-shooting")
{
  const LatTags burst = tags_of ("Exif.Image.Make=Panasonic|Exif.Image.Model= G9 "
                                 "|Exif.Panasonic.SequenceNumber=3|ExposureMode=2|Flash=16"),
                canon = tags_of (
                    "Exif.Image.Make=Canon|Exif.Canon.SerialNumber=1234|Flash=25|CustomRendered=1"),
                both = tags_of ("Exif.Image.Make=Canon|Exif.Canon.SerialNumber=1234|"
                                "BodySerialNumber=A7|Exif.Image.Model= ");

  g_assert_true (burst.sequence == 3 && burst.bracketing && !burst.flash && !burst.blend
                 && g_str_equal (burst.model, "G9") && g_str_equal (burst.serial, "Panasonic"));
  g_assert_true (canon.sequence == 0 && !canon.bracketing && canon.flash && !canon.blend
                 && g_str_equal (canon.serial, "1234"));
  g_assert_true (
      g_str_equal (both.serial, "A7") && !both.model
      && tags_of ("Exif.Image.Make=Panasonic|Exif.Panasonic.SequenceNumber=65535").sequence == 0);
  g_assert_true (tags_of ("CustomRendered=2").blend
                 && tags_of ("Exif.Photo.CompositeImage=3").composite
                 && tags_of (LAT_MARK_TAG "=latitude:develop").marked);
  g_assert_false (tags_of ("Exif.Photo.CompositeImage=1|" LAT_MARK_TAG "=xmp.did:1").blend);
}

CLAIM ("/metadata/is-made-true-of-each-format")
{
  g_autoptr (LatPicture) plain = flat_picture (12, 6, 1, 1, 1),
                         wide = picture_in_space (plain, babl_space ("Rec2020"));
  g_autoptr (GString) notes = g_string_new (NULL);
  g_autofree char *essay = g_strnfill (9000, 'x'),
                  *tags = g_strconcat (
                      "Exif.Image.FNumber=4/1|CFAPattern=1 "
                      "2|Xmp.tiff.ImageDescription=Lake|Xmp.tiff.ImageWidth=8|Exif.Image.Artist=",
                      essay, NULL);

  tags_of (tags);
  for (LatFormat format = LAT_FORMAT_JPEG; format <= LAT_FORMAT_TIFF; format++)
    {
      const char *path = scratch ("made-%d", format);

      g_assert_true (lat_export (&(format ? wide : plain)->source, path,
                                 &(LatExport){ .format = format,
                                               .quality = 50,
                                               .provenance.tags_from = scratch ("tagged.jpg"),
                                               .notes = notes,
                                               .mark = "ours" },
                                 NULL, NULL));

      g_autofree char *mark = lat_read_mark (path);
      g_autoptr (LatMetadata) made = lat_metadata_open (path);
      const struct
      {
        const char *tag;
        gboolean there;
      } wanted[] = { { "Exif.Photo.FNumber", TRUE },
                     { "Exif.Image.FNumber", FALSE },
                     { "Exif.Photo.CFAPattern", FALSE },
                     { "Xmp.tiff.ImageDescription", TRUE },
                     { "Xmp.tiff.ImageWidth", FALSE },
                     { "Exif.Image.Artist", format != LAT_FORMAT_JPEG },
                     { "Exif.Photo.PixelXDimension", format != LAT_FORMAT_TIFF },
                     { "Exif.Photo.ComponentsConfiguration", format == LAT_FORMAT_JPEG } };
      for (int k = 0; k < COUNT (wanted); k++)
        g_assert_cmpint (gexiv2_metadata_try_has_tag (made, wanted[k].tag, NULL), ==,
                         wanted[k].there);
      assert_near (lat_metadata_number (made, "ColorSpace"), format ? 65535 : 1, 0);
      g_assert_cmpstr (mark, ==, "ours");
    }
  g_assert_true (g_str_has_suffix (notes->str, ": Exif.Image.Artist\n")
                 && strchr (notes->str, '\n')[1] == '\0');
}

CLAIM ("/thumbnail/is-believed-only-while-the-picture-has-its-tagged-size")
{
  tags_of ("PixelXDimension=8");

  g_autoptr (LatMetadata) metadata = lat_metadata_open (scratch ("tagged.jpg"));
  g_assert_true (
      gexiv2_metadata_set_exif_thumbnail_from_file (metadata, scratch ("tagged.jpg"), NULL)
      && gexiv2_metadata_save_file (metadata, scratch ("tagged.jpg"), NULL));

  g_autoptr (GBytes) fresh
      = lat_embedded_thumbnail (scratch ("tagged.jpg"), &(LatHeader){ .width = 8 }),
      stale = lat_embedded_thumbnail (scratch ("tagged.jpg"), &(LatHeader){ .width = 6 }),
      raw
      = lat_embedded_thumbnail (scratch ("tagged.jpg"), &(LatHeader){ .format = LAT_FORMAT_RAW });
  g_assert_true (fresh && !stale && raw);
}

CLAIM ("/metadata/an-exr-has-the-standard-attributes-that-are-known")
{
  g_autoptr (LatPicture) picture = flat_picture (4, 4, 1, 1, 1);
  exr_context_t file;
  const char *lens;
  float number;

  tags_of ("FNumber=4/1|ExposureTime=1/8|LensModel=Zoom");
  g_assert_true (lat_export (
      &picture->source, scratch ("made.exr"),
      &(LatExport){ .format = LAT_FORMAT_EXR, .provenance.tags_from = scratch ("tagged.jpg") },
      NULL, NULL));
  g_assert_cmpint (exr_start_read (&file, scratch ("made.exr"), NULL), ==, 0);
  g_assert_true (exr_attr_get_float (file, 0, "aperture", &number) == 0 && number == 4);
  g_assert_true (exr_attr_get_float (file, 0, "expTime", &number) == 0 && number == 0.125f);
  g_assert_true (exr_attr_get_string (file, 0, "lensModel", NULL, &lens) == 0
                 && g_str_equal (lens, "Zoom"));
  g_assert_cmpint (exr_attr_get_float (file, 0, "focus", &number), !=, 0);
  exr_finish (&file);
}
