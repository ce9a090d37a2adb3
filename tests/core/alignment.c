#include "support.h"

#include "merge/align/registration.h"

static void
assert_warp (const LatShot *shot, const LatShutter *shutter, double tolerance)
{
  const double centre_x = (shot->frame->width - 1) / 2.0,
               centre_y = (shot->frame->height - 1) / 2.0,
               turn = shutter->turn_degrees * G_PI / 180;

  for (int corner = 0; corner < 4; corner++)
    {
      const double dx = corner % 2 ? centre_x : -centre_x, dy = corner >= 2 ? centre_y : -centre_y;
      double x, y;

      lat_warp_point (shot->warp, centre_x + dx, centre_y + dy, &x, &y);
      assert_near (x, centre_x + shutter->shift_x + cos (turn) * dx - sin (turn) * dy, tolerance);
      assert_near (y, centre_y + shutter->shift_y + sin (turn) * dx + cos (turn) * dy, tolerance);
    }
}

CLAIM ("/align/finds-300-pixels-and-three-degrees")
{
  const LatShutter shutter
      = { .contrast = 1.2, .noise = 1, .shift_x = 280, .shift_y = -110, .turn_degrees = 3 };
  g_autoptr (LatPicture) scene = bracket_scene (2100, 1400, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, shutter);
  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2 ghosts=none");

  assert_warp (&merge->shots[2], &shutter, 0.5);
}

CLAIM ("/align/crops-to-what-all-frames-cover-or-fills-the-reference")
{
  g_autoptr (LatPicture) scene = bracket_scene (640, 480, 1);
  g_autoptr (GPtrArray) frames
      = shoot_three (scene, (LatShutter){ .shift_x = 12, .turn_degrees = 1 });
  g_autoptr (LatPicture) cropped = merged (frames, "reference=2"),
                         whole = merged (frames, "reference=2 crop=no");

  assert_near (cropped->source.width, 640 - 2 * 12 - 8, 3);
  assert_within (cropped, 1e-3f, 10);
  assert_within (whole, 1e-3f, 10);
  g_assert_cmpfloat (stops_apart (whole, scene, 0), <, 0.04);
}

CLAIM ("/align/bitmaps-find-whole-shifts-even-in-dark-frames")
{
  g_autoptr (LatPicture) scene = bracket_scene (640, 480, 1);

  for (int stops = 0; stops >= -3; stops -= 3)
    {
      const LatShutter shutter = { .stops = stops, .shift_x = 25, .shift_y = -3 };
      g_autoptr (GPtrArray) frames = shoot_three (scene, shutter);
      g_autoptr (LatMerge) merge = merge_of (frames, "align=mtb reference=2");

      assert_warp (&merge->shots[2], &shutter, 0);
    }
}

CLAIM ("/align/flow-finds-half-a-pixel")
{
  g_autoptr (LatPlane) fixed = lat_plane_new (120, 100), moving = lat_plane_new (120, 100);
  LatPlane *flow[2];

  for (int y = 0; y < 100; y++)
    for (int x = 0; x < 120; x++)
      {
        lat_plane_row (fixed, y)[x] = sinf ((float) x / 5) + cosf ((float) y / 4);
        lat_plane_row (moving, y)[x] = sinf (((float) x - 0.5f) / 5) + cosf ((float) y / 4);
      }
  lat_optical_flow (fixed, moving, flow);
  for (int axis = 0; axis < 2; axis++)
    {
      assert_near (lat_plane_at (flow[axis], 60, 50), axis ? 0 : 0.5, 0.05);
      lat_plane_free (flow[axis]);
    }
}

CLAIM ("/align/a-moon-in-a-black-sky-is-aligned")
{
  g_autoptr (LatPicture) sky = flat_picture (640, 480, 1e-5f, 1e-5f, 1e-5f);

  fill_box (sky, 300, 200, 24, 24, 0.2f, 0.2f, 0.2f);
  for (int shift = 0; shift <= 14; shift += 14)
    {
      const LatShutter shutter = { .noise = 1, .shift_x = shift, .shift_y = -shift / 2.0 };
      g_autoptr (GPtrArray) frames = shoot_three (sky, shutter);
      g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");

      g_assert_cmpint (merge->shots[2].moved, ==, shift > 0);
      assert_warp (&merge->shots[2], &shutter, 0.4);
    }
}

CLAIM ("/align/an-empty-frame-is-left-in-place-and-named")
{
  g_autoptr (LatPicture) fog = flat_picture (640, 480, 0.1f, 0.1f, 0.1f);
  g_autoptr (GPtrArray) frames = shoot_three (fog, (LatShutter){ 0 });
  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");

  g_assert_false (merge->shots[0].moved || merge->shots[2].moved);
  g_assert_nonnull (strstr (merge->notes->str, "'frame-2' has too little detail"));
}

/* Three frames of a textured wall, of which the rows above STILL_FROM slide by PIXELS a frame.  */
static GPtrArray *
shoot_sliding (int still_from, int pixels, LatPicture **truth)
{
  g_autoptr (LatPicture) wall = textured_picture (520, 320, 0.1f, 1);
  GPtrArray *frames = new_frames ();

  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatPicture) scene = flat_picture (480, 320, 0, 0, 0);

      for (int i = 0; i < 3 * 320; i++)
        memcpy (lat_plane_row (scene->rgb[i % 3], i / 3),
                lat_plane_row (wall->rgb[i % 3], i / 3) + 20
                    + (i / 3 < still_from ? pixels * (j - 1) : 0),
                480 * sizeof (float));
      g_ptr_array_add (
          frames,
          lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2, .noise = 1, .seed = j }));
      if (j == 1)
        *truth = g_steal_pointer (&scene);
    }
  return frames;
}

CLAIM ("/align/drifting-clouds-are-no-moved-camera")
{
  g_autoptr (LatPicture) truth = NULL;
  g_autoptr (GPtrArray) frames = shoot_sliding (240, 4, &truth);
  g_autoptr (LatMerge) merge = merge_of (frames, "");

  g_assert_false (merge->shots[0].moved || merge->shots[2].moved);
  g_assert_cmpint (merge->source.width, ==, 480);
}

CLAIM ("/align/what-merely-shifted-is-followed-and-not-thrown-away")
{
  g_autoptr (LatPicture) truth = NULL;
  g_autoptr (GPtrArray) frames = shoot_sliding (100, 5, &truth);
  g_autoptr (LatMerge) followed = merge_of (frames, "reference=2"),
                       rigid = merge_of (frames, "reference=2 align=homography");
  g_autoptr (LatPicture) result = lat_merge_render (followed, NULL);

  assert_near (lat_plane_at (followed->shots[2].flow[0], 240, 50), -5, 0.2);
  g_assert_cmpfloat (lat_plane_at (followed->shots[2].flow[0], 240, 250), ==, 0);
  g_assert_cmpfloat (lat_plane_mean (followed->shots[2].ghost_mask, NULL), >, 0.9);
  g_assert_cmpfloat (stops_apart (result, truth, 0), <, 0.04);
  g_assert_null (rigid->shots[2].flow[0]);
  g_assert_cmpfloat (lat_plane_mean (rigid->shots[2].ghost_mask, NULL), <, 0.8);
}

CLAIM ("/align/a-crowd-is-no-other-scene")
{
  g_autoptr (GPtrArray) frames = new_frames ();

  for (int j = 0; j < 2; j++)
    {
      g_autoptr (LatPicture) scene = textured_picture (480, 320, 0.1f, 1),
                             crowd = textured_picture (480, 320, 0.1f, 2 + j);

      for (int c = 0; c < 3; c++)
        memcpy (scene->rgb[c]->data, crowd->rgb[c]->data, sizeof (float) * 480 * 260);
      g_ptr_array_add (frames, lat_studio_shoot (scene, &(LatShutter){ .stops = j }));
    }

  g_autoptr (LatMerge) merge = merge_of (frames, "");
  g_assert_cmpint (merge->source.width, ==, 480);
}
