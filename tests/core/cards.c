/* Cards as they really are, and what their files tell.  */
#include "bracket/load.h"
#include "formats/metadata/metadata.h"
#include "image/regions.h"
#include "support.h"

static void
save_as (Card *card, LatFrame *frame)
{
  frame->tags.taken = card->clock;
  frame->tags.seconds *= !card->untagged;
  card->clock += card->clock > 0 ? 1 : 0;
  g_assert_true (
      lat_studio_save (frame, scratch ("%s/%d.jpg", card->folder, ++card->number), NULL));
  lat_frame_unref (frame);
}

static void
cut_in_half (const char *path)
{
  g_autofree char *bytes = NULL;
  gsize size = 0;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL)
                 && g_file_set_contents (path, bytes, (gssize) (3 * size / 4), NULL));
}

CLAIM ("/cards/a-frame-cut-short-fails-its-whole-bracket")
{
  for (int kind = 0; kind < 6; kind++)
    {
      g_autofree char *folder = g_strdup_printf ("cut%d", kind),
                      *out = g_strdup_printf ("cut-out%d", kind);
      Card card = { .folder = folder, .clock = 1.7e9, .untagged = kind % 2 };

      for (int seed = 1; seed <= 3; seed++, card.clock += 200)
        shoot_onto (&card, seed, "-2 0 2");
      cut_in_half (scratch ("%s/%d.jpg", folder, 4 + kind / 2));

      const LatBatch batch = run_batch (folder, out, "", NULL, NULL);
      g_assert_true (batch.n_written == 2 && batch.n_failed == 1);
    }
}

CLAIM ("/cards/sparkling-water-does-not-part-a-bracket-even-without-tags")
{
  Card card = { .folder = "lake", .untagged = TRUE };

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPicture) scene = textured_picture (160, 120, 0.15f, 1),
                             glints = textured_picture (160, 120, 0.15f, 2 + j);

      for (int c = 0; c < 3; c++)
        memcpy (lat_plane_row (scene->rgb[c], 60), glints->rgb[c]->data, sizeof (float) * 160 * 60);
      for (int c = 0; c < 3; c++)
        LAT_EACH (i, scene->rgb[c])
          scene->rgb[c]->data[i] = i < (gsize) 160 * 60
                                       ? 0.15f * powf (scene->rgb[c]->data[i] / 0.15f, 0.3f)
                                       : scene->rgb[c]->data[i];
      save_as (&card, lat_studio_shoot (scene, &(LatShutter){ .stops = j - 1 }));
    }
  assert_groups ("lake", "", "3");
}

/* The frames show three scenes, which only a look would tell.  */
CLAIM ("/cards/where-tags-and-times-agree-the-pictures-are-not-looked-at")
{
  for (int burst = 0; burst < 2; burst++)
    {
      Card card = { .folder = burst ? "burst" : "slow", .clock = 1.7e9, .burst = burst };

      for (int j = 0; j < 3; j++, card.clock += burst ? -1 : 5)
        shoot_onto (&card, 1 + 4 * (j % 2), (const char *[]){ "-4", "-3", "-2" }[j]);
      assert_groups (card.folder, "", burst ? "3" : "1 1 1");
    }
}

CLAIM ("/cards/ordinary-shots-beside-a-bracket-stay-out")
{
  Card card = { .folder = "beside", .clock = 1.7e9, .burst = TRUE };

  shoot_onto (&card, 1, "-4 -6 -4 -2");
  card.clock += 100;
  shoot_onto (&card, 1, "-6 -4 -2 -3");
  assert_groups ("beside", "", "1 3 3 1");
}

CLAIM ("/cards/a-camera-s-untagged-blend-is-known-by-its-picture")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, 1), blend = copy_picture (scene);
  Card card = { .folder = "blend", .untagged = TRUE };

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, blend->rgb[c])
      blend->rgb[c]->data[i] = 0.3f * powf (blend->rgb[c]->data[i], 0.3f);
  shoot_onto (&card, 1, "0 -2 2");
  save_as (&card, lat_studio_shoot (blend, &(LatShutter){ 0 }));
  assert_groups ("blend", "", "3 1");
}

CLAIM ("/cards/frames-a-pixel-or-two-apart-in-size-merge")
{
  g_autoptr (LatPicture) scene = bracket_scene (330, 310, 1);
  Card card = { .folder = "trimmed", .clock = 1.7e9 };

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2 });

      save_as (&card, lat_frame_cropped (frame, 330 - j, 308 + j, NULL));
    }
  write_scratch ("trimmed/@eaDir/1.jpg/SYNOPHOTO_THUMB_M.jpg", "\xff\xd8\xff", -1);
  assert_groups ("trimmed", "", "3");
  run_batch ("trimmed", "trimmed-out", "format=exr", NULL, NULL);

  g_autoptr (LatPicture) result = opened (scratch ("trimmed-out/1.exr"));
  g_assert_true (result->source.width == 328 && result->source.height == 308);
}

/* A maker's note with one tag of COUNT 32-bit values, or of text, after its HEADING.  */
static const char *
with_note (const char *make, GString *heading, guint16 id, guint16 type, guint32 count,
           const void *values)
{
  enum
  {
    MAKE_AT = 38,
    EXIF_AT = 58,
    NOTE_AT = 76
  };
  const gboolean own_offsets = g_str_has_prefix (heading->str, "Nikon");
  const guint32 size = type == 2 ? count : 4 * count,
                values_at = own_offsets ? 8 + 18 : NOTE_AT + heading->len + 18;
  g_autoptr (GString) note = heading,
                      jpeg = g_string_new_len ("\xff\xd8\xff\xe1..Exif\0\0II*\0\10\0\0\0", 20);
  g_autoptr (LatPicture) grey = flat_picture (8, 8, 0.2f, 0.2f, 0.2f);

#define PUT(text, Type, ...)                                                                       \
  (g_string_append_len) (text, (const char *) (Type[]){ __VA_ARGS__ },                             \
                         sizeof ((Type[]){ __VA_ARGS__ }))
  PUT (note, guint16, 1, id, type);
  PUT (note, guint32, count, size > 4 ? values_at : *(const guint32 *) values, 0);
  (g_string_append_len) (note, values, size);
  PUT (jpeg, guint16, 2);
  PUT (jpeg, guint32, 0x2010f, strlen (make) + 1, MAKE_AT, 0x48769, 1, EXIF_AT, 0);
  (g_string_append_len) (jpeg, strncpy ((char[EXIF_AT - MAKE_AT]){ 0 }, make, 19),
                         EXIF_AT - MAKE_AT);
  PUT (jpeg, guint16, 1);
  PUT (jpeg, guint32, 0x7927c, note->len, NOTE_AT, 0);
  (g_string_append_len) (jpeg, note->str, (gssize) note->len);
  memcpy (jpeg->str + 4, (char[]){ 0, (char) (jpeg->len - 4) }, 2);
  lat_export (&grey->source, scratch ("plain.jpg"), &(LatExport){ .quality = 90 }, NULL, NULL);

  g_autoptr (GBytes) plain = lat_file_map (scratch ("plain.jpg"), NULL);
  (g_string_append_len) (jpeg, (const char *) g_bytes_get_data (plain, NULL) + 2,
                         (gssize) g_bytes_get_size (plain) - 2);
  return write_scratch ("noted.jpg", jpeg->str, (gssize) jpeg->len);
}

CLAIM ("/cards/makers-tags-tell-blends-and-bodies")
{
  for (guint32 on = 0; on < 2; on++)
    {
      g_assert_cmpint (lat_tags_read (with_note ("SONY", g_string_new_len ("SONY DSC \0\0\0", 12),
                                                 0x200a, 4, 1, &(guint32){ on << 16 | 0x12 }))
                           .blend,
                       ==, on);
      g_assert_cmpint (lat_tags_read (with_note ("Canon", g_string_new (""), 0x4025, 4, 3,
                                                 (guint32[]){ 12, on, 0 }))
                           .blend,
                       ==, on);
    }
  g_assert_cmpstr (
      lat_tags_read (with_note ("NIKON CORPORATION",
                                g_string_new_len ("Nikon\0\2\20\0\0II*\0\10\0\0\0", 18), 0x1d, 2, 8,
                                "6012345"))
          .serial,
      ==, "6012345");
}

CLAIM ("/cards/a-phone-s-composite-frames-make-a-bracket")
{
  shoot_onto (&(Card){ .folder = "pixel", .clock = 1.7e9 }, 1, "-2 0 2");
  for (int n = 1; n <= 3; n++)
    tag_file (scratch ("pixel/%d.jpg", n), "Exif.Photo.0xa460", "3");
  g_assert_true (lat_tags_read (scratch ("pixel/1.jpg")).composite);
  assert_groups ("pixel", "", "3");
}

static void
write_sidecar (const char *name, const char *body)
{
  g_autofree char *text = g_strdup_printf (
      "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF "
      "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
      "<rdf:Description rdf:about='' xmlns:dc='http://purl.org/dc/elements/1.1/' "
      "xmlns:xmp='http://ns.adobe.com/xap/1.0/' "
      "xmlns:crs='http://ns.adobe.com/camera-raw-settings/1.0/' crs:Exposure2012='1' "
      "%s</rdf:Description></rdf:RDF></x:xmpmeta>",
      body);

  write_scratch (name, text, -1);
}

CLAIM ("/cards/keywords-rating-and-rights-come-from-the-sidecars-of-all-frames")
{
  static const char *const wanted[][2] = { { "Xmp.dc.subject", "Boats, Harbour" },
                                           { "Xmp.xmp.Rating", "4" },
                                           { "Xmp.dc.rights", "lang=\"x-default\" CC0, I say" },
                                           { "Xmp.crs.Exposure2012", NULL } };

  shoot_onto (&(Card){ .folder = "filed" }, 1, "-2 0 2");
  write_sidecar (
      "filed/1.xmp",
      "xmp:Rating='1'><dc:subject><rdf:Bag><rdf:li>Boats</rdf:li></rdf:Bag></dc:subject>");
  write_sidecar (
      "filed/2.jpg.xmp",
      "xmp:Rating='4'><dc:subject><rdf:Bag><rdf:li>Harbour</rdf:li><rdf:li>Boats</rdf:li></"
      "rdf:Bag></dc:subject>"
      "<dc:rights><rdf:Alt><rdf:li xml:lang='x-default'>CC0, I say</rdf:li></rdf:Alt></dc:rights>");
  run_batch ("filed", "filed-out", "merge.reference=2", NULL, NULL);
  for (int k = 0; k < COUNT (wanted); k++)
    {
      g_autofree char *found = tag_of (scratch ("filed-out/1.jpg"), wanted[k][0]);

      g_assert_cmpstr (found, ==, wanted[k][1]);
    }
}

CLAIM ("/cards/a-photo-sphere-s-tags-follow-a-crop-and-a-new-size")
{
  static const struct
  {
    const char *tag, *before, *after;
  } tags[] = { { "Xmp.GPano.FullPanoWidthPixels", "600", "300" },
               { "Xmp.GPano.FullPanoHeightPixels", "300", "150" },
               { "Xmp.GPano.CroppedAreaImageWidthPixels", "150", "60" },
               { "Xmp.GPano.CroppedAreaImageHeightPixels", "100", "25" },
               { "Xmp.GPano.CroppedAreaLeftPixels", "200", "115" },
               { "Xmp.GPano.CroppedAreaTopPixels", "80", "45" } };

  shoot_onto (&(Card){ .folder = "sphere" }, 1, "0");
  for (int k = 0; k < COUNT (tags); k++)
    tag_file (scratch ("sphere/1.jpg"), tags[k].tag, tags[k].before);
  run_batch ("sphere", "sphere-out", "merge.area='0.2 0.1 1 0.6' size=60", NULL, NULL);
  run_batch ("sphere", "sphere-turned", "merge.angle=2", NULL, NULL);
  for (int k = 0; k < COUNT (tags); k++)
    {
      g_autofree char *found = tag_of (scratch ("sphere-out/1.jpg"), tags[k].tag);

      g_assert_cmpstr (found, ==, tags[k].after);
      g_assert_null (tag_of (scratch ("sphere-turned/1.jpg"), tags[k].tag));
    }
}

static void
assert_same_file (const char *one, const char *other)
{
  g_autoptr (GBytes) a = lat_file_map (one, NULL), b = lat_file_map (other, NULL);

  g_assert_true (a && b && g_bytes_equal (a, b));
}

CLAIM ("/series/shards-equal-one-run-though-an-hdr-file-comes-first")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, 7);
  Card card = { .folder = "lapse", .clock = 1.7e9 };

  lat_export (&scene->source, scratch ("lapse/0.exr"), &(LatExport){ .format = LAT_FORMAT_EXR },
              NULL, NULL);
  for (int seed = 1; seed <= 3; seed++, card.clock += 60)
    shoot_onto (&card, seed, (const char *[]){ "-4 -2 0", "-3 -1 1", "-2 0 2" }[seed - 1]);
  for (int all = 0; all < 2; all++)
    {
      for (int shard = 0; shard < 3; shard++)
        {
          g_autofree char *options
              = g_strdup_printf ("overwrite=yes gain-map=yes series=%s shard=%d/%d",
                                 all ? "all" : "true", MAX (shard, 1), shard ? 2 : 1);

          run_batch ("lapse", shard ? "shards" : "whole", options, NULL, NULL);
        }
      for (int n = 1; n < 9; n += 3)
        assert_same_file (scratch ("whole/%d.jpg", n), scratch ("shards/%d.jpg", n));
    }
}

CLAIM ("/series/with-all-a-dark-first-tile-does-not-burn-the-others")
{
  Card card = { .folder = "tiles" };
  double burnt[2];

  for (int k = 0; k < 4; k++)
    {
      g_autoptr (LatPicture) tile = textured_picture (90, 60, k ? 0.6f : 0.02f, k + 1);

      for (int j = -1; j <= 1; j++)
        save_as (&card, lat_studio_shoot (tile, &(LatShutter){ .stops = 2 * j }));
    }
  for (int all = 0; all < 2; all++)
    {
      run_batch ("tiles", "tiles-out",
                 all ? "count=3 series=all overwrite=yes" : "count=3 series=yes", NULL, NULL);

      g_autoptr (LatPicture) sky = opened (scratch ("tiles-out/4.jpg"));
      burnt[all] = (double) lat_plane_threshold (sky->rgb[1], 0.9f) / (90 * 60);
    }
  g_assert_cmpfloat (burnt[0], >, 0.3);
  g_assert_cmpfloat (burnt[1], <, 0.1);
}
