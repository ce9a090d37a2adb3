/* Decisions, tried just either side of their limits, and on many random cases.  */
#include "support.h"

#include "bracket/group.h"
#include "bracket/sequence.h"
#include "formats/raw/photosites.h"

CLAIM ("/raw/a-pile-is-believed-only-if-it-is-high-and-stands-out")
{
  /* FLOOR samples have each value below the pile's.  Black is 1000, and the stated white 16000.  */
  const struct
  {
    guint at, pile, floor;
    gboolean believed;
  } cases[] = {
    { 15000, 500, 2, TRUE },  { 15000, 480, 2, FALSE }, { 10000, 500, 2, TRUE },
    { 10000, 300, 2, FALSE }, { 9990, 210, 2, TRUE },   { 9990, 190, 2, FALSE },
    { 9990, 500, 0, FALSE },  { 10000, 500, 0, TRUE },  { 4010, 500, 2, TRUE },
    { 3990, 500, 2, FALSE },
  };

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autofree guint32 *counts = g_new0 (guint32, 16001);

      for (guint level = 0; level < cases[k].at; level++)
        counts[level] = cases[k].floor;
      counts[cases[k].at] = cases[k].pile;
      counts[15900] = 3; /* hot photosites */
      g_test_message ("case %d", k);
      g_assert_cmpuint (lat_clipping_level (counts, 1000, 16000, 4), ==,
                        cases[k].believed ? cases[k].at : 16000);
    }
}

CLAIM ("/raw/a-site-is-hot-if-it-has-twice-its-kin-s-light-and-lights-no-neighbour")
{
  /* The ground is 500 above black, and the margin 60.  KIN is one site of the same colour.  */
  const struct
  {
    guint16 site, kin, spill;
    gboolean hot;
  } cases[] = { { 2070, 1500, 0, TRUE },  { 2050, 1500, 0, FALSE },  { 3100, 2000, 0, TRUE },
                { 3000, 2000, 0, FALSE }, { 6500, 1500, 280, TRUE }, { 6500, 1500, 320, FALSE } };

  for (int k = 0; k < COUNT (cases); k++)
    for (int place = 0; place < 9; place += place == 3 ? 2 : 1)
      {
        const int kin_x = 2 * (place % 3 - 1), kin_y = 2 * (place / 3 - 1);
        guint16 samples[11][12];

        for (int y = 0; y < 11; y++)
          for (int x = 0; x < 12; x++)
            samples[y][x] = 1500 + (abs (x - 5) + abs (y - 5) == 1 ? cases[k].spill : 0);
        samples[5 + kin_y][5 + kin_x] = cases[k].kin;
        samples[5][5] = cases[k].site;
        lat_mosaic_repair_hot_sites (&(LatMosaic){ samples[0], 11, 11, 12, 2, 1000, 16000 });

        const int mean = 1500 + (kin_x && kin_y ? 0 : (cases[k].kin - 1500) / 4);
        g_assert_cmpint (samples[5][5], ==, cases[k].hot ? mean : cases[k].site);
      }
}

CLAIM ("/sequence/whatever-was-shot-a-long-pause-cuts-and-the-hour-does-not-matter")
{
  static const double pauses[] = { 0.3, 1, 2, 4, 9, 40, 300, 2500 };
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);

  for (int round = 0; round < 200; round++)
    {
      LatTags tags[12];
      LatShotInfo infos[12];
      gboolean starts[12], later_starts[12];

      for (int i = 0; i < COUNT (tags); i++)
        {
          const int pause = g_rand_int_range (dice, 0, 1 + round % COUNT (pauses)),
                    thirds = g_rand_int_range (dice, -3, 4) * (1 + round % 6);

          tags[i] = (LatTags){ .seconds = exp2 (thirds / 3.0) / (round % 5 ? 60 : 4000),
                               .taken = i ? tags[i - 1].taken + pauses[pause] : 1e9,
                               .sequence = round % 7 ? 0 : g_rand_int_range (dice, 0, 4),
                               .has_bias = round % 3 == 0 };
          tags[i].bias_stops = g_rand_int_range (dice, 0, 2);
          infos[i] = (LatShotInfo){ &tags[i], i, NULL };
        }
      lat_cut_sequence (infos, COUNT (infos), starts);
      for (int i = 0; i < COUNT (tags); i++)
        g_assert_true (starts[i] || (i > 0 && tags[i].taken - tags[i - 1].taken < 2000));
      for (int i = 0; i < COUNT (tags); i++)
        tags[i].taken += 4096;
      lat_cut_sequence (infos, COUNT (infos), later_starts);
      g_assert_cmpmem (starts, sizeof starts, later_starts, sizeof starts);
    }
}

static gboolean
follow (gpointer last, gdouble fraction)
{
  g_assert_cmpfloat (fraction, >=, *(double *) last);
  g_assert_cmpfloat (fraction, <=, 1);
  *(double *) last = fraction;
  return TRUE;
}

CLAIM ("/progress/of-a-listing-and-of-a-merge-rises-to-its-end")
{
  g_autoptr (LatPicture) scene = bracket_scene (120, 80, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.2 });
  g_autoptr (LatSettings) settings = lat_settings_new (&lat_merge_table);
  double listed = 0, analysed = 0;

  g_mkdir_with_parents (scratch ("card"), 0777);
  for (int j = 0; j < 3; j++)
    g_assert_true (lat_studio_save (frame_at (frames, j), scratch ("card/%d.jpg", j), NULL));

  g_autoptr (GPtrArray) groups
      = lat_group_card ((const char *[]){ scratch ("card"), NULL }, &(LatGrouping){ 0 },
                        &(LatProgress){ follow, &listed }, NULL);
  g_autoptr (LatMerge) merge
      = lat_merge_new (frames, settings, NULL, &(LatProgress){ follow, &analysed }, NULL);
  g_assert_true (groups->len == 1 && merge);
  assert_near (listed, 1, 0);
  g_assert_cmpfloat (analysed, >, 0.5);
}

CLAIM ("/merge/an-earlier-alignment-is-taken-over-only-if-it-would-be-the-same")
{
  const char *const changes[]
      = { "denoise=0",     "angle=3",   "align=homography", "wrap=yes",     "mtb-exclusion=9",
          "response=srgb", "lambda=50", "gamma=2",          "times=-2,0,2", "reference=1" };
  g_autoptr (LatPicture) scene = bracket_scene (120, 80, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_autoptr (LatMerge) earlier = merge_of (frames, "");

  g_string_assign (earlier->align_notes, "lent");
  for (int k = 0; k < COUNT (changes); k++)
    {
      g_autoptr (LatSettings) settings = settings_of (&lat_merge_table, changes[k]);
      g_autoptr (LatMerge) merge = lat_merge_new (frames, settings, earlier, NULL, NULL);

      g_test_message ("%s", changes[k]);
      g_assert_cmpint (g_str_equal (merge->align_notes->str, "lent"), ==, k < 2);
    }
}
