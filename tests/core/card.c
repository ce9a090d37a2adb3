/* Walking a card, a first look at its pictures, and the files that do not fit in.  */
#include "support.h"

#include "bracket/thumbnail.h"
#include "bracket/group.h"
#include "bracket/sequence.h"
#include "formats/metadata/metadata.h"

#include <unistd.h>

static LatThumbnail *
thumbnail_of (guint seed, LatShutter shutter)
{
  g_autoptr (LatPicture) scene = textured_picture (80, 80, 0.15f, seed);
  g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &shutter);

  lat_studio_save (frame, scratch ("look.png"), NULL);

  g_autoptr (LatFile) file = lat_file_inspect (scratch ("look.png"), NULL);
  g_assert_null (lat_thumbnail_new (file, NULL, TRUE));
  return lat_thumbnail_new (file, NULL, FALSE);
}

CLAIM ("/thumbnail/knows-a-scene-at-any-exposure-and-place-and-the-step-between")
{
  g_autofree LatThumbnail *first = thumbnail_of (1, (LatShutter){ 0 }),
                          *other = thumbnail_of (2, (LatShutter){ 0 }),
                          *flicker = thumbnail_of (1, (LatShutter){ .stops = 0.1 }),
                          *third = thumbnail_of (1, (LatShutter){ .stops = 0.34 }),
                          *black = thumbnail_of (1, (LatShutter){ .stops = -14 });

  for (int k = 0; k < 4; k++)
    {
      g_autofree LatThumbnail *moved = thumbnail_of (
          1, (LatShutter){ .stops = -2, .shift_x = k % 2 ? 12 : -8, .shift_y = k / 2 ? 6 : -12 });

      g_assert_cmpfloat (lat_thumbnail_likeness (first, moved), >, 0.97);
      assert_near (lat_thumbnail_step (first, moved), -2,
                   0.15); /* other parts of the scene come in */
    }
  g_assert_cmpfloat (lat_thumbnail_likeness (first, other), <, 0.4);
  assert_near (lat_thumbnail_step (first, flicker), 0, 0);
  assert_near (lat_thumbnail_step (first, third), 0.34, 0.03);
  g_assert_true (black->blank && !first->blank && isnan (lat_thumbnail_likeness (first, black))
                 && isnan (lat_thumbnail_likeness (first, NULL)));
}

CLAIM ("/card/is-listed-in-the-order-of-its-numbers-once-and-without-clutter")
{
  const char *const names[]
      = { "IMG_9.jpg", "IMG_10.JPG", "b2/7-x.tif", "b10/unnumbered.png", "b10/v1.2_0033.dng" },
      *const clutter[] = { ".hidden/1.jpg", "out/1.jpg", "film.thm", "notes.txt" };
  const gint64 numbers[] = { 9, 10, 7, -1, 33 };

  for (int k = 0; k < COUNT (names) + COUNT (clutter); k++)
    {
      g_autofree char *name
          = g_strconcat ("walk/", k < COUNT (names) ? names[k] : clutter[k - COUNT (names)], NULL);

      write_scratch (name, strstr (name, ".txt") ? "text" : "\xff\xd8\xff", -1);
    }

#ifdef G_OS_UNIX
  g_assert_cmpint (symlink ("..", scratch ("walk/b2/circle")), ==, 0);
#endif

  g_autoptr (GArray) entries = lat_card_list ((const char *[]){ scratch ("walk"), NULL },
                                              scratch ("walk/out"), NULL, NULL),
                     picked = lat_card_list ((const char *[]){ scratch ("walk/notes.txt"),
                                                               scratch ("walk/IMG_9.jpg"),
                                                               scratch ("walk/b10"), NULL },
                                             NULL, NULL, NULL);
  g_assert_cmpint (entries->len, ==, COUNT (names));
  for (int k = 0; k < COUNT (names); k++)
    g_assert_true (g_str_has_suffix (g_strdelimit (g_array_index (entries, LatEntry, k).path,
                                                   G_DIR_SEPARATOR_S, '/'),
                                     names[k])
                   && g_array_index (entries, LatEntry, k).number == numbers[k]);
  g_assert_cmpint (picked->len, ==, 3);
  g_assert_null (
      lat_card_list ((const char *[]){ scratch ("walk/notes.txt"), NULL }, NULL, NULL, NULL));
}

/* In CARD, a digit is a frame of so many stops, and a space a new bracket, a minute later.  "x" is
 * a file that cannot be read; and after "-" a frame has lost its tags, after "!" it had the flash,
 * and after "s" it is smaller.  */
static void
assert_sizes (const char *card, const char *sizes)
{
  g_autoptr (GString) found = g_string_new (NULL);
  double clock = 1e9;
  int number = 10;

  for (const char *at = card; *at; at++)
    {
      const int before = at > card ? at[-1] : 0;
      const char *path = scratch ("%s/%d.jpg", card, number);

      clock += *at == ' ' ? 60 : 1;
      if (*at == 'x')
        g_file_set_contents (path, "\xff\xd8\xff", -1, NULL);
      if (g_ascii_isdigit (*at))
        {
          g_autoptr (LatPicture) scene = lat_studio_scene (before == 's' ? 60 : 90, 60, 1);
          g_autoptr (LatFrame) frame
              = lat_studio_shoot (scene, &(LatShutter){ .stops = *at - '5' });

          frame->tags.taken = clock;
          lat_studio_save (frame, path, NULL);

          g_autoptr (LatMetadata) metadata = lat_metadata_open (path);
          gexiv2_metadata_try_set_tag_string (metadata, "Exif.Image.Model", "Studio", NULL);
          gexiv2_metadata_try_set_tag_string (metadata, "Exif.Photo.Flash",
                                              before == '!' ? "1" : "0", NULL);
          if (before == '-')
            gexiv2_metadata_clear (metadata);
          gexiv2_metadata_save_file (metadata, path, NULL);
        }
      number += *at == 'x' || g_ascii_isdigit (*at);
    }

  g_autoptr (GPtrArray) groups = lat_group_card ((const char *[]){ scratch ("%s", card), NULL },
                                                 &(LatGrouping){ 0 }, NULL, NULL);
  for (guint i = 0; i < groups->len; i++)
    g_string_append_printf (found, "%u%s", ((LatGroup *) groups->pdata[i])->paths->len,
                            ((LatGroup *) groups->pdata[i])->note ? "!" : "");
  if (!g_str_equal (found->str, sizes))
    g_test_fail_printf ("'%s' gave %s, not %s", card, found->str, sizes);
}

CLAIM ("/card/an-unreadable-file-goes-to-the-bracket-that-lacks-it")
{
  assert_sizes ("1x5 135", "33");
  assert_sizes ("13x 135", "33");
  assert_sizes ("135 x35", "33");
  assert_sizes ("135 x 135", "313");
  assert_sizes ("13 13 x 13", "2212");
  assert_sizes ("1357 1357 135x", "444");
  assert_sizes ("1xx57", "5");
}

CLAIM ("/card/lost-tags-other-sizes-and-far-flashes")
{
  assert_sizes ("1-35 135", "33");
  assert_sizes ("-135 13-5", "33");
  assert_sizes ("135s7", "31");
  assert_sizes ("135!5", "31!");
  assert_sizes ("135   !5", "31");
}

CLAIM ("/card/a-damaged-twin-gives-way-to-the-sound-one")
{
  const char *const endings[] = { "HEIC", "hif", "NEF" };

  for (int k = 0; k < COUNT (endings); k++)
    {
      g_autoptr (LatPicture) scene = lat_studio_scene (60, 40, 1);
      g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &(LatShutter){ 0 });
      g_autofree char *damaged = g_strdup_printf ("twins/%d.%s", k, endings[k]);

      write_scratch (damaged, "", 0);
      lat_studio_save (frame, scratch ("twins/%d.jpg", k), NULL);
    }

  g_autoptr (GArray) entries
      = lat_card_list ((const char *[]){ scratch ("twins"), NULL }, NULL, NULL, NULL);
  g_assert_cmpint (entries->len, ==, 2 * COUNT (endings));
  lat_card_pair_twins (entries, TRUE);
  g_assert_cmpint (entries->len, ==, COUNT (endings));
  for (int k = 0; k < COUNT (endings); k++)
    g_assert_true (g_str_has_suffix (g_array_index (entries, LatEntry, k).path, ".jpg"));
}

/* SHOTS has a digit for each shot's stops, and a space for a second's delay.  */
static void
assert_cut (const char *shots, const char *expected, gboolean plain)
{
  LatTags tags[16];
  LatShotInfo infos[16] = { 0 };
  gboolean starts[16];
  char found[17] = "";
  int count = 0;

  for (const char *at = shots; *at; at++)
    if (*at != ' ')
      {
        tags[count]
            = (LatTags){ .seconds = exp2 (*at - '9' - 3), .taken = 1e9 + (double) (at - shots) };
        infos[count] = (LatShotInfo){ &tags[count], count, NULL };
        count++;
      }
  if (lat_cut_sequence (infos, count, starts) != plain)
    g_test_fail_printf ("%s: plain should be %d", shots, plain);
  for (int i = 0; i < count; i++)
    found[i] = starts[i] ? '|' : '.';
  g_assert_cmpstr (found, ==, expected);
}

CLAIM ("/card/tags-alone-settle-only-what-is-plain")
{
  assert_cut ("135135", "|..|..", TRUE);
  assert_cut ("3", "|", TRUE);
  assert_cut ("135          3", "|..|", FALSE);
  assert_cut ("123                              456", "|.....",
              FALSE); /* a stop to turn the dial */
  assert_cut ("135                              246", "|..|..", TRUE);
}
