/* Gain-map JPEGs, out and in.  The layout is read here without the product's own parser.  */
#include "support.h"

#include "batch/batch.h"
#include "formats/metadata/metadata.h"
#include "gain-map/container.h"
#include "gain-map/gains.h"
#include "tone/tone.h"

static LatMerge *
read_back (const char *path, const char *options)
{
  g_autoptr (GPtrArray) files = lat_bracket_inspect (&path, 1, NULL),
                        frames = lat_bracket_load (files, NULL, NULL, NULL);

  return merge_of (frames, options);
}

static LatPicture *
picture_in (const char *path, const char *options)
{
  g_autoptr (LatMerge) merge = read_back (path, options);

  return lat_merge_render (merge, NULL);
}

/* A grey ramp of 14 stops, with white at column 160.  */
static LatPicture *
ramp (int width)
{
  LatPicture *scene = flat_picture (width, 16, 0, 0, 0);

  for (int x = 0; x < width; x++)
    {
      const float light = exp2f ((float) (x % 280 - 160) / 20);

      fill_box (scene, x, 0, 1, 16, light, light, light);
    }
  return scene;
}

static LatPicture *
shoulder (const LatPicture *scene)
{
  LatPicture *finished = copy_picture (scene);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, finished->rgb[c])
      finished->rgb[c]->data[i] = 0.9f * tanhf (finished->rgb[c]->data[i] / 0.9f);
  return finished;
}

CLAIM ("/gain-map/mid-tones-stay-and-lights-rise-in-order-to-the-headroom")
{
  for (int width = 280; width < 3000; width *= 9)
    for (int headroom = 2; headroom <= 4; headroom += 2)
      {
        g_autoptr (LatPicture) scene = ramp (width), finished = shoulder (scene),
                               brighter = copy_picture (scene);

        for (int c = 0; c < 3; c++)
          lat_plane_scale (brighter->rgb[c], 50, 0); /* the scene's unit does not matter */

        g_autoptr (LatPicture) map
            = lat_gains_new (&brighter->source, &finished->source, (float) headroom, NULL, NULL);
        const int factor = width / map->source.width;
        double last = -100;
        g_assert_cmpint (factor, ==, width > 2048 ? 2 : 1);
        for (int x = 0; x < 280; x += factor)
          {
            const double gain = pixel (map, 1, x / factor, 3),
                         shown = gain + log2f (pixel (finished, 1, x, 0)),
                         real = (x - 160 + (factor - 1) / 2.0) / 20;

            g_assert_cmpfloat (shown, >=, last);
            g_assert_true (gain >= 0 && gain <= headroom && (real > -1.5 || gain == 0));
            if (real > 1.6) /* the mid-tones' own shoulder shifts the exposure by a little */
              assert_near (shown, fmin (real / hypot (1, real / headroom), headroom + log2 (0.9)),
                           0.03);
            last = shown;
          }
      }
}

CLAIM ("/gain-map/a-light-does-not-lift-its-rim-or-what-was-put-in-shadow")
{
  g_autoptr (LatPicture) scene = flat_picture (2100, 8, 0.2f, 0.2f, 0.2f);

  fill_box (scene, 101, 0, 40, 8, 30, 30, 30);
  fill_box (scene, 300, 0, 40, 8, 30, 30, 30);

  g_autoptr (LatPicture) finished = shoulder (scene);
  fill_box (finished, 300, 0, 40, 8, 0.03f, 0.03f, 0.03f);

  g_autoptr (LatPicture) map = lat_gains_new (&scene->source, &finished->source, 4, NULL, NULL);
  g_assert_true (map->rgb[1]->data[49] == 0 && map->rgb[1]->data[50] < 0.01
                 && map->rgb[1]->data[51] > 3 && map->rgb[1]->data[160] == 0);
}

static const char *
write_shining (const char *name, const char *tags_from)
{
  g_autoptr (LatPicture) scene = ramp (280), finished = shoulder (scene);
  g_autoptr (LatPicture) map = lat_gains_new (&scene->source, &finished->source, 4, NULL, NULL);

  g_assert_true (lat_export (&finished->source, scratch ("%s", name),
                             &(LatExport){ .format = LAT_FORMAT_JPEG,
                                           .quality = 95,
                                           .gain_map = map,
                                           .provenance.tags_from = tags_from,
                                           .mark = tags_from ? "mark" : NULL },
                             NULL, NULL));
  return scratch ("%s", name);
}

static GString *
contents_of (const char *path)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, NULL);

  return g_string_new_len (g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
}

static gsize
find_from (const GString *file, gsize start, const char *text)
{
  while (memcmp (file->str + start, text, strlen (text)) != 0)
    g_assert_cmpint (++start + strlen (text), <=, file->len);
  return start;
}

static gsize
word_at (const GString *file, gsize at)
{
  guint32 word;

  memcpy (&word, file->str + at, 4);
  return GUINT32_FROM_BE (word);
}

CLAIM ("/gain-map/comes-back-as-it-was-written")
{
  g_autoptr (LatPicture) scene = ramp (280), finished = shoulder (scene),
                         back = picture_in (write_shining ("round.jpg", NULL), "gain-map=yes");
  g_autoptr (LatPicture) map = lat_gains_new (&scene->source, &finished->source, 4, NULL, NULL);
  g_autoptr (LatMerge) without = read_back (scratch ("round.jpg"), "");

  for (int x = 100; x < 280;
       x++) /* a code is 0.014 stops of the map, and up to 0.03 of the picture */
    assert_near (log2f (pixel (back, 1, x, 8) / pixel (finished, 1, x, 8)), map->rgb[1]->data[x],
                 0.06);
  g_assert_nonnull (strstr (without->notes->str, "'round.jpg' has a gain map"));
}

CLAIM ("/gain-map/its-offsets-and-both-kinds-of-metadata-are-right-after-the-user-s-tags")
{
  g_autoptr (LatPicture) scene = ramp (280);
  g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &(LatShutter){ 0 });

  lat_studio_save (frame, scratch ("tagged.jpg"), NULL);
  for (int tagged = 0; tagged < 2; tagged++)
    {
      g_autoptr (GString) file
          = contents_of (write_shining ("layout.jpg", tagged ? scratch ("tagged.jpg") : NULL));
      const gsize index = find_from (file, 0, "MPF") + 4,
                  entries = index + word_at (file, index + 8 + 2 + 24 + 8),
                  start = index + word_at (file, entries + 24),
                  iso = find_from (file, start, LAT_ISO_SIGNATURE) + sizeof LAT_ISO_SIGNATURE;
      g_autofree char *length = g_strdup_printf ("Item:Length=\"%d\"", (int) (file->len - start));

      g_assert_cmpmem (file->str + start - 2, 4, "\xff\xd9\xff\xd8", 4);
      g_assert_cmpint (word_at (file, entries + 4), ==, start);
      g_assert_cmpint (word_at (file, entries + 20), ==, file->len - start);
      g_assert_cmpint (find_from (file, 0, length), <, start);
      g_assert_cmpint (find_from (file, 0, LAT_ISO_SIGNATURE), <, index);
      g_assert_cmpint (find_from (file, find_from (file, 0, "<x:xmpmeta") + 1, "<x:xmpmeta"), >,
                       start);

      const double most
          = g_ascii_strtod (file->str + find_from (file, start, "GainMapMax=") + 12, NULL),
          wanted[] = { 0, most, 0, most, 1, 0, 0 };
      assert_near (most, 3.47, 0.02);
      for (gsize k = 0; k < 7; k++)
        assert_near ((double) word_at (file, iso + 5 + 8 * k)
                         / (double) word_at (file, iso + 9 + 8 * k),
                     wanted[k], 1e-9);
      g_assert_cmpfloat (lat_tags_read (scratch ("layout.jpg")).iso, ==, tagged ? 100 : 0);
    }
}

/* A map's JPEG, as far as its one segment of metadata.  */
static const char *
scale_of (guint8 marker, const char *signature, const void *payload, gsize size,
          LatGainScale *scale)
{
  const gsize length = 2 + strlen (signature) + 1 + size;
  g_autoptr (GString) jpeg = g_string_new_len (
      (char[]){ -1, (char) 0xd8, -1, (char) marker, (char) (length >> 8), (char) length }, 6);

  g_string_append_len (jpeg, signature, (gssize) strlen (signature) + 1);
  g_string_append_len (jpeg, payload, (gssize) size);
  return lat_gain_scale_read ((LatSlice){ (guint8 *) jpeg->str, jpeg->len }, scale);
}

static const char *
scale_of_iso (int flags, const int *numbers, int count, LatGainScale *scale)
{
  guint8 payload[200] = { 0, (guint8) (flags >> 8), 0, 0, (guint8) flags };

  for (int i = 0; i < 4 * count; i++)
    payload[5 + i] = (guint8) ((guint32) numbers[i / 4] >> (24 - 8 * (i % 4)));
  return scale_of (LAT_JPEG_APP2, LAT_ISO_SIGNATURE, payload, 5 + 4 * count, scale);
}

static const char *
scale_of_xmp (const char *attributes, const char *elements, LatGainScale *scale)
{
  g_autofree char *packet = g_strdup_printf ("<rdf:Description xmlns:hdrgm='" LAT_HDRGM_NAMESPACE
                                             "' %s>%s</rdf:Description>",
                                             attributes, elements);

  return scale_of (LAT_JPEG_APP1, LAT_XMP_SIGNATURE, packet, strlen (packet), scale);
}

CLAIM ("/gain-map/every-form-of-metadata-is-read-and-a-bad-one-is-named")
{
  const int one[] = { 0, 1, 3, 1, -1, 2, 5, 2, 2, 1, 1, 8, -1, 4 },
            three[] = { 4, 0, 12, -2, 4, 4, 0, 0, -1, 8, 4, 0, 0, 0, 12, 2, 1, 2 };
  const char *const absurd[] = { "hdrgm:GainMapMax='17'",
                                 "hdrgm:GainMapMax='1' hdrgm:GainMapMin='2'",
                                 "hdrgm:GainMapMax='1' hdrgm:GainMapMin='-17'",
                                 "hdrgm:GainMapMax='1' hdrgm:Gamma='0'",
                                 "hdrgm:GainMapMax='1' hdrgm:Gamma='101'",
                                 "hdrgm:GainMapMax='1' hdrgm:OffsetSDR='-2'",
                                 "hdrgm:GainMapMax='1' hdrgm:OffsetHDR='2'" };
  LatGainScale scale;

  g_assert_null (scale_of_iso (0x40, one, 14, &scale));
  g_assert_true (scale.min[2] == -0.5 && scale.max[1] == 2.5 && scale.gamma[0] == 2
                 && scale.offset_sdr[2] == 0.125 && scale.offset_hdr[2] == -0.25);
  g_assert_null (scale_of_iso (0x88, three, 18, &scale));
  g_assert_true (scale.min[1] == -0.25 && scale.max[0] == 1 && scale.max[2] == 3
                 && scale.gamma[2] == 0.5 && scale.offset_hdr[2] == 0.5);
  g_assert_nonnull (strstr (scale_of_iso (0x40, one, 13, &scale), "damaged"));
  g_assert_nonnull (strstr (scale_of_iso (0x140, one, 14, &scale), "newer"));
  g_assert_nonnull (strstr (scale_of_iso (0x44, one, 14, &scale), "from HDR"));

  g_assert_null (
      scale_of_xmp ("hdrgm:Gamma='2'",
                    "<hdrgm:GainMapMax><rdf:Seq> <rdf:li>1</rdf:li> "
                    "<rdf:li>2</rdf:li><rdf:li>3.5</rdf:li></rdf:Seq></hdrgm:GainMapMax>",
                    &scale));
  g_assert_true (scale.min[0] == 0 && scale.max[1] == 2 && scale.max[2] == 3.5
                 && scale.gamma[2] == 2 && scale.offset_sdr[1] == 1 / 64.0
                 && scale.offset_hdr[0] == 1 / 64.0);
  g_assert_nonnull (strstr (scale_of_xmp ("", "", &scale), "damaged"));
  g_assert_nonnull (
      strstr (scale_of_xmp ("hdrgm:GainMapMax='1' hdrgm:BaseRenditionIsHDR='True'", "", &scale),
              "from HDR"));
  g_assert_nonnull (
      strstr (scale_of_xmp ("hdrgm:GainMapMax='1'",
                            "<hdrgm:BaseRenditionIsHDR>True</hdrgm:BaseRenditionIsHDR>", &scale),
              "from HDR"));
  for (int k = 0; k < COUNT (absurd); k++)
    g_assert_nonnull (strstr (scale_of_xmp (absurd[k], "", &scale), "no sense"));
}

CLAIM ("/gain-map/gamma-and-offsets-follow-the-formula")
{
  g_autoptr (GString) file = contents_of (write_shining ("plain.jpg", NULL));
  const gsize numbers = find_from (file, find_from (file, 0, "GainMapMax"), LAT_ISO_SIGNATURE)
                        + sizeof LAT_ISO_SIGNATURE + 5;
  const double most = (double) word_at (file, numbers + 24) / 1000;

  /* Thousandths: a min of -0.5, a gamma of 2, and offsets of 0.25 and 0.125.  */
  memcpy (file->str + numbers + 16, (guint32[]){ GUINT32_TO_BE (-500) }, 4);
  for (gsize k = 0; k < 3; k++)
    memcpy (file->str + numbers + 32 + 8 * k, (guint32[]){ GUINT32_TO_BE (k ? 500 >> k : 2000) },
            4);

  g_autoptr (LatPicture) plain
      = picture_in (scratch ("plain.jpg"), "gain-map=yes"),
      ordinary = picture_in (scratch ("plain.jpg"), ""),
      found = picture_in (write_scratch ("odd.jpg", file->str, (gssize) file->len), "gain-map=yes");
  for (int x = 190; x < 280; x++)
    {
      const double light = pixel (ordinary, 1, x, 8),
                   code = log2 (pixel (plain, 1, x, 8) / light) / most;

      assert_near (pixel (found, 1, x, 8)
                       / ((light + 0.25) * exp2 (-0.5 + (most + 0.5) * sqrt (code)) - 0.125),
                   1, 0.005);
    }
}

CLAIM ("/gain-map/a-damaged-one-gives-the-ordinary-picture-and-a-note")
{
  g_autoptr (GString) file = contents_of (write_shining ("whole.jpg", NULL));
  g_autoptr (LatPicture) ordinary = picture_in (scratch ("whole.jpg"), ""),
                         shining = picture_in (scratch ("whole.jpg"), "gain-map=yes");
  const gsize ends[] = { find_from (file, 0, "\xff\xd9\xff\xd8") + 2, file->len - 60 };

  for (int k = 0; k < 2; k++)
    {
      g_autoptr (LatMerge) merge
          = read_back (write_scratch ("cut.jpg", file->str, (gssize) ends[k]), "gain-map=yes");
      g_autoptr (LatPicture) picture = lat_merge_render (merge, NULL);

      assert_identical (picture, ordinary);
      g_assert_nonnull (
          strstr (merge->notes->str, k ? "of 'cut.jpg' was not used" : "missing from the file"));
    }

  /* An editor has added a comment without mending the index, and a film follows the map.  */
  g_string_insert_len (file, (gssize) find_from (file, 0, "\xff\xdb"), "\xff\xfe\0\6note", 8);
  g_string_append (file, "....ftypmp42");

  g_autoptr (LatPicture) edited
      = picture_in (write_scratch ("edited.jpg", file->str, (gssize) file->len), "gain-map=yes");
  assert_identical (edited, shining);
}

static void
ignore_news (gpointer data G_GNUC_UNUSED, LatBatchEvent event G_GNUC_UNUSED,
             const char *text G_GNUC_UNUSED)
{
}

CLAIM ("/gain-map/the-batch-s-ordinary-picture-is-unchanged-and-its-headroom-holds")
{
  const char *const options[]
      = { "", "gain-map=yes headroom=1.5",
          "gain-map=yes series=yes operator=durand flare=yes highlights=yes" };
  g_autoptr (LatPicture) scene = lat_studio_scene (240, 160, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .stops = -2 });

  for (int j = 0; j < 3; j++)
    lat_studio_save (frame_at (frames, j), scratch ("card/%d.jpg", j), NULL);
  for (int k = 0; k < 3; k++)
    {
      g_autoptr (LatBatchOptions) parsed = lat_batch_options_parse (options[k], NULL);

      g_assert_true (lat_batch_run (&(LatBatch){ .tell = ignore_news }, scratch ("card"),
                                    scratch ("out%d", k), parsed, NULL));
    }

  g_autoptr (LatPicture) plain = picture_in (scratch ("out0/0.jpg"), "gain-map=yes"),
                         ordinary = picture_in (scratch ("out1/0.jpg"), ""),
                         low = picture_in (scratch ("out1/0.jpg"), "gain-map=yes"),
                         high = picture_in (scratch ("out2/0.jpg"), "gain-map=yes");
  assert_identical (plain, ordinary);
  assert_near (log2f (lat_picture_luminance_percentile (low, 100)), 1.25, 0.25);
  assert_near (log2f (lat_picture_luminance_percentile (high, 100)), 3, 1);
}

CLAIM ("/photographs/phones-and-photoshop-give-light-above-white")
{
  const char *const names[] = { "gain-map/Ultra_HDR_Samples_Originals_05.jpg",
                                "gain-map/paris_exif_xmp_gainmap_littleendian.jpg",
                                "gain-map/seine_sdr_gainmap_srgb.jpg" };

  for (int k = 0; k < COUNT (names) && photograph (names[k]); k++)
    {
      g_autoptr (LatPicture) picture = picture_in (photograph (names[k]), "gain-map=yes");

      g_assert_cmpfloat (lat_picture_luminance_percentile (picture, 99.9), >, 1.3);
    }
}

static void
reverse (char *bytes, int count)
{
  for (int i = 0; i < count / 2; i++)
    {
      const char held = bytes[i];

      bytes[i] = bytes[count - 1 - i];
      bytes[count - 1 - i] = held;
    }
}

CLAIM ("/gain-map/is-found-by-an-index-of-either-byte-order")
{
  g_autoptr (GString) file = contents_of (write_shining ("ordered.jpg", NULL));
  const gsize index = find_from (file, 0, "MPF") + 4,
              end = find_from (file, 0, "\xff\xd9\xff\xd8") + 2;
  static const guint8 sizes[]
      = { 2, 2, 4, 2, 2, 2, 4, 4, 2, 2, 4, 4, 2, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4 };
  LatGainScale scale;
  LatSlice map;

  /* Padding before the map, so that only the index leads to it.  */
  g_string_insert_len (file, (gssize) end, "\0\0\0\0", 4);
  memcpy (file->str + index + 74, (guint32[]){ GUINT32_TO_BE (end + 4 - index) }, 4);
  for (int round = 0; round < 2; round++)
    {
      g_assert_null (
          lat_gain_map_find ((LatSlice){ (guint8 *) file->str, file->len }, &map, &scale));
      g_assert_true (map.data == (guint8 *) file->str + end + 4 && map.size == file->len - end - 4);
      for (gsize k = 0, at = index; k < sizeof sizes; at += sizes[k++])
        reverse (file->str + at, sizes[k]);
      memcpy (file->str + index, "II", 2);
    }
}

CLAIM ("/gain-map/a-bleached-light-gets-its-colour-back-unless-the-picture-is-grey")
{
  for (int grey = 0; grey < 2; grey++)
    {
      g_autoptr (LatPicture) scene = textured_picture (96, 64, 0.15f, 1);

      fill_box (scene, 5, 5, 10, 10, 0.1f, 0.15f, 0.25f);
      fill_box (scene, 60, 20, 20, 20, 12, 6, 1.8f);

      g_autoptr (LatPicture) finished = run_tool (&lat_tone_tool, scene, "saturation=%d", !grey),
                             map = lat_gains_new (&scene->source, &finished->source, 4, NULL, NULL);
      g_assert_true (lat_export (&finished->source, scratch ("sun.jpg"),
                                 &(LatExport){ .quality = 95, .gain_map = map }, NULL, NULL));

      g_autoptr (LatPicture) screen = picture_in (scratch ("sun.jpg"), "gain-map=yes");
      g_assert_cmpfloat (pixel (finished, 2, 70, 30), >, 0.4 * pixel (finished, 0, 70, 30));
      g_assert_cmpfloat (pixel (screen, 0, 70, 30), >, 3);
      assert_near (pixel (screen, 2, 70, 30) / pixel (screen, 0, 70, 30), grey ? 1 : 0.15, 0.08);
    }
}

/* Pure red in a wider space has green in it, which a gain of green there does change.  */
CLAIM ("/gain-map/applies-in-the-primaries-that-its-flag-chooses")
{
  g_autoptr (LatPicture) red = flat_picture (16, 16, 0.5f, 0, 0),
                         gains = flat_picture (16, 16, 0, 2, 0);
  g_autoptr (GBytes) icc = lat_space_display_icc (babl_space ("Rec2020"));
  const int length = 16 + (int) g_bytes_get_size (icc);

  lat_export (&red->source, scratch ("flag.jpg"), &(LatExport){ .quality = 100, .gain_map = gains },
              NULL, NULL);

  g_autoptr (GString) file = contents_of (scratch ("flag.jpg"));
  const gsize start = find_from (file, 2, "\xff\xd8\xff") + 2;
  g_string_insert_len (file, (gssize) start, g_bytes_get_data (icc, NULL), length - 16);
  g_string_insert_len (file, (gssize) start, "\xff\xe2..ICC_PROFILE\0\1\1", 18);
  memcpy (file->str + start + 2, (char[]){ (char) (length >> 8), (char) length }, 2);
  for (int own_space = 0; own_space < 2; own_space++)
    {
      file->str[find_from (file, start, LAT_ISO_SIGNATURE) + sizeof LAT_ISO_SIGNATURE + 4]
          = own_space ? 0 : LAT_ISO_IN_PICTURES_SPACE;

      g_autoptr (LatPicture) found
          = picture_in (write_scratch ("flag.jpg", file->str, (gssize) file->len), "gain-map=yes"),
          wide = picture_in_space (found, babl_space ("Rec2020"));
      assert_near (pixel (wide, 1, 8, 8), 0.5 * 0.069 * (own_space ? 4 : 1), 0.006);
    }
}

CLAIM ("/gain-map/apple-s-kind-is-named-as-unread")
{
  static const char heic[100]
      = "\0\0\0\30ftypheic....mif1heic....auxC....urn:com:apple:photo:2020:aux:hdrgainmap";
  LatGainScale scale;
  LatSlice map;

  g_assert_nonnull (strstr (
      lat_gain_map_find ((LatSlice){ (const guint8 *) heic, sizeof heic }, &map, &scale), "Apple"));
}
