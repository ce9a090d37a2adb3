#include "support.h"

#include "merge/ghosts/methods.h"

#define WIDTH 360
#define HEIGHT 240

/* Five frames, in each of which a chequered box stands somewhere else.  TRUTH is the middle one's.
 */
static GPtrArray *
shoot_walker (LatPicture **truth, LatPicture **empty)
{
  GPtrArray *frames = new_frames ();

  *empty = bracket_scene (WIDTH, HEIGHT, 1);
  for (int j = 0; j < 5; j++)
    {
      g_autoptr (LatPicture) scene = copy_picture (*empty);
      g_autoptr (LatPlane) pattern = random_plane (30, 30, 1);

      for (int i = 0; i < 900; i++)
        fill_box (scene, 70 + 48 * j + i % 30, 40 + i / 30, 1, 1, 0.03f + 0.15f * pattern->data[i],
                  0.02f + 0.2f * pattern->data[i], 0.05f);
      g_ptr_array_add (
          frames, lat_studio_shoot (
                      scene, &(LatShutter){ .stops = 0.5 * j - 3.5, .noise = 0.3, .seed = j }));
      if (j == 2)
        *truth = g_steal_pointer (&scene);
    }
  return frames;
}

static int
count_boxes (const LatPicture *result, const LatPicture *empty, gboolean *faint)
{
  const float unit = pixel (result, 0, 180, 160) / pixel (empty, 0, 180, 160);
  int count = 0;

  *faint = FALSE;
  for (int j = 0; j < 5; j++)
    {
      float share = 0;

      for (int i = 0; i < 400; i++)
        share += pixel (result, 2, 75 + 48 * j + i % 20, 45 + i / 20)
                 / (unit * 400 * pixel (empty, 2, 75 + 48 * j + i % 20, 45 + i / 20));
      count += share < 0.15f;
      *faint |= share >= 0.15f && share < 0.93f;
    }
  return count;
}

CLAIM ("/ghosts/a-walker-is-whole-or-absent")
{
  const struct
  {
    const char *options;
    int least, most;
  } cases[] = { { "", 1, 1 },
                { "ghosts=reference", 1, 1 },
                { "ghosts=flow", 1, 1 },
                { "ghosts=variance", 0, 1 },
                { "ghosts=entropy ghost-strength=0.9", 0, 1 },
                { "ghosts=khan", 0, 0 } };
  g_autoptr (LatPicture) truth = NULL, empty = NULL;
  g_autoptr (GPtrArray) frames = shoot_walker (&truth, &empty);
  g_autoptr (LatPicture) haunted = merged (frames, "ghosts=none"),
                         kept = merged (frames, "reference=3");
  gboolean faint;

  count_boxes (haunted, empty, &faint);
  g_assert_true (faint);
  g_assert_cmpfloat (stops_apart (kept, truth, 0), <, 0.03);
  for (int k = 0; k < COUNT (cases); k++)
    {
      g_autoptr (LatPicture) result = merged (frames, cases[k].options);
      const int count = count_boxes (result, empty, &faint);

      g_assert_false (faint);
      g_assert_true (count >= cases[k].least && count <= cases[k].most);
    }
}

CLAIM ("/ghosts/a-still-bracket-keeps-all-its-frames")
{
  g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .noise = 0.5 });

  for (int k = 0; k < 3; k++)
    {
      g_autoptr (LatMerge) merge
          = merge_of (frames, (const char *[]){ "", "ghosts=variance", "ghosts=entropy" }[k]);

      for (int j = 0; j < 3; j += 2)
        g_assert_cmpfloat (
            merge->shots[j].ghost_mask ? lat_plane_mean (merge->shots[j].ghost_mask, NULL) : 1, >,
            0.95);
    }
}

/* A figure in the sun, which the reference clips, and a crowd in the shade.  Returns the moment. */
static int
moment_kept (int crowd_width)
{
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPicture) scene = bracket_scene (WIDTH, HEIGHT, 1);

      if (j == 1)
        {
          fill_box (scene, 20, 20, 16, 16, 2, 2, 2);
          fill_box (scene, 90, 40, crowd_width, 40, 0.1f, 0.1f, 0.1f);
        }
      if (j == 0)
        fill_box (scene, 90, 40, crowd_width, 40, 0.005f, 0.005f, 0.005f);
      g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2 }));
    }

  g_autoptr (LatMerge) merge = merge_of (frames, "ghosts=reference");
  g_assert_cmpint (merge->reference, ==, 1);
  return merge->kept;
}

CLAIM ("/ghosts/a-darker-frame-stands-in-only-if-it-shows-more")
{
  g_assert_cmpint (moment_kept (0), ==, 0);
  g_assert_cmpint (moment_kept (60), ==, 1);
}

CLAIM ("/ghosts/entropy-is-in-bits")
{
  g_autoptr (LatPlane) codes = lat_plane_new_filled (20, 20, 0.5f);

  for (int i = 0; i < 200; i++)
    codes->data[i] = (float) ((i + i / 20) % 2);

  g_autoptr (LatPlane) entropy = lat_local_entropy (codes);
  assert_near (lat_plane_at (entropy, 10, 4), 1, 0.002);
  assert_near (lat_plane_at (entropy, 10, 15), 0, 1e-6);
}

CLAIM ("/merge/a-mask-removes-its-frame-even-the-reference")
{
  g_autoptr (LatPicture) truth = NULL, empty = NULL;
  g_autoptr (GPtrArray) frames = shoot_walker (&truth, &empty);
  LatFrame *reference = frame_at (frames, 2);
  gboolean faint;

  reference->mask = memset (g_malloc (WIDTH * HEIGHT), 255, WIDTH * HEIGHT);
  for (int y = 35; y < 75; y++)
    memset (reference->mask + y * WIDTH + 160, 0, 42);

  g_autoptr (LatPicture) result = merged (frames, "reference=3");
  g_assert_cmpint (count_boxes (result, empty, &faint), ==, 0);
  g_assert_false (faint);
}

/* A room with a bright doorway in its middle, and a striped figure at X.  */
static LatPicture *
doorway (int x, float figure)
{
  LatPicture *scene = textured_picture (WIDTH, HEIGHT, 0.05f, 1);

  fill_box (scene, 130, 20, 100, 200, 2.6f, 2.9f, 3.2f);
  for (int stripe = 0; stripe < 12; stripe++)
    fill_box (scene, x, 60 + 10 * stripe, 40, 10, figure * (float) (1 + stripe % 2), figure,
              figure / 2);
  return scene;
}

static GPtrArray *
shoot_doorway (const int *places, const double *stops, int count, float figure)
{
  GPtrArray *frames = new_frames ();

  for (int j = 0; j < count; j++)
    {
      g_autoptr (LatPicture) scene = doorway (places[j], figure);

      g_ptr_array_add (
          frames,
          lat_studio_shoot (scene, &(LatShutter){ .stops = stops[j], .noise = 1, .seed = j }));
    }
  return frames;
}

/* How many pixels are half a stop from the doorway with the figure at X.  */
static int
count_astray (const LatPicture *result, int x, float figure)
{
  g_autoptr (LatPicture) truth = doorway (x, figure);
  const float unit = pixel (result, 1, 20, 20) / pixel (truth, 1, 20, 20);
  int count = 0;

  LAT_EACH (i, truth->rgb[1])
    count += fabsf (log2f ((result->rgb[1]->data[i] / unit + 0.01f)
                           / (truth->rgb[1]->data[i] + 0.01f)))
             > 0.5f;
  return count;
}

CLAIM ("/ghosts/what-no-frame-saw-is-filled-from-around")
{
  g_autoptr (GPtrArray) frames = shoot_doorway ((int[]){ 160, 30 }, (double[]){ -2, 0 }, 2, 0.03f);
  g_autoptr (LatPicture) result = merged (frames, "reference=2 response=srgb");

  assert_near (pixel (result, 0, 180, 120), 2.6, 0.25);
  assert_near (pixel (result, 2, 180, 120), 3.2, 0.3);
  g_assert_cmpint (count_astray (result, 30, 0.03f), <, 50);
}

CLAIM ("/ghosts/the-frame-that-shows-the-figure-best-is-kept")
{
  for (int kept = 0; kept < 2; kept++)
    {
      const float figure = kept ? 0.015f : 2;
      g_autoptr (GPtrArray) frames
          = shoot_doorway ((int[]){ 280, 30 }, (double[]){ -2.5, 1 }, 2, figure);
      g_autoptr (LatMerge) merge = merge_of (frames, "response=srgb");

      g_assert_cmpint (merge->kept, ==, kept);
    }
}

CLAIM ("/ghosts/each-method-gives-one-whole-figure-in-a-doorway")
{
  const char *const methods[] = { "auto", "reference", "flow", "variance", "entropy", "khan" };
  const int places[] = { 105, 160, 215 };
  g_autoptr (GPtrArray) frames = shoot_doorway (places, (double[]){ -2, 0, 2 }, 3, 0.2f);

  for (int k = 0; k < COUNT (methods); k++)
    {
      g_autofree char *options = g_strdup_printf ("response=srgb ghosts=%s", methods[k]);
      g_autoptr (LatPicture) result = merged (frames, options);
      int fewest = G_MAXINT;

      for (int j = 0; j < 3; j++)
        fewest = MIN (fewest, count_astray (result, places[j], 0.2f));
      g_assert_cmpint (fewest, <, 40 * 120 / 20);
    }
}
