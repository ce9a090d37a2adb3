/* Frames on their way into a merge, and what a merge tells of them.  */
#include "merge/align/warp.h"
#include "support.h"

#include "bracket/load.h"
#include "bracket/card.h"
#include "lens/lens.h"

static LatFrame *
numbered_frame (LatDepth depth)
{
  g_autoptr (LatPicture) picture = textured_picture (37, 35, 0.1f, 1);

  picture->alpha = random_plane (37, 35, 2);
  picture->source.has_alpha = TRUE;

  LatFrame *frame = lat_frame_from_picture ("numbered", picture, depth, NULL);
  assert_near (lat_frame_at (frame, 3, 5, 6), lat_plane_at (picture->alpha, 5, 6), 0.5 / 255);
  assert_near (lat_frame_at (frame, 2, 5, 6), lat_encode (pixel (picture, 2, 5, 6)),
               depth == LAT_U8 ? 0.5 / 255 : 0.5 / 65535);
  return frame;
}

CLAIM ("/frames/turn-in-all-eight-ways-with-their-masks-borders-and-shading")
{
  /* Exif's: where the stored frame's first row and first column lie, as left, top, right, bottom.
   */
  static const int sides[9][2]
      = { { 0 }, { 1, 0 }, { 1, 2 }, { 3, 2 }, { 3, 0 }, { 0, 1 }, { 2, 1 }, { 2, 3 }, { 0, 3 } };

  for (int orientation = 1; orientation <= 8; orientation++)
    {
      g_autoptr (LatFrame) frame = numbered_frame (orientation % 3);
      const int row = sides[orientation][0], column = sides[orientation][1],
                last = LAT_SHADING_SIDE - 1;

      frame->border[1] = 3;
      frame->border[0] = 2;
      frame->shading.gains[1][0][1] = 7;

      g_autoptr (LatFrame) turned = lat_frame_turned (frame, orientation, FALSE, NULL),
                           back = lat_frame_turned (turned, orientation, TRUE, NULL);
      for (int i = 0; i < 4 * 37 * 35; i++)
        {
          const int c = i % 4, x = i / 4 % 37, y = i / 4 / 37, along = column < 2 ? x : 36 - x,
                    across = row < 2 ? y : 34 - y;

          g_assert_true (
              lat_frame_at (turned, c, row % 2 ? along : across, row % 2 ? across : along)
              == lat_frame_at (frame, c, x, y));
          g_assert_true (lat_frame_at (back, c, x, y) == lat_frame_at (frame, c, x, y));
        }
      g_assert_true (turned->border[row] == 3 && turned->border[column] == 2);

      const int along = column < 2 ? 1 : last - 1, across = row < 2 ? 0 : last;
      g_assert_true (turned->shading.gains[1][row % 2 ? across : along][row % 2 ? along : across]
                     == 7);
    }
}

CLAIM ("/frames/reduce-to-the-means-and-peaks-of-squares")
{
  for (int k = 0; k < 12; k++)
    {
      const int factor = 1 + k / 3, channel = k % 2 ? 3 : 1;
      g_autoptr (LatFrame) frame = numbered_frame (k % 3);
      g_autoptr (LatPlane) shape = lat_frame_reduce (frame, channel, factor, NULL),
                           peak = lat_plane_new_filled (shape->width, shape->height, 0),
                           means = lat_frame_reduce (frame, channel, factor, peak);
      float sum = 0, most = 0;

      for (int i = 0; i < factor * factor; i++)
        {
          sum += lat_frame_at (frame, channel, 2 * factor + i % factor, 3 * factor + i / factor);
          most = fmaxf (most, lat_frame_at (frame, channel, 2 * factor + i % factor,
                                            3 * factor + i / factor));
        }
      assert_near (lat_plane_at (means, 2, 3), sum / (float) (factor * factor), 1e-6);
      assert_near (lat_plane_at (peak, 2, 3), most, 1e-6);
    }
}

CLAIM ("/frames/another-program-s-filler-is-masked-and-cropped-and-a-red-wall-is-not")
{
  g_autoptr (LatPicture) picture = textured_picture (200, 100, 0.1f, 1);

  fill_box (picture, 0, 94, 200, 6, 0, 1, 0);
  fill_box (picture, 196, 0, 4, 100, 1, 0, 1);
  fill_box (picture, 0, 0, 30, 90, 1, 0, 0);
  fill_box (picture, 40, 0, 150, 5, 1, 1, 1);

  g_autoptr (LatFrame) frame = lat_frame_from_picture ("aligned", picture, LAT_U8, NULL);
  lat_frame_mask_filler (frame);
  g_assert_cmpmem (frame->border, sizeof frame->border, ((int[]){ 0, 0, 4, 6 }),
                   sizeof frame->border);
  for (int i = 0; i < 200 * 100; i++)
    if (i % 200 < 196 || i / 200 < 94)
      g_assert_cmpint (frame->mask[i], ==, i % 200 < 196 && i / 200 < 94 ? 255 : 0);
}

CLAIM ("/frames/a-lens-s-shading-is-undone-after-the-merge")
{
  g_autoptr (LatPicture) grey = flat_picture (64, 32, 0.1f, 0.1f, 0.1f);
  g_autoptr (GPtrArray) frames = shoot_three (grey, (LatShutter){ .depth = LAT_U16 });

  for (int j = 0; j < 3; j++)
    {
      frame_at (frames, j)->shading.present = TRUE;
      for (int i = 0; i < 3 * LAT_SHADING_SIDE * LAT_SHADING_SIDE; i++)
        {
          const int c = i % 3, x = i / 3 % LAT_SHADING_SIDE, y = i / 3 / LAT_SHADING_SIDE;

          frame_at (frames, j)->shading.gains[c][y][x] = (float) (1 + c) + (float) (x + 2 * y) / 32;
        }
    }

  g_autoptr (LatPicture) result = merged (frames, "response=srgb reference=2");
  assert_near (pixel (result, 2, 40, 9), 0.1 * (3 + 40.5 / 64 + 2 * 9.5 / 32), 1e-3);
}

CLAIM ("/merge/a-moved-frame-s-mask-moves-with-it-and-the-report-tells-all")
{
  g_autoptr (LatPicture) scene = bracket_scene (240, 160, 1);
  g_autoptr (GPtrArray) frames
      = shoot_three (scene, (LatShutter){ .shift_x = 6, .shift_y = -2, .turn_degrees = 0.5 });
  LatFrame *last = frame_at (frames, 2);

  lat_frame_add_mask (last, NULL);
  for (int i = 0; i < 240 * 160; i++)
    last->mask[i] = i % 240 >= 116 && i % 240 < 136 && i / 240 >= 68 && i / 240 < 88 ? 0 : 255;

  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2 crop=no ghosts=none");
  const LatShotView view = lat_shot_view (&merge->canvas, &merge->shots[2]);
  g_autoptr (LatPicture) aligned = lat_picture_render (&view.source, NULL);
  g_autofree char *report = lat_merge_report (merge);
  for (int k = -14; k <= 14; k += 7)
    {
      assert_near (lat_plane_at (aligned->alpha, 120 + k, 80), abs (k) > 10, 1e-3);
      assert_near (lat_plane_at (aligned->alpha, 120, 80 + k), abs (k) > 10, 1e-3);
    }
  g_assert_true (g_regex_match_simple ("\\+2\\.0\\d stops \\(tags\\), shifted \\+6.0 -2.0 px, "
                                       "turned \\+0\\.(4|5)\\d°, ghosts 0.0%\n.*Range gained: 4.0",
                                       report, 0, 0));
}

CLAIM ("/merge/the-ghost-map-lies-on-the-ghost")
{
  g_autoptr (LatPicture) scene = textured_picture (240, 160, 0.05f, 1);
  g_autoptr (GPtrArray) frames = shoot_three (scene, (LatShutter){ .shift_x = 20, .shift_y = 20 });

  fill_box (scene, 100, 70, 14, 14, 0.005f, 0.005f, 0.005f);
  lat_frame_unref (frames->pdata[1]);
  frames->pdata[1] = lat_studio_shoot (scene, &(LatShutter){ 0 });

  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2");
  g_autoptr (LatPlane) map = lat_ghost_map (&merge->canvas, merge->shots, merge->n_shots);
  g_assert_true (merge->canvas.left == 20 && merge->canvas.top == 20
                 && map->width == 200 / merge->shots->reduction
                 && map->height == 120 / merge->shots->reduction);
  g_assert_cmpfloat (lat_plane_at (map, 87 / merge->shots->reduction, 57 / merge->shots->reduction),
                     >, 0.95);
  g_assert_cmpfloat (lat_plane_mean (map, NULL), <, 0.05);
}

CLAIM ("/frames/a-rough-look-is-smaller-and-only-of-files-that-allow-it")
{
  g_autoptr (LatPicture) scene = flat_picture (4000, 64, 0.2f, 0.1f, 0.05f);
  g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &(LatShutter){ 0 });
  const char *paths[] = { scratch ("a.jpg"), scratch ("b.png") };

  lat_studio_save (frame, paths[0], NULL);
  lat_studio_save (frame, paths[1], NULL);

  g_autoptr (GPtrArray) jpeg = lat_bracket_inspect (paths, 1, NULL),
                        mixed = lat_bracket_inspect (paths, 2, NULL),
                        rough = lat_bracket_load_rough (jpeg, NULL);
  g_assert_null (lat_bracket_load_rough (mixed, NULL));
  g_assert_true (frame_at (rough, 0)->width >= 500 && frame_at (rough, 0)->width <= 2000);
  assert_near (lat_frame_at (frame_at (rough, 0), 1, 9, 3), lat_encode (0.1f), 1.5 / 255);
}

static void
clear_entry (gpointer data)
{
  LatEntry *entry = data;

  g_free (entry->path);
  g_free (entry->twin);
}

CLAIM ("/twins/have-one-name-or-one-moment-and-one-camera")
{
  const struct
  {
    const char *name, *model;
    double taken, seconds;
    gboolean twin;
  } others[] = { { "c/1.jpg", "EOS", 102, 1, TRUE },   { "c/1.jpg", "Canon EOS", 0, 0, TRUE },
                 { "d/9.jpg", NULL, 100.5, 1, TRUE },  { "c/1.jpg", "EOS", 103, 1, FALSE },
                 { "c/1.jpg", "D750", 100, 1, FALSE }, { "d/9.jpg", "EOS", 100, 2, FALSE },
                 { "d/9.jpg", "EOS", 101, 1, FALSE } };

  for (int k = 0; k < 2 * COUNT (others); k++)
    {
      LatFile raw = { .header.format = LAT_FORMAT_RAW,
                      .tags = { .model = "EOS", .taken = 100, .seconds = 1 } },
              jpeg = { .tags = { .model = others[k / 2].model,
                                 .taken = others[k / 2].taken,
                                 .seconds = others[k / 2].seconds } };
      g_autoptr (GArray) entries = g_array_new (FALSE, TRUE, sizeof (LatEntry));

      g_array_set_clear_func (entries, clear_entry);
      g_array_append_vals (entries,
                           (LatEntry[]){ { .path = g_strdup ("c/1.cr2"), .file = &raw },
                                         { .path = g_strdup (others[k / 2].name), .file = &jpeg } },
                           2);
      lat_card_pair_twins (entries, k % 2);
      g_assert_cmpint (entries->len, ==, others[k / 2].twin ? 1 : 2);
      g_assert_cmpstr (g_array_index (entries, LatEntry, 0).twin, ==,
                       !others[k / 2].twin ? NULL
                       : k % 2             ? others[k / 2].name
                                           : "c/1.cr2");
    }
}

/* Large enough to be analysed at a reduced size, and with a film's raised black.  */
CLAIM ("/merge/a-large-faded-bracket-with-a-walker-comes-out-right")
{
  g_autoptr (LatPicture) scene = bracket_scene (2100, 200, 1), later = copy_picture (scene);
  g_autoptr (GPtrArray) frames = new_frames ();

  fill_box (scene, 0, 170, 2100, 30, 1e-6f, 1e-6f, 1e-6f);
  fill_box (later, 0, 170, 2100, 30, 1e-6f, 1e-6f, 1e-6f);
  fill_box (later, 900, 110, 60, 50, 0.004f, 0.004f, 0.004f);
  for (int j = 0; j < 3; j++)
    {
      LatFrame *frame = lat_studio_shoot (
          j == 2 ? later : scene,
          &(LatShutter){ .stops = 3 * j - 3, .shift_x = 5.5 * (j - 1), .seed = j, .noise = 0.3 });

      for (int c = 0; c < 3; c++)
        for (int i = 0; i < 2100 * 200; i++)
          ((guint8 *) frame->codes[c])[i]
              = (guint8) (20 + (((guint8 *) frame->codes[c])[i] * 235 + 127) / 255);
      g_ptr_array_add (frames, frame);
    }

  g_autoptr (LatMerge) merge = merge_of (frames, "reference=2 crop=no");
  g_autoptr (LatPicture) result = lat_merge_render (merge, NULL),
                         fused = merged (frames, "result=fusion");
  g_autoptr (LatPlane) map = lat_ghost_map (&merge->canvas, merge->shots, merge->n_shots);
  assert_near (merge->response.black, 20 / 255.0, 1.5 / 255);
  assert_near (log2f (pixel (result, 1, 930, 135) / pixel (scene, 1, 930, 135)
                      * pixel (scene, 1, 700, 135) / pixel (result, 1, 700, 135)),
               0, 0.15);
  g_assert_true (merge->shots->reduction > 1 && map->width == 2100 / merge->shots->reduction
                 && map->height == 200 / merge->shots->reduction);
  assert_within (fused, 0, 1);
}

CLAIM ("/lens/bends-as-dng-s-warp-says-however-the-frame-is-turned")
{
  const LatLens lens = { .radial = { { 1 }, { 0.97, 0.04, -0.03, 0.02 }, { 1 } },
                         .tangential = { { 0 }, { 0.01, -0.02 }, { 0, 0.03 } },
                         .centre = { 40, 44 },
                         .radius = 74.4 };

  for (int kind = 0; kind < 16; kind++)
    {
      const int axis = kind % 2, orientation = kind / 2 + 1;
      g_autoptr (LatFrame) ramp = lat_frame_new ("ramp", 101, 81, LAT_F32, NULL);

      for (int i = 0; i < 3 * 101 * 81; i++)
        ((float *) ramp->codes[i % 3])[i / 3]
            = 0.2f + (float) (axis ? i / 3 / 101 : i / 3 % 101) / 256;
      ramp->has_lens = TRUE;
      ramp->lens = lens;

      g_autoptr (LatFrame) turned = lat_frame_turned (ramp, orientation, FALSE, NULL),
                           read
                           = lat_frame_like (turned, turned->width, turned->height, LAT_F32, NULL);
      const LatShot shot = { .frame = turned, .warp = { 1, 0, 0, 0, 1, 0, 0, 0, 1 } };
      for (int y = 0; y < turned->height; y++)
        {
          LatSpan span = { .y = y, .count = turned->width };

          lat_shot_read (&shot, &span);
          for (int c = 0; c < 3; c++)
            lat_frame_write (read, c, 0, y, span.count, span.rgb[c]);
        }

      g_autoptr (LatFrame) bent = lat_frame_turned (read, orientation, TRUE, NULL);
      g_autoptr (LatPlane) reduced = lat_frame_reduce (ramp, 1, 1, NULL);
      for (int i = 0; i < 3 * 75 * 55; i++)
        {
          const int c = i % 3, x = 10 + i / 3 % 75, y = 12 + i / 3 / 75;
          const double d[] = { (x - 40) / lens.radius, (y - 44) / lens.radius },
                       r2 = d[0] * d[0] + d[1] * d[1], *k = lens.radial[c], *t = lens.tangential[c];
          const double place
              = lens.centre[axis]
                + lens.radius
                      * ((k[0] + k[1] * r2 + k[2] * r2 * r2 + k[3] * r2 * r2 * r2) * d[axis]
                         + 2 * t[axis] * d[0] * d[1] + t[1 - axis] * (r2 + 2 * d[axis] * d[axis]));

          /* The two passes find a row's crossing of a column to a part of a pixel.  */
          assert_near (256 * (lat_frame_at (bent, c, x, y) - 0.2), place, 0.06);
          if (c == 1)
            assert_near (256 * (lat_plane_at (reduced, x, y) - 0.2), place, 1e-3);
        }
    }
}
