/* What the hosts ask of the tools and their tables.  */
#include "support.h"

#include "batch/batch.h"
#include "bracket/times.h"
#include "flare/flare.h"
#include "help/describe.h"
#include "highlights/highlights.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "settings/user-files.h"
#include "tone/tone.h"
#include "tool/properties.h"

CLAIM ("/tools/say-where-their-result-goes-and-what-is-true-of-it")
{
  g_autoptr (LatSettings) tone = settings_of (&lat_tone_tool.table, "output=image"),
                          flare = settings_of (&lat_flare_tool.table, "flare-layer=yes live=yes"),
                          plain = settings_of (&lat_tone_tool.table, "");
  const LatFacts facts = { 50, 0.01f, 1.3f, TRUE, 0.4f },
                 mapped = lat_tool_facts (&lat_tone_tool, facts);

  g_assert_true (lat_tone_tool.place (tone) == LAT_PLACE_IMAGE
                 && lat_tone_tool.place (plain) == LAT_PLACE_LAYER
                 && lat_flare_tool.place (flare) == LAT_PLACE_LAYER_AND_REMOVED);
  g_assert_true (lat_tool_is_live (flare) && !lat_tool_is_live (tone));
  g_assert_true (mapped.candelas == 0 && mapped.black == 0 && mapped.contrast == 1 && mapped.wraps
                 && lat_tool_facts (&lat_flare_tool, facts).candelas == 50);
  g_assert_true (lat_tool_named ("flare") == &lat_flare_tool && !lat_tool_named ("merge")
                 && !lat_tool_named (NULL));
}

CLAIM ("/tools/in-a-series-keep-what-the-first-picture-measured")
{
  g_autoptr (LatPicture) first = lat_studio_scene (150, 100, 1), later = copy_picture (first);

  fill_box (later, 70, 10, 30, 20, 900, 900, 900);
  for (int which = LAT_TOOL_TONE; which < LAT_N_TOOLS; which++)
    {
      const LatTool *tool = lat_tools[which];
      g_autoptr (LatSettings) settings
          = settings_of (&tool->table, tool->for_display ? "operator=reinhard"
                                                         : "threshold=0 amount=1 toward=mean");
      g_autoptr (LatFilter) leader = tool->analyse (first, settings, NULL),
                            follower = tool->follow (later, settings, leader, NULL);
      const LatFiltered views[] = { lat_filtered (&first->source, leader, NULL),
                                    lat_filtered (&later->source, follower, NULL) };
      g_autoptr (LatPicture) before = lat_picture_render (&views[0].source, NULL),
                             after = lat_picture_render (&views[1].source, NULL);
      g_autofree char *report = lat_tool_report (tool, leader);

      assert_near (pixel (after, 0, 40, 30) / pixel (before, 0, 40, 30), 1,
                   1e-3); /* a pin has a few digits */
      g_assert_cmpint (g_str_has_prefix (report, "pin="), ==, tool->for_display);
    }
}

CLAIM ("/tables/describe-themselves")
{
  g_autofree char *index = lat_describe ("", NULL), *drago = lat_describe (" Drago ", NULL),
                  *merge = lat_describe ("merge", NULL),
                  *label = lat_param_plain_label (&(LatParam){ .label = "Te_st" }),
                  *word = lat_property_name (lat_tone_tool.table.variants[1],
                                             lat_tone_tool.table.variants[1]->params, TRUE, TRUE);
  GError *error = NULL;

  g_assert_true (strstr (index, "  gain-map: ") && strstr (index, "  fusion: ")
                 && strstr (drago, "  bias=0.85 (") && strstr (merge, "times=\"\""));
  g_assert_true (g_str_has_prefix (index, "Tools:\n") && strstr (index, "\nOperators:\n  auto: "));
  g_assert_null (lat_describe ("dragon", &error));
  assert_message (&error, "dragon", " drago ", NULL);
  g_assert_cmpstr (label, ==, "Test");
  g_assert_cmpstr (word, ==, "reinhard-key-auto");
}

CLAIM ("/tables/a-key-matters-only-with-its-choices")
{
  const char *const options[] = { "response=auto", "response=debevec", "response=gamma" };

  for (int k = 0; k < 3; k++)
    {
      g_autoptr (LatSettings) settings = settings_of (&lat_merge_table, options[k]);

      g_assert_cmpint (lat_param_matters (lat_table_find (settings->table, "lambda"),
                                          settings->table, settings->values),
                       ==, k < 2);
      g_assert_true (lat_param_matters (lat_table_find (settings->table, "crop"), settings->table,
                                        settings->values));
    }
}

CLAIM ("/settings/a-preset-leaves-what-belongs-to-the-picture")
{
  g_autoptr (LatSettings) job = settings_of (&lat_merge_table, "reference=2 crop=no"),
                          preset = settings_of (&lat_merge_table, "even=no"),
                          wanted = settings_of (&lat_merge_table, "even=no reference=2");

  g_assert_true (lat_settings_equal (preset, wanted, LAT_WRITE_REUSABLE)
                 && !lat_settings_equal (preset, wanted, LAT_WRITE_CHANGES));
  lat_settings_keep_job (preset, job);
  g_assert_true (lat_settings_equal (preset, wanted, LAT_WRITE_CHANGES));
  g_assert_true (lat_settings_equal (NULL, NULL, LAT_WRITE_CHANGES)
                 && !lat_settings_equal (job, NULL, LAT_WRITE_CHANGES));
}

CLAIM ("/presets/of-another-version-of-gimp-are-found-newest-first")
{
  const char *const versions[] = { "2.10", "3.0" };

  for (int k = 0; k < 2; k++)
    {
      g_autofree char *folder
          = g_build_filename (g_get_user_config_dir (), "GIMP", versions[k], "latitude", NULL);
      g_autoptr (LatSettings) settings
          = settings_of (&lat_flare_tool.table, k ? "amount=0.5" : "amount=0.25");

      lat_set_user_folder (folder);
      g_assert_true (lat_preset_save (settings, "Mine", NULL));
    }
  lat_set_user_folder (scratch ("user"));

  g_autoptr (LatSettings) found = settings_of (&lat_flare_tool.table, "preset=mine");
  g_assert_cmpfloat (((LatFlareSettings *) found->values)->amount, ==, 0.5);
  g_assert_false (lat_preset_is_users (&lat_flare_tool.table, "Gentle"));
}

#ifndef G_OS_WIN32
CLAIM ("/text/any-path-can-be-written-into-a-script-and-read-back")
{
  const char *const paths[] = { "/a b/caf\xe9", "/a b/café", "/100%20" };

  for (size_t k = 0; k < G_N_ELEMENTS (paths); k++)
    {
      g_autofree char *argument = lat_path_to_argument (paths[k]),
                      *back = lat_path_from_argument (argument);

      g_assert_true (g_utf8_validate (argument, -1, NULL));
      g_assert_cmpstr (back, ==, paths[k]);
    }
}
#endif

CLAIM ("/text/stays-text-in-scheme-and-a-uri-is-a-path")
{
  g_autoptr (GString) scheme = g_string_new (NULL);
  g_autofree char *path
      = lat_path_from_argument (G_DIR_SEPARATOR == '/' ? "file:///a%20b/%E9.jpg"
                                                       : "file:///C:/a%20b/%C3%A9.jpg"),
      *plain = lat_path_from_argument ("a%20b"), *quick = lat_format_seconds (0.004),
      *slow = lat_format_seconds (2.5);

  lat_text_append_scheme (scheme, "a\") (quit \\");
  g_assert_cmpstr (scheme->str, ==, "\"a\\\") (quit \\\\\"");
  g_assert_true (g_str_equal (path, G_DIR_SEPARATOR == '/' ? "/a b/\xe9.jpg" : "C:\\a b\\é.jpg")
                 && g_str_equal (plain, "a%20b") && g_str_equal (quick, "1/250")
                 && g_str_equal (slow, "2.5"));
}

CLAIM ("/develop/takes-the-tools-keys-and-none-that-concern-files")
{
  g_autoptr (LatBatchOptions) options
      = lat_develop_options_parse ("flare=yes operator=drago highlights.power=2", NULL);
  g_autofree char *summary
      = lat_batch_summary (&(LatBatch){ .n_written = 3, .n_skipped = 5, .n_failed = 7 });
  GError *error = NULL;

  g_assert_true (options->tools[LAT_TOOL_FLARE] && options->tools[LAT_TOOL_HIGHLIGHTS]
                 && !lat_options_for_tool (options, LAT_TOOL_TONE, TRUE));
  g_assert_null (lat_develop_options_parse ("quality=50", &error));
  assert_message (&error, "quality", NULL);
  g_assert_true (g_regex_match_simple ("3.*5.*7", summary, 0, 0));
}

CLAIM ("/text/is-known-by-its-first-bytes-and-loses-its-system-s-line-ends")
{
  const struct
  {
    const char *bytes;
    gsize size;
    const char *text;
  } cases[] = { { "\xff\xfe\x61\0", 4, "a" },
                { "\xfe\xff\0\x61", 4, "a" },
                { "a\0b\0", 4, "ab" },
                { "\0a\0b", 4, "ab" },
                { "\xffx", 2, "ÿx" },
                { "\xfex", 2, "þx" },
                { "x\xfe", 2, "xþ" },
                { "x\xff", 2, "xÿ" },
                { "a\r\nb\rc\n\x1a", 8, "a\nb\nc\n" },
                { "a\x1a\n", 3, NULL } };

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autofree char *text
          = lat_text_decode ((const guint8 *) cases[k].bytes, cases[k].size, "case", NULL);

      g_assert_cmpstr (text, ==, cases[k].text);
    }
  g_assert_cmpint (lat_text_space (" \u00a0\u200b\ufeffx "), ==, 9);
}

CLAIM ("/times/a-comma-is-a-decimal-point-for-one-frame-and-a-separator-for-two")
{
  LatTimes times;

  g_assert_true (lat_times_parse ("1,5", 1, &times, NULL));
  assert_near (exp2 (times.stops[0]), 1.5, 1e-9);
  g_assert_true (lat_times_parse ("1,5", 2, &times, NULL));
  assert_near (exp2 (times.stops[1]), 5, 1e-9);
}
