/* Cutting a camera's shots into brackets, from their tags alone.  */
#include "support.h"

#include "bracket/sequence.h"

/* Each shot is "STOPS@SECOND", then perhaps "#N" for its place in a burst and "b" for a camera that
 * was bracketing.  A "|" stands before each that must begin a bracket.  */
static void
assert_cuts (const char *shots)
{
  g_auto (GStrv) words = g_strsplit (shots, " ", -1);
  const int count = (int) g_strv_length (words);
  LatTags tags[20];
  LatShotInfo infos[20];
  gboolean starts[20];

  for (int i = 0; i < count; i++)
    {
      const char *word = words[i] + (words[i][0] == '|');

      tags[i] = (LatTags){ .seconds = exp2 (g_ascii_strtod (word, NULL)) / 250,
                           .taken = 1e9 + g_ascii_strtod (strchr (word, '@') + 1, NULL),
                           .sequence = strchr (word, '#') ? strchr (word, '#')[1] - '0' : 0,
                           .bracketing = strchr (word, 'b') != NULL };
      infos[i] = (LatShotInfo){ &tags[i], 100 + i, NULL };
    }
  lat_cut_sequence (infos, count, starts);
  for (int i = 1; i < count; i++)
    if (starts[i] != (words[i][0] == '|'))
      g_test_fail_printf ("shot %d of: %s", i + 1, shots);
}

CLAIM ("/sequence/each-sign-of-a-new-bracket-counts")
{
  assert_cuts ("0@0 -2@1 2@2 |0@3 -2@4 2@5");
  assert_cuts ("-4@0 -2@1 0@2 2@3 4@4 6@5");
  assert_cuts ("-4@0#1 -2@1#2 0@2#3 |2@3#1 4@4#2 6@5#3");
  assert_cuts ("-4@0 -2@1 0@2 |2@1000 4@1001 6@1002");
  assert_cuts ("-4@0 -2@1 0@2 2@20 4@21 6@22");
  assert_cuts ("0@0 -2@1 2@2 |1@30 -1@31 3@32");
  assert_cuts ("0@0 -2@1 2@2 |0.33@3 -1.67@4 2.33@5");
  assert_cuts ("-2@0b 0@1b 2@2b |4@3 6@4 8@5");
  assert_cuts ("0@0 -2@20 2@45 |0@70 -2@90 2@115");
  assert_cuts ("0@0 -2@1 2@3602");
  assert_cuts ("0@0 -2@1 2@2 |0@30 |0@200 -2@201 2@202");
  assert_cuts ("0@0 |0@10 |0@20");
  assert_cuts ("-5@0 -5@1 -3@2 |-5@10 -5@11 -3@12");
}

CLAIM ("/sequence/aperture-and-iso-are-exposure-too")
{
  LatTags tags[6];
  LatShotInfo infos[6];
  gboolean starts[6];

  /* The second three have other settings, and the exposures of the first three.  */
  for (int i = 0; i < 6; i++)
    {
      tags[i] = (LatTags){ .seconds = ldexp (i < 3 ? 0.001 : 0.001 * 64 * 2, i % 3),
                           .aperture = i < 3 ? 2 : 16,
                           .iso = i < 3 ? 200 : 100,
                           .taken = 1e9 + i };
      infos[i] = (LatShotInfo){ &tags[i], i, NULL };
    }
  g_assert_true (lat_cut_sequence (infos, 6, starts));
  g_assert_cmpmem (starts, sizeof starts, ((gboolean[]){ 1, 0, 0, 1, 0, 0 }), sizeof starts);
}

CLAIM ("/sequence/a-clock-jumps-by-half-hours-between-neighbours")
{
  const struct
  {
    double apart, jump;
    int number;
  } cases[] = {
    { 3603, 3600, 8 }, { -1795, -1800, 8 }, { 3603, 0, 9 }, { 3630, 0, 8 }, { 180000, 0, 8 }
  };

  for (int k = 0; k < COUNT (cases); k++)
    assert_near (lat_clock_jump (&(LatShotInfo){ &(LatTags){ .taken = 1e9 }, 7, NULL },
                                 &(LatShotInfo){ &(LatTags){ .taken = 1e9 + cases[k].apart },
                                                 cases[k].number, NULL }),
                 cases[k].jump, 0);
}

/* A phone that brightens what it underexposed, drifting between taps, with no tags.  */
CLAIM ("/sequence/a-look-that-comes-three-times-does-not-break-one-bracket")
{
  const int looks[][7] = { { 2, 2, 3, 1, 4, 2, 0 }, { 2, 1, 3, 2, 1, 3 } };

  for (int k = 0; k < 2; k++)
    {
      g_autoptr (LatPlane) scene = random_plane (60, LAT_THUMBNAIL_SIDE, 1);
      LatThumbnail thumbnails[7] = { 0 };
      const LatTags none = { 0 };
      LatShotInfo infos[7];
      gboolean starts[7];

      for (int i = 0; i < 7 - k; i++)
        {
          for (int at = 0; at < LAT_THUMBNAIL_SIDE * LAT_THUMBNAIL_SIDE; at++)
            thumbnails[i].codes[at / LAT_THUMBNAIL_SIDE][at % LAT_THUMBNAIL_SIDE]
                = (guint16) (60000
                             * lat_plane_at (scene, at % LAT_THUMBNAIL_SIDE + 6 * (i % 2),
                                             at / LAT_THUMBNAIL_SIDE));
          thumbnails[i].stops = (float) looks[k][i];
          thumbnails[i].ranked[1] = 0.2f * (float) looks[k][i];
          infos[i] = (LatShotInfo){ &none, i, &thumbnails[i] };
        }
      lat_cut_sequence (infos, 7 - k, starts);
      for (int i = 1; i < 7 - k; i++)
        g_assert_cmpint (starts[i], ==, k == 1 && i == 3);
    }
}
