/* What real cameras and real light do to a bracket.  */
#include "support.h"

#include "base/system.h"
#include "formats/raw/photosites.h"
#include "image/blur.h"
#include "merge/response/weights.h"

#ifdef G_OS_UNIX
#include <sys/resource.h>
#endif

#define WIDTH 600
#define HEIGHT 300

static double
error_of (GPtrArray *frames, const char *options, const LatPicture *truth)
{
  g_autoptr (LatPicture) result = merged (frames, options);

  return stops_apart (result, truth, 4);
}

static void
reshoot (GPtrArray *frames, int j, const LatPicture *scene, double noise)
{
  lat_frame_unref (frames->pdata[j]);
  frames->pdata[j]
      = lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2, .noise = noise, .seed = j });
}

CLAIM ("/even/undoes-drifting-white-balance-and-vignetting")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.9f, 1),
                         warm = copy_picture (scene);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, warm->rgb[c])
      warm->rgb[c]->data[i]
          *= exp2f (0.2f * (float) (1 - c) + 0.2f * ((float) (i % WIDTH) / WIDTH - 0.5f));
  reshoot (frames, 0, warm, 0); /* it alone has the half of the scene that the reference clips */
  g_assert_cmpfloat (error_of (frames, "reference=2 response=srgb", scene), <, 0.025);
  g_assert_cmpfloat (error_of (frames, "reference=2 response=srgb even=no", scene), >, 0.05);
}

CLAIM ("/weights/a-shaken-frame-has-no-say-at-edges")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.05f, 1),
                         smeared = copy_picture (scene);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 0.2 });

  for (int c = 0; c < 3; c++)
    lat_plane_replace (&smeared->rgb[c], lat_box_blur (scene->rgb[c], 2));
  reshoot (frames, 2, smeared, 0.2);
  g_assert_cmpfloat (
      error_of (frames, "reference=2 align=none response=srgb times=-2,0,2", scene), <,
      0.7
          * error_of (frames, "reference=2 align=none response=srgb times=-2,0,2 ghosts=reference",
                      scene));
}

CLAIM ("/noise/is-fitted-to-the-bracket")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) clean = shoot_three (scene, (LatShutter){ .noise = 1 }),
                        grainy = shoot_three (scene, (LatShutter){ .noise = 4 });
  g_autoptr (LatMerge) quiet = merge_of (clean, ""), loud = merge_of (grainy, "");

  assert_near (log2f (loud->shots->noise[lat_level (0.3f)] / quiet->shots->noise[lat_level (0.3f)]),
               4, 1.2);
}

CLAIM ("/noise/goes-and-stars-stay")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.05f, 1);

  fill_box (scene, 0, 0, WIDTH, HEIGHT / 2, 0.02f, 0.02f, 0.02f);
  fill_box (scene, 300, 70, 1, 1, 0.1f, 0.1f, 0.1f);

  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 3 });
  g_autoptr (LatPicture) smooth = merged (frames, "response=srgb reference=2"),
                         rough = merged (frames, "response=srgb reference=2 denoise=0");
  g_assert_cmpfloat (stops_apart (smooth, scene, 0), <, 0.6 * stops_apart (rough, scene, 0));
  assert_near (pixel (smooth, 1, 300, 70), pixel (rough, 1, 300, 70), 0.005);
}

CLAIM ("/noise/a-hot-photosite-goes-and-a-star-stays")
{
  guint16 samples[40][40];

  for (int i = 0; i < 40 * 40; i++)
    samples[i / 40][i % 40] = 600;
  samples[10][10] = samples[25][25] = 4000;
  samples[25][24] = samples[25][26] = samples[24][25] = samples[26][25] = 1500;
  lat_mosaic_repair_hot_sites (&(LatMosaic){ samples[0], 40, 40, 40, 2, 512, 16383 });
  g_assert_cmpint (samples[10][10], ==, 600);
  g_assert_cmpint (samples[25][25], ==, 4000);
  g_assert_cmpint (samples[25][24], ==, 1500);
}

CLAIM ("/exposure/two-untagged-frames-seven-stops-apart-beat-the-better-one")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.01f, 1);
  g_autoptr (GPtrArray) frames = new_frames (), bright = new_frames ();

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] *= exp2f (11 * (float) (i % WIDTH) / WIDTH);
  for (int j = 0; j < 2; j++)
    {
      g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = 7 * j - 6,
                                                                       .contrast = 1.15,
                                                                       .noise = 0.3,
                                                                       .seed = j }));
      frame_at (frames, j)->tags.seconds = 0;
    }
  g_ptr_array_add (bright, lat_frame_ref (frame_at (frames, 1)));
  g_assert_cmpfloat (error_of (frames, "crop=no", scene), <, 0.25);
  g_assert_cmpfloat (error_of (bright, "", scene), >, 1);
}

/* JPEG crushes whole blocks of a very dark frame.  They are no ghosts, to be filled with the light
 * from around.  */
CLAIM ("/merge/black-blocks-across-a-wide-gap-are-no-brighter-than-their-wall")
{
  g_autoptr (LatPicture) scene = textured_picture (WIDTH, HEIGHT, 0.1f, 1);
  g_autoptr (GPtrArray) frames = new_frames ();

  fill_box (scene, 20, 20, 120, 120, 1.5f, 1.5f, 1.5f);
  for (int k = 0; k < 3; k++)
    fill_box (scene, 30 + 40 * k, 30, 20, 40, 60, 40, 10);
  g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = 0 }));
  fill_box (scene, 76, 72, 8, 8, 0, 0, 0);
  fill_box (scene, 200, 100, 30, 30, 100, 100, 100); /* a passing light */
  g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = -9 }));

  g_autoptr (LatPicture) result = merged (frames, "align=none reference=1 response=srgb");
  for (int c = 0; c < 3; c++)
    g_assert_cmpfloat (pixel (result, c, 80, 76), <, 1.05 * pixel (result, c, 90, 76));
}

CLAIM ("/exposure/a-frame-that-clips-early-keeps-its-light")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });

  /* Its top code stands for less light than the others', so less time gave it these codes.  */
  frame_at (frames, 2)->unit = 0.8f;

  g_autoptr (LatMerge) merge
      = merge_of (frames, "times=1/400,1/100,32/1000 response=srgb reference=2");
  assert_near (merge->shots[2].stops, 2, 1e-6);
}

CLAIM ("/exposure/one-lost-or-odd-tag-is-outvoted-and-named")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  const double seconds[] = { 0, 1 / 32.0 };

  for (int k = 0; k < COUNT (seconds); k++)
    {
      g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .contrast = 1.3 });

      frame_at (frames, 1)->tags.seconds = seconds[k];

      g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");
      assert_near (merge->shots[0].stops, -2, 0.06);
      assert_near (merge->shots[2].stops, 2, 0.06);
      g_assert_nonnull (strstr (merge->notes->str, "measured for 'frame+0'."));
    }
}

CLAIM ("/exposure/is-measured-through-the-chosen-response")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .gamma = 1, .depth = LAT_U16 });

  for (int j = 0; j < 3; j++)
    frame_at (frames, j)->tags.seconds = 0;

  g_autoptr (LatMerge) merge = merge_of (frames, "response=linear");
  assert_near (merge->shots[2].stops - merge->shots[0].stops, 4, 0.05);
}

/* In display levels, between the last column and the first.  */
static double
seam_of (GPtrArray *frames, const char *options)
{
  g_autoptr (LatPicture) result = merged (frames, options);
  double sum = 0;

  g_assert_cmpint (result->source.width, ==, WIDTH);
  for (int y = 0; y < HEIGHT; y++)
    sum += fabsf (lat_encode (pixel (result, 1, 0, y))
                  - lat_encode (pixel (result, 1, WIDTH - 1, y)));
  return 255 * sum / HEIGHT;
}

CLAIM ("/wrap/a-fused-panorama-has-no-seam")
{
  g_autoptr (LatPicture) scene = flat_picture (WIDTH, HEIGHT, 0.1f, 0.1f, 0.1f);

  fill_box (scene, 20, 0, 100, HEIGHT, 2, 2, 2);

  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_assert_cmpfloat (seam_of (frames, "result=fusion"), >, 5);
  g_assert_cmpfloat (seam_of (frames, "result=fusion wrap=yes"), <, 1.5);
  for (int j = 0; j < 3; j++)
    frame_at (frames, j)->tags.wraps = TRUE;
  g_assert_cmpfloat (seam_of (frames, "result=fusion"), <, 1.5);
  g_assert_cmpfloat (error_of (frames, "", scene), <, 0.02);
}

#ifdef __linux__
CLAIM ("/memory/a-merge-that-cannot-fit-is-refused")
{
  g_autoptr (LatPicture) scene = flat_picture (1500, 1000, 0.1f, 0.1f, 0.1f);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ 0 });
  g_autofree char *pages = NULL;
  GError *error = NULL;
  struct rlimit usual;

  g_assert_true (g_file_get_contents ("/proc/self/statm", &pages, NULL, NULL));
  getrlimit (RLIMIT_AS, &usual);
  setrlimit (RLIMIT_AS, &(struct rlimit){ g_ascii_strtoull (pages, NULL, 10) * 4096 + (100 << 20),
                                          usual.rlim_max });

  const gboolean limited = lat_system_memory_left () < 2e8;
  const LatMerge *merge = limited ? try_merge (frames, "", &error) : NULL;

  setrlimit (RLIMIT_AS, &usual);
  if (!limited)
    {
      g_test_skip ("an emulator does not pass memory limits on");
      return;
    }
  g_assert_null (merge);
  assert_message (&error, "memory", NULL);
}
#endif
