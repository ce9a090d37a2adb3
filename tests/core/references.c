/* Small renders of a generated scene, kept in tests/references to be looked at when they change. */
#include "support.h"

#include "flare/flare.h"
#include "formats/codecs/raster.h"
#include "highlights/highlights.h"
#include "tone/tone.h"

#define WIDTH 300
#define HEIGHT 200

static void
assert_as_before (const char *name, LatPicture *picture)
{
  g_autofree char *path = g_strconcat (REFERENCES "/", name, ".png", NULL);
  LatPicture *small = lat_picture_resized (picture, 90, 60);
  LatStorage storage;

  if (g_getenv ("LATITUDE_RENEW"))
    g_assert_true (
        lat_export (&small->source, path, &(LatExport){ .format = LAT_FORMAT_PNG }, NULL, NULL));

  g_autoptr (LatPicture) before
      = lat_picture_load (path, &(LatHeader){ .format = LAT_FORMAT_PNG }, &storage, NULL);
  if (!before || levels_apart (before, small) > 0.3) /* rounding to bytes makes a quarter level */
    g_test_fail_printf ("%s has changed; if that is meant, run tests/renew-references", name);
}

CLAIM ("/references/every-operator")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (WIDTH, HEIGHT, 1);

  for (const LatTable *const *table = lat_tone_tool.table.variants; *table; table++)
    {
      g_autoptr (LatPicture) result
          = run_tool (&lat_tone_tool, scene, "operator=%s", (*table)->name);

      assert_as_before ((*table)->name, result);
    }
}

CLAIM ("/references/every-operator-stays-in-range-through-a-reduced-copy")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (1100, 120, 2);

  for (const LatTable *const *table = lat_tone_tool.table.variants; *table; table++)
    for (int k = 0; k < 2; k++)
      {
        g_autoptr (LatPicture) result
            = run_tool (&lat_tone_tool, scene, "operator=%s %s", (*table)->name,
                        k ? "wrap=yes auto-exposure=no expand=blend" : "");

        assert_within (result, 0, 1);
      }
}

CLAIM ("/references/the-other-tools")
{
  static const struct
  {
    const LatTool *tool;
    const char *name, *options;
  } cases[] = { { NULL, "merge", "" },
                { NULL, "merge-fusion", "result=fusion" },
                { &lat_flare_tool, "flare", "" },
                { &lat_flare_tool, "flare-psf", "method=psf threshold=100" },
                { &lat_highlights_tool, "highlights", "threshold=0 amount=1" } };
  g_autoptr (LatPicture) scene = lat_studio_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (
      scene, (LatShutter){ .contrast = 1.2, .shift_x = 3.3, .turn_degrees = 0.5, .noise = 1 });

  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) light = cases[k].tool
                                         ? run_tool (cases[k].tool, scene, "%s", cases[k].options)
                                         : merged (frames, cases[k].options),
                             shown = run_tool (&lat_tone_tool, light, "operator=reinhard");

      assert_as_before (cases[k].name, shown);
    }
}
