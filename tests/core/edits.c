/* What the HDR Photo window keeps of each bracket, and what it carries from one to another.  */
#include "support.h"

#include "batch/choices.h"
#include "develop/edits.h"
#include "flare/flare.h"
#include "settings/last-values.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "settings/user-files.h"
#include "tone/settings.h"
#include "tone/tone.h"

#define EDITED                                                                                     \
  "flare=yes flare.glow=0.5 flare.marks=\"spare 0.2 0.3\" operator=durand tone.exposure=0.5 "      \
  "tone.contrast=20 merge.angle=2 merge.area=\"0.1 0.1 0.9 0.9\" merge.strokes=\"1 0.04 0.5 0.5\""

static void
store (const char *name, const char *text)
{
  g_autofree char *path = g_build_filename (lat_user_folder (), name, NULL);

  g_assert_true (lat_user_file_save (path, text, NULL));
}

CLAIM ("/edits/come-back-whole-also-from-version-1")
{
  g_autoptr (LatRecipe) edited = lat_recipe_parse (EDITED, NULL);
  g_autofree char *sample = lat_text_load (SAMPLES "/version-1.edits", NULL);

  g_assert_null (lat_edits_load ("saved", NULL));
  g_assert_true (lat_edits_save ("saved", edited, NULL));
  store ("edits/sample.ini", sample);

  g_autoptr (LatRecipe) saved = lat_edits_load ("saved", NULL),
                        released = lat_edits_load ("sample", NULL);

  g_assert_true (lat_recipe_equal (saved, edited));
  g_assert_true (lat_recipe_equal (released, edited));
}

CLAIM ("/edits/of-a-newer-version-are-named-and-not-replaced")
{
  g_autoptr (LatRecipe) defaults = lat_recipe_new ();
  GError *error = NULL;

  store ("edits/newer.ini", "[latitude-edits]\nversion=2\n");
  g_assert_false (lat_edits_save ("newer", defaults, &error));
  assert_message (&error, "newer.ini", "newer Latitude", NULL);
  g_assert_null (lat_edits_load ("newer", &error));
  assert_message (&error, "newer.ini", NULL);
}

CLAIM ("/edits/a-copy-leaves-the-other-bracket-its-framing-and-strokes")
{
  g_autoptr (LatRecipe) source = lat_recipe_parse (EDITED, NULL),
                        target = lat_recipe_parse ("merge.angle=-1 tone.vibrance=1", NULL),
                        copy = lat_recipe_transfer (source, target),
                        wanted
                        = lat_recipe_parse ("flare=yes flare.glow=0.5 operator=durand "
                                            "tone.exposure=0.5 tone.contrast=20 merge.angle=-1",
                                            NULL);

  g_assert_true (lat_recipe_equal (copy, wanted));
}

CLAIM ("/edits/no-shipped-look-changes-the-white-balance")
{
  const LatTable *table = &lat_tone_tool.table;
  g_autoptr (LatSettings) current = settings_of (table, "temperature=0.3 tint=-0.2 exposure=7");
  g_autoptr (GPtrArray) names = lat_preset_list (table);

  g_assert_cmpuint (names->len, >=, 13);
  for (guint k = 0; k < names->len; k++)
    {
      g_autoptr (LatSettings) look = lat_preset_load (table, names->pdata[k], NULL),
                              taken = lat_settings_with_preset (current, look);
      const LatToneSettings *values = taken->values;

      g_assert_true (values->temperature == 0.3 && values->tint == -0.2 && values->exposure != 7);
    }
}

CLAIM ("/edits/stored-batch-choices-open-and-write-no-file")
{
  store ("last/batch.ini", "[batch]\nversion=1\ntone=operator=durand\nmore=tone.exposure=1 "
                           "merge.save-response=lost.txt\n");

  g_autofree char *options = lat_batch_last_options ();

  g_assert_cmpstr (options, ==, "operator=durand tone.exposure=1");
}

CLAIM ("/edits/the-last-flare-method-follows-the-new-default-unless-it-was-chosen")
{
  g_autofree char *third = lat_text_load (SAMPLES "/version-3.preset", NULL);
  const char *const texts[] = { "# latitude-preset 2\nmethod=veil\namount=0.5\n", third };

  for (int k = 0; k < 2; k++)
    {
      store ("last/flare.preset", texts[k]);

      g_autoptr (LatSettings) last = lat_last_values_load (&lat_flare_tool.table, NULL);
      const LatFlareSettings *values = last->values;

      g_assert_cmpint (values->method, ==, k ? LAT_FLARE_VEIL : LAT_FLARE_AUTO);
      g_assert_cmpfloat (values->amount, ==, 0.5);
    }
}
