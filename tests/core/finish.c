/* What a finished picture looks like, and the controls that change it.  */
#include "support.h"

#include "image/blur.h"
#include "settings/presets.h"
#include "tone/tone.h"

static float
level_at (LatPicture *picture, double percent)
{
  return 255 * lat_encode (lat_picture_luminance_percentile (picture, percent));
}

static float
saturation_at (const LatPicture *picture, int x, int y)
{
  const float red = pixel (picture, 0, x, y), green = pixel (picture, 1, x, y),
              blue = pixel (picture, 2, x, y);

  return 1 - lat_min3 (red, green, blue) / lat_max3 (red, green, blue);
}

CLAIM ("/finish/no-operator-is-foggy-but-mist-stays-mist")
{
  const char *const operators[]
      = { "auto",   "storm",  "puma",      "drago",    "reinhard-devlin",
          "durand", "fattal", "mantiuk06", "krawczyk", "local-laplacian" };
  g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1),
                         mist = textured_picture (300, 200, 1, 1);

  for (int c = 0; c < 3; c++)
    lat_plane_scale (mist->rgb[c], 0.05f, 1);
  for (int k = 0; k < COUNT (operators); k++)
    {
      g_autoptr (LatPicture) result = run_tool (&lat_tone_tool, scene, "operator=%s", operators[k]),
                             soft = run_tool (&lat_tone_tool, mist, "operator=%s", operators[k]);

      g_assert_cmpfloat (level_at (result, 0.5), <, 30);
      /* Storm and Puma map the brightest channel, so a coloured light stays coloured.  */
      g_autoptr (LatPlane) value = lat_plane_new_like (result->rgb[0]);
      LAT_EACH (i, value)
        value->data[i]
            = lat_max3 (result->rgb[0]->data[i], result->rgb[1]->data[i], result->rgb[2]->data[i]);
      g_assert_cmpfloat (255 * lat_encode (lat_plane_percentile (value, NULL, 99.8)), >, 220);
      g_assert_cmpfloat (level_at (soft, 0.5), >, 80);
    }
}

CLAIM ("/auto/colour-is-as-rich-as-the-camera-s-and-keeps-its-hue")
{
  g_autoptr (LatPicture) scene = bracket_scene (360, 240, 1);

  fill_box (scene, 100, 150, 30, 30, 0.04f, 0.03f, 0.02f);
  fill_box (scene, 200, 150, 30, 30, 0.15f, 0.15f, 0.15f);

  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.35 });
  g_autoptr (LatPicture) light = merged (frames, ""),
                         result = run_tool (&lat_tone_tool, light, " ");
  const LatFrameView view = lat_frame_view (frame_at (frames, 1));
  g_autoptr (LatPicture) camera = lat_picture_render (&view.source, NULL);

  /* Real cameras' toes are steeper than this one's, and the operator allows for that.  */
  assert_near (saturation_at (result, 115, 165), saturation_at (camera, 115, 165) + 0.05, 0.06);
  light->facts.contrast = 1;
  g_autoptr (LatPicture) plain = run_tool (&lat_tone_tool, light, " ");
  assert_near (saturation_at (plain, 115, 165), saturation_at (light, 115, 165), 0.02);
  assert_near ((pixel (result, 1, 115, 165) - pixel (result, 2, 115, 165))
                   / (pixel (result, 0, 115, 165) - pixel (result, 2, 115, 165)),
               0.5, 0.07); /* the camera's own is 0.44 */
  g_assert_cmpfloat (saturation_at (result, 215, 165), <, 0.01);
}

CLAIM ("/auto/what-every-frame-shows-as-black-stays-black")
{
  g_autoptr (LatPicture) sky = flat_picture (360, 240, 2e-5f, 2e-5f, 2e-5f);

  fill_box (sky, 150, 100, 30, 30, 0.3f, 0.3f, 0.3f);

  g_autoptr (GPtrArray) frames = shoot_three (sky, (LatShutter){ .noise = 1 });
  g_autoptr (LatPicture) light = merged (frames, ""),
                         result = run_tool (&lat_tone_tool, light, " ");
  g_assert_cmpfloat (level_at (result, 95), <, 12);
  g_assert_cmpfloat (pixel (result, 1, 165, 115), >,
                     0.3 / G_SQRT2); /* about as the normal frame has it */
}

CLAIM ("/finish/each-control-does-what-it-says")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1);

  fill_box (scene, 100, 150, 20, 20, 0.2f, 0.2f, 0.2f);
  fill_box (scene, 130, 150, 20, 20, 0.3f, 0.19f, 0.14f); /* skin */
  fill_box (scene, 160, 150, 20, 20, 0.14f, 0.19f, 0.3f);
  for (int k = 0; k < 2; k++)
    {
      const char *name = k ? "aces" : "auto";
      g_autoptr (LatPicture) plain
          = run_tool (&lat_tone_tool, scene, "operator=%s", name),
          warm = run_tool (&lat_tone_tool, scene, "operator=%s temperature=0.5 tint=0.5", name),
          steep = run_tool (&lat_tone_tool, scene, "operator=%s final-contrast=1", name),
          matte = run_tool (&lat_tone_tool, scene, "operator=%s blacks=1 whites=-1", name),
          vibrant = run_tool (&lat_tone_tool, scene, "operator=%s vibrance=1", name);

      g_assert_cmpfloat (pixel (warm, 0, 110, 160), >, 1.2 * pixel (warm, 1, 110, 160));
      g_assert_cmpfloat (pixel (warm, 0, 110, 160), >, 1.3 * pixel (warm, 2, 110, 160));
      g_assert_cmpfloat (level_at (steep, 70) - level_at (steep, 30), >,
                         1.15 * (level_at (plain, 70) - level_at (plain, 30)));
      g_assert_cmpfloat (level_at (matte, 0.5), >, level_at (plain, 0.5) + 12);
      g_assert_cmpfloat (level_at (matte, 99.8), <, level_at (plain, 99.8) - 20);
      g_assert_cmpfloat (saturation_at (vibrant, 170, 160), >,
                         saturation_at (plain, 170, 160) + 0.08);
      g_assert_cmpfloat (saturation_at (vibrant, 140, 160), <,
                         saturation_at (plain, 140, 160) + 0.03);
    }
}

CLAIM ("/finish/sharpening-steepens-edges-and-spares-noise")
{
  g_autoptr (LatPicture) scene = flat_picture (200, 200, 0.1f, 0.1f, 0.1f);
  g_autoptr (LatPlane) noise = random_plane (200, 200, 1);

  fill_box (scene, 100, 0, 100, 200, 0.4f, 0.4f, 0.4f);
  for (int c = 0; c < 3; c++)
    {
      lat_plane_replace (&scene->rgb[c], lat_gaussian_blur (scene->rgb[c], 1));
      LAT_EACH (i, noise)
        scene->rgb[c]->data[i] *= 1 + 0.04f * noise->data[i];
    }

  g_autoptr (LatPicture) soft = run_tool (&lat_tone_tool, scene, "operator=reinhard"),
                         sharp = run_tool (&lat_tone_tool, scene, "operator=reinhard sharpen=1");
  g_assert_cmpfloat (pixel (sharp, 1, 100, 50) - pixel (sharp, 1, 98, 50), >,
                     1.1 * (pixel (soft, 1, 100, 50) - pixel (soft, 1, 98, 50)));
  for (int y = 20; y < 180; y++)
    assert_near (pixel (sharp, 1, 40, y), pixel (soft, 1, 40, y), 2e-4);
}

CLAIM ("/finish/every-slider-of-every-operator-shows")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (300, 200, 1),
                         grain = textured_picture (300, 200, 1, 1);

  for (int c = 0; c < 3; c++)
    lat_plane_replace (&scene->rgb[c], lat_plane_product (scene->rgb[c], grain->rgb[c]));
  for (const LatTable *const *table = lat_tone_tool.table.variants; *table; table++)
    for (const LatParam *param = (*table)->params; param->key; param++)
      {
        char ends[2][G_ASCII_DTOSTR_BUF_SIZE];

        if (param->kind > LAT_KIND_INT || param->flags & (LAT_ADVANCED | LAT_NO_CONTROL))
          continue;

        g_autoptr (LatPicture) least
            = run_tool (&lat_tone_tool, scene, "operator=%s %s=%s", (*table)->name, param->key,
                        g_ascii_dtostr (ends[0], sizeof ends[0], param->min)),
            most = run_tool (&lat_tone_tool, scene, "operator=%s %s=%s", (*table)->name, param->key,
                             g_ascii_dtostr (ends[1], sizeof ends[1], param->max));
        g_assert_cmpfloat (levels_apart (least, most), >, 2.5);
      }
}

CLAIM ("/presets/the-shipped-looks-all-differ")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, 1);
  g_autoptr (GPtrArray) names = lat_preset_list (&lat_tone_tool.table),
                        looks = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_picture_unref);

  g_assert_cmpint (names->len, >=, 12);
  for (guint i = 0; i < names->len; i++)
    {
      g_ptr_array_add (looks,
                       run_tool (&lat_tone_tool, scene, "preset=\"%s\"", (char *) names->pdata[i]));
      for (guint k = 0; k < i; k++)
        g_assert_cmpfloat (levels_apart (looks->pdata[i], looks->pdata[k]), >, 2.5);
    }
}
