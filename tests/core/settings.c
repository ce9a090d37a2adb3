#include "support.h"

#include "develop/options.h"
#include "bracket/times.h"
#include "flare/flare.h"
#include "help/describe.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "tone/tone.h"
#include "settings/user-files.h"
#include "settings/last-values.h"

#define TONE (&lat_tone_tool.table)

static void
assert_reads_as (const LatTable *table, const char *operator_name, const char *typed,
                 const char *plain)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LatSettings) settings = lat_settings_parse (table, operator_name, typed, &error);

  g_assert_no_error (error);

  g_autofree char *found = lat_settings_format (settings, LAT_WRITE_CHANGES);
  g_assert_cmpstr (found, ==, plain);
}

CLAIM ("/options/every-spelling-is-the-same")
{
  const char *const typed[]
      = { "wrap=yes KEY=0.25", " key = 0.25 wrap = Yes ", "key=0,25\twrap=TRUE",
          "key=.25\nwrap=1",   "key=0.25\u00a0wrap=on",   "key='0.25' wrap=yes key=0,25" };

  for (int k = 0; k < COUNT (typed); k++)
    assert_reads_as (TONE, "Reinhard", typed[k], "wrap=yes key=0.25");
}

CLAIM ("/options/a-quoted-path-is-one-value")
{
  const char *const quotes[][2]
      = { { "\"", "\"" }, { "'", "'" }, { "“", "”" }, { "„", "“" }, { "‘", "’" } };

  for (int k = 0; k < COUNT (quotes); k++)
    {
      g_autofree char *typed
          = g_strconcat ("response-file=", quotes[k][0], "my curves\\it's Cam Ü=1.txt",
                         quotes[k][1], " crop=yes", NULL);

      assert_reads_as (&lat_merge_table, NULL, typed,
                       "response-file=\"my curves\\it's Cam Ü=1.txt\"");
    }
}

CLAIM ("/options/a-mistake-names-the-key-and-what-is-allowed")
{
  const char *const typed[]
      = { "key=",    "key",   "key= wrap=yes", "key=0.25x",        "key=nan",     "key=inf",
          "key=0x1", "key=7", "key=\"0.25",    "key=0.25 key=0.5", "key=0.25 0.5" };
  GError *error = NULL;

  for (int k = 0; k < COUNT (typed); k++)
    {
      g_assert_null (lat_settings_parse (TONE, "reinhard", typed[k], &error));
      assert_message (&error, "'key'", "0.01 to 1", NULL);
    }
  g_assert_null (lat_settings_parse (TONE, "reinhard", "kye=1", &error));
  assert_message (&error, "'kye'", " key ", NULL);
  g_assert_null (lat_settings_parse (TONE, "rainhard", "", &error));
  assert_message (&error, "'rainhard'", " reinhard ", NULL);
  g_assert_null (lat_settings_parse (&lat_merge_table, NULL, "times=1/250 1/60 1/15", &error));
  assert_message (&error, "times=\"1/250 1/60 1/15\"", NULL);
  g_assert_null (lat_batch_options_parse ("tone.kye=1", &error));
  assert_message (&error, "'tone.kye'", NULL);
  g_assert_null (lat_batch_options_parse ("shard=3/2", &error));
  assert_message (&error, "'shard'", "K/N", NULL);
}

CLAIM ("/options/the-length-is-limited")
{
  g_autofree char *longest = g_strnfill (65536, ' '), *too_long = g_strnfill (65537, 'q');
  GError *error = NULL;

  assert_reads_as (TONE, NULL, longest, "");
  g_assert_null (lat_settings_parse (TONE, NULL, too_long, &error));
  g_assert_null (strstr (error->message, "qq"));
  assert_message (&error, "65537", "64 KiB", NULL);
}

static void
randomise (LatSettings *settings, GRand *random)
{
  for (const LatParam *param = settings->table->params; param->key; param++)
    {
      int n_choices = param->kind == LAT_KIND_BOOL ? 2 : 0;

      while (param->choices && param->choices[n_choices].key)
        n_choices++;
      if (param->kind == LAT_KIND_TEXT)
        lat_param_parse (param, settings->values, "a \"b\" 'c'\n# “d” \\ =\"");
      else
        lat_param_set (param, settings->values,
                       n_choices ? g_rand_int_range (random, 0, n_choices)
                                 : g_rand_double_range (random, param->min, param->max));
    }
}

static void
assert_survives (const LatTable *table, const char *operator_name, GRand *random)
{
  g_autoptr (LatSettings) settings = lat_settings_parse (table, operator_name, "", NULL);

  for (LatSettings *part = settings; part; part = part->variant)
    randomise (part, random);

  g_autofree char *text = lat_settings_format (settings, LAT_WRITE_OPERATOR),
                  *file = lat_preset_format (settings);
  g_autoptr (LatSettings) again = settings_of (table, text),
                          from_file = lat_preset_parse (table, file, "file", NULL);
  g_autofree char *text_again = lat_settings_format (again, LAT_WRITE_OPERATOR),
                  *file_again = lat_preset_format (from_file);
  g_assert_cmpstr (text, ==, text_again);
  g_assert_cmpstr (file, ==, file_again);
  for (const LatParam *param = table->params; param->key; param++)
    g_assert_true (param->kind == LAT_KIND_TEXT
                   || lat_param_get (param, settings->values)
                          == lat_param_get (param, again->values));
}

CLAIM ("/options/settings-survive-being-written-and-read")
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (const LatTable *const *table = lat_tool_tables; *table; table++)
    for (int round = 0; round < 20; round++)
      assert_survives (*table, NULL, random);
  for (const LatTable *const *variant = TONE->variants; *variant; variant++)
    {
      assert_survives (TONE, (*variant)->name, random);
      for (const LatParam *param = (*variant)->params; param->key; param++)
        g_assert_null (lat_table_find (TONE, param->key));
    }
}

/* Each line is a topic, then options that a release accepted.  Lines are only ever added.  */
CLAIM ("/options/every-released-key-and-word-still-works")
{
  g_autofree char *text = lat_text_load (SAMPLES "/released-options.txt", NULL);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);

  g_assert_cmpint (g_strv_length (lines), >, 100);
  for (char **line = lines; *line; line++)
    {
      g_auto (GStrv) parts = g_strsplit (*line, " ", 2);
      const LatTable *const *table = lat_tool_tables;

      while (*table && !g_str_equal ((*table)->name, parts[0]))
        table++;

      g_autoptr (GError) error = NULL;
      g_autoptr (LatSettings) settings
          = lat_settings_parse (*table ? *table : TONE, *table ? NULL : parts[0], parts[1], &error);
      g_assert_no_error (error);
      g_assert_nonnull (settings);
    }
}

CLAIM ("/presets/are-saved-listed-used-and-deleted")
{
  g_autoptr (LatSettings) settings = settings_of (TONE, "operator=drago bias=0.7");
  GError *error = NULL;

  g_assert_true (lat_preset_save (settings, "Größe " QUOTE "1" QUOTE, NULL));
  assert_reads_as (TONE, "auto", "exposure=1 preset='GRÖSSE " QUOTE "1" QUOTE "'",
                   "exposure=1 bias=0.7");
  g_assert_null (lat_settings_parse (TONE, "hable", "preset='Größe " QUOTE "1" QUOTE "'", &error));
  assert_message (&error, "drago", "hable", NULL);
  g_assert_false (lat_preset_save (settings, "../escape", NULL));
  g_assert_false (lat_preset_delete (TONE, "Vivid", NULL));
  g_assert_true (lat_preset_delete (TONE, "größe " QUOTE "1" QUOTE, NULL));
  g_assert_null (lat_preset_load (TONE, "Größe " QUOTE "1" QUOTE, &error));
  assert_message (&error, "Vivid", NULL);
}

CLAIM ("/presets/all-that-ship-load")
{
  for (const LatTable *const *table = lat_tool_tables; *table != &lat_batch_table; table++)
    {
      g_autoptr (GPtrArray) names = lat_preset_list (*table);

      g_assert_cmpint (names->len, >=, 2);
      for (guint i = 0; i < names->len; i++)
        {
          g_autoptr (LatSettings) settings = lat_preset_load (*table, names->pdata[i], NULL);

          g_assert_nonnull (settings);
        }
    }
}

CLAIM ("/files/version-1-still-opens-and-a-newer-one-is-refused")
{
  g_autofree char *text = lat_text_load (SAMPLES "/version-1.preset", NULL);
  g_autoptr (LatSettings) preset = lat_preset_parse (TONE, text, "sample", NULL);
  g_autofree char *changes = lat_settings_format (preset, LAT_WRITE_OPERATOR);
  g_autofree LatResponse *response = g_new (LatResponse, 1);
  GError *error = NULL;
  LatSpread spread;

  g_assert_cmpstr (changes, ==, "operator=durand exposure=0.5 colour=power contrast=20");
  g_assert_true (lat_response_load (response, SAMPLES "/version-1.response", NULL));
  assert_near (lat_response_light (response, 1, 0.5f), pow (0.5, 2.2), 1e-5);
  g_assert_true (lat_spread_load (&spread, SAMPLES "/version-1.spread", NULL));
  assert_near (spread.density[2][0], 6, 1e-5);
  g_assert_null (lat_preset_parse (TONE, "# latitude-preset 4\n", "new", &error));
  assert_message (&error, "'new'", "newer", NULL);
}

CLAIM ("/files/last-values-of-version-1-follow-new-defaults")
{
  g_autofree char *path = g_build_filename (lat_user_folder (), "last", "merge.preset", NULL);
  g_autofree char *second = lat_text_load (SAMPLES "/version-2.preset", NULL);
  const char *const texts[]
      = { "# latitude-preset 1\nalign=homography\nghosts=khan\ncrop=no\n", second };
  const char *const wanted[]
      = { "ghosts=khan crop=no", "align=homography ghosts=reference denoise=0" };
  g_autoptr (LatSettings) defaults = lat_settings_new (&lat_merge_table);

  g_assert_true (lat_last_values_save (defaults, NULL));
  for (int k = 0; k < 2; k++)
    {
      g_assert_true (g_file_set_contents (path, texts[k], -1, NULL));

      g_autoptr (LatSettings) last = lat_last_values_load (&lat_merge_table, NULL);
      g_autofree char *changes = lat_settings_format (last, 0);
      g_assert_cmpstr (changes, ==, wanted[k]);
    }
}

static void
assert_times (const char *text, gboolean in_seconds, double first, double second, double third)
{
  g_autoptr (GError) error = NULL;
  LatTimes times;

  lat_times_parse (text, 3, &times, &error);
  g_assert_no_error (error);
  g_assert_cmpint (times.in_seconds, ==, in_seconds);
  for (int i = 0; i < 3; i++)
    assert_near (in_seconds ? exp2 (times.stops[i]) : times.stops[i],
                 ((double[]){ first, second, third })[i], 1e-9);
}

CLAIM ("/times/every-spelling-is-the-same")
{
  const char *const fractions[]
      = { "1/250 1/60 1/15",    "1/250, 1/60, 1/15", "1/250;1/60;1/15",
          "1/250s 1/60s 1/15s", "1/250,1/60,1/15",   "1/250 s 1/60 s 1/15 s" };
  const char *const decimals[] = { "0.004 0.016 0.064", "0,004 0,016 0,064", "0,004; 0,016; 0,064",
                                   "0.004,0.016,0.064", "0,004, 0,016, 0,064" };
  const char *const steps[]
      = { "-2 0 +2", "-2EV, 0EV, +2EV", "−2 0 2", "-2,0,+2", "-2 EV 0 EV 2 EV" };

  for (int k = 0; k < COUNT (fractions); k++)
    assert_times (fractions[k], TRUE, 1 / 250.0, 1 / 60.0, 1 / 15.0);
  for (int k = 0; k < COUNT (decimals); k++)
    {
      assert_times (decimals[k], TRUE, 0.004, 0.016, 0.064);
      assert_times (steps[k], FALSE, -2, 0, 2);
    }
  assert_times ("-0,7 0 +0,7", FALSE, -0.7, 0, 0.7);
}

CLAIM ("/times/a-mistake-is-named-beside-a-good-form")
{
  const char *const cases[][2] = { { "0,5,1,2", "4 entries for 3" }, { "1 2", "2 entries for 3" },
                                   { "1/0 1 2", "'1/0'" },           { "0 2 4", "'0'" },
                                   { "1/250 0 +2", "'1/250'" },      { "1 two 4", "'two'" } };
  GError *error = NULL;

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_assert_false (lat_times_parse (cases[k][0], 3, &(LatTimes){ 0 }, &error));
      assert_message (&error, cases[k][1], "1/250 1/60 1/15", NULL);
    }
}

static void
assert_is_the_curve (const void *bytes, gssize size)
{
  g_autofree LatResponse *response = g_new (LatResponse, 1);
  g_autoptr (GError) error = NULL;

  lat_response_load (response, write_scratch ("curve.txt", bytes, size), &error);
  g_assert_no_error (error);
  assert_near (response->knots[1][0], 0.001, 1e-7);
  assert_near (response->knots[1][128], 0.25, 1e-7);
}

CLAIM ("/curve/every-way-of-saving-it-is-the-same")
{
  const char *const texts[] = {
    "0 0.001\n128 0.25\n255 1",
    "\ufeff0\t0.001\r\n128\t0.25\r\n255\t1\r\n",
    "0,1E-3\r128,0.25\r255,1\r",
    "0, 0.001,\n128, 0.25,\n255, 1,\n",
    "0;0,001;\n128;0,25;\n255;1;\n",
    "0\t0,001\n128\t0,25\n255\t1\n",
    "\"0\",\"0,001\"\n\"128\",\"0,25\"\n\"255\",\"1\"\n",
    "Canon 5D, 2024\n\ncode,light\n# note\n0,0.001\n\n128,0.25 # grey\n255,1\n,,\n",
    "Gr\xfcn\n0 0.001 0.001 0.001\n128 0.25 0.25 0.25\n255 1 1 1\n",
  };
  const char *const wide[] = { "UTF-16", "UTF-16LE", "UTF-16BE" };

  for (int k = 0; k < COUNT (texts); k++)
    assert_is_the_curve (texts[k], -1);
  for (int k = 0; k < COUNT (wide); k++)
    {
      gsize size;
      g_autofree char *bytes = g_convert (texts[k > 0], -1, wide[k], "UTF-8", NULL, &size, NULL);

      assert_is_the_curve (bytes, (gssize) size);
    }
}

CLAIM ("/curve/a-bad-one-is-named-with-its-line")
{
  const char *const cases[][2] = { { "", "empty" },
                                   { "\1\2\3", "not a text" },
                                   { "0 0\n1 0.5 0.5\n2 1", "line 2" },
                                   { "0 0\n1 0.5\n2 0.4", "line 3" },
                                   { "0 nan\n1 0.5\n2 1", "line 1" },
                                   { "#\n0 0\n1 half\n2 1", "line 3" },
                                   { "0 1\n1 1", "never rises" },
                                   { "red green blue code\n0 0 0 0\n1 1 1 255", "line 2" },
                                   { "code red green\n0 0 0\n255 1 1", "line 2" },
                                   { "0 0\n#VALUE! 0.5\n2 1", "line 2" } };
  g_autofree LatResponse *response = g_new (LatResponse, 1);
  g_autofree char *huge = g_strnfill ((16 << 20) + 1, '#');
  GError *error = NULL;

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_assert_false (
          lat_response_load (response, write_scratch ("bad.txt", cases[k][0], -1), &error));
      assert_message (&error, "bad.txt", cases[k][1], NULL);
    }
  g_assert_false (lat_response_load (response, write_scratch ("huge.txt", huge, -1), &error));
  assert_message (&error, "huge.txt", "16777217", "16 MiB", NULL);
  memcpy (huge, "0\n1\n#", sizeof "0\n1\n");
  g_assert_true (lat_response_load (response, write_scratch ("huge.txt", huge, 16 << 20), NULL));
}
