/* Spans, tiles, views and colour spaces against plain versions of themselves.  */
#include "plain.h"

#include "base/numeric.h"
#include "image/resize.h"
#include "image/stream.h"
#include "image/tiled.h"
#include "image/view.h"

CLAIM ("/plain/maps-under-a-span")
{
  EACH_PLANE (map)
    for (int width = 5; width < 2000; width *= 11)
      for (int y = 0; y < 7; y++)
        {
          const LatSpan span = { .x = width / 5,
                                 .y = y,
                                 .count = MIN (width - width / 5, LAT_SPAN),
                                 .width = width,
                                 .height = 7 };
          float found[LAT_SPAN], level;

          lat_span_sample (&span, map, FALSE, found);
          for (int i = 0; i < span.count; i++)
            assert_near (found[i],
                         bilinear (map, (span.x + i + 0.5) * map->width / width - 0.5,
                                   (y + 0.5) * map->height / 7 - 0.5),
                         ROUNDING);
          g_assert_true (!lat_span_is_constant (&span, map, &level)
                         || (found[0] == level && found[span.count - 1] == level));
        }

  LatPlane map = { 4, 1, (float[]){ 0, 5, 5, 8 } };
  float found[LAT_SPAN], level = 0;
  lat_span_sample (&(LatSpan){ .count = 8, .width = 8, .height = 1 }, &map, TRUE, found);
  g_assert_true (found[0] == 2 && found[7] == 6);
  map.data[3] = 5;
  g_assert_true (
      lat_span_is_constant (&(LatSpan){ .x = 5, .count = 2, .width = 8, .height = 1 }, &map, &level)
      && level == 5);
}

static void
number_tile (gconstpointer data G_GNUC_UNUSED, LatTile *tile)
{
  for (int c = 0; c < 4; c++)
    for (int y = 0; y < tile->height; y++)
      for (int x = 0; x < tile->width; x++)
        tile->planes[c][y * LAT_TILE_WIDTH + x]
            = (float) (4 * ((tile->y + y) * 1201 + tile->x + x) + c);
}

CLAIM ("/plain/tiles-join-up")
{
  LatTiled *tiled
      = lat_tiled_new (&(LatSource){ 1201, 401, TRUE, lat_srgb (), NULL }, number_tile, NULL, 64);

  for (int round = 0; round < 2; round++)
    {
      g_autoptr (LatPicture) picture = lat_picture_render (lat_tiled_source (tiled), NULL);

      for (int c = 0; c < 4; c++)
        LAT_EACH (i, picture->alpha)
          g_assert_true ((c < 3 ? picture->rgb[c] : picture->alpha)->data[i]
                         == (float) (4 * i + c));
    }
  lat_tiled_free (tiled);
}

static void
double_red (const LatFilter *filter G_GNUC_UNUSED, LatSpan *span)
{
  for (int i = 0; i < span->count; i++)
    span->rgb[0][i] *= 2;
}

CLAIM ("/plain/filters-selections-and-views")
{
  g_autoptr (LatPicture) picture = textured_picture (3101, 45, 1, 1);
  g_autoptr (LatPlane) selection = random_plane (3101, 45, 2);
  g_autoptr (LatFilter) twice = lat_filter_new (sizeof (LatFilter), double_red, NULL),
                        fourfold = lat_filter_chain (twice, twice);
  const LatView view = lat_view_of (picture, fourfold),
                taken = { &picture->source, picture, fourfold, selection, TRUE };
  g_autoptr (LatPicture) removed
      = lat_view_crop (&taken, 701, 3, 900, 40, NULL),
      close = lat_view_zoom (&view, GEGL_RECTANGLE (1000, 4, 60, 30), 30, 15, NULL),
      far = lat_view_zoom (&view, GEGL_RECTANGLE (1550, 0, 1551, 45), 2, 1, NULL),
      sampled = lat_view_sample (&picture->source, NULL),
      quarters = lat_view_fit (&view, 4, 1, NULL);

  EACH_PIXEL (removed->rgb[0])
    assert_near (pixel (removed, 0, x, y) / pixel (picture, 0, x + 701, y + 3),
                 -3 * at (selection, x + 701, y + 3), ROUNDING);
  EACH_PIXEL (close->rgb[0])
    assert_near (pixel (close, 0, x, y) / bilinear (picture->rgb[0], 1000.5 + 2 * x, 4.5 + 2 * y),
                 4, ROUNDING);
  assert_near (pixel (far, 0, 1, 0) / pixel (quarters, 0, 3, 0), 1, 1e-3);
  assert_near (lat_plane_mean (quarters->rgb[0], NULL) / lat_plane_mean (picture->rgb[0], NULL), 4,
               1e-4);
  g_assert_true (sampled->source.width == 1033 && sampled->source.height == 15);
  EACH_PIXEL (sampled->rgb[1])
    assert_near (pixel (sampled, 1, x, y),
                 (at (picture->rgb[1], 3 * x, 3 * y + 1)
                  + at (picture->rgb[1], 3 * x + 1, 3 * y + 1)
                  + at (picture->rgb[1], 3 * x + 2, 3 * y + 1))
                     / 3,
                 ROUNDING);
}

CLAIM ("/plain/packing-and-buffers")
{
  const LatSpan span
      = { .rgb = { { 0.18f, 2 }, { 0.002f, -1 }, { 0.9f, 1 } }, .alpha = { 0.25f, 1 }, .count = 2 };
  guint8 bytes[8];
  guint16 words[6];

  lat_span_pack (&span, LAT_PACK_U8, 4, bytes);
  g_assert_cmpmem (bytes, 8, ((guint8[]){ 118, 7, 243, 64, 255, 0, 255, 255 }), 8);
  lat_span_pack (&span, LAT_PACK_U16, 3, words);
  g_assert_true (words[0] == 30235 && words[1] == 1693 && words[3] == 65535);

  /* Numbers on Adobe RGB's curve, in a buffer that claims sRGB's.  */
  const LatEncoding encoding = { babl_space ("Adobish"), lat_srgb (), babl_space ("Adobish") };
  g_autoptr (GeglBuffer) buffer
      = gegl_buffer_new (GEGL_RECTANGLE (0, 0, 3, 131), babl_format ("R'G'B' float"));
  g_autoptr (LatPicture) flat = flat_picture (3, 131, 0.02f, 0.2f, 0.7f);
  float stored[3];

  lat_stream_to_buffer (&flat->source, buffer, 0, 0, &encoding, NULL, NULL);
  gegl_buffer_get (buffer, GEGL_RECTANGLE (2, 130, 1, 1), 1, NULL, stored, 0, GEGL_ABYSS_NONE);
  assert_near (stored[0], pow (0.02, 1 / 2.2), 1e-3);

  g_autoptr (LatPicture) past_the_edge
      = lat_picture_from_buffer (buffer, GEGL_RECTANGLE (1, 0, 3, 131), &encoding, NULL, NULL);
  assert_near (pixel (past_the_edge, 0, 1, 130), 0.02, 1e-4);
  g_assert_true (at (past_the_edge->alpha, 1, 130) == 1 && at (past_the_edge->alpha, 2, 130) == 0);

  /* What is hidden does not tint a reduction.  */
  assert_near (pixel (lat_picture_resized (past_the_edge, 1, 1), 1, 0, 0), 0.2, 1e-4);
}

CLAIM ("/plain/colour-spaces-have-their-standard-numbers")
{
  const float to_2020[] = { 0.6274f, 0.3293f, 0.0433f, 0.0691f, 0.9195f,
                            0.0114f, 0.0164f, 0.0880f, 0.8956f }; /* ITU-R BT.2087 */
  const float p3[] = { 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f };
  float matrix[9], xy[8], ramp[3];

  lat_space_matrix (lat_srgb (), babl_space ("Rec2020"), matrix);
  lat_space_chromaticities (lat_space_from_chromaticities (p3), xy);
  for (int i = 0; i < 9; i++)
    {
      double product = 0;

      for (int k = 0; k < 3; k++)
        product += lat_xyz_to_srgb[i / 3 * 3 + k] * lat_srgb_to_xyz[3 * k + i % 3];
      assert_near (product, i % 4 == 0, ROUNDING);
      assert_near (matrix[i], to_2020[i], 5e-4);
      assert_near (xy[i % 8], p3[i % 8], 5e-4);
    }

  g_autoptr (GBytes) icc = lat_space_display_icc (babl_space ("ProPhoto"));
  const Babl *display = lat_space_from_icc (g_bytes_get_data (icc, NULL), g_bytes_get_size (icc));
  lat_space_decode_ramp (display, ramp, 3);
  assert_near (ramp[1], 0.2140, 1e-4);
  g_assert_true (lat_space_same_primaries (display, babl_space ("ProPhoto"))
                 && !lat_space_same_primaries (display, lat_srgb ()));
  g_assert_null (lat_space_from_chromaticities (
      (float[]){ 0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.1f, 0.5f }));
}

CLAIM ("/plain/least-squares")
{
  g_autoptr (LatSystem) line = lat_system_new (2), open = lat_system_new (2);
  double solution[2];

  /* Through (0, 0), (1, 3) and, at twice the weight, (2, 2).  */
  lat_system_add (line, 2, NULL, (double[]){ 1, 0 }, 0, 1);
  lat_system_add (line, 2, (int[]){ 1, 0 }, (double[]){ 1, 1 }, 3, 1);
  lat_system_add (line, 2, NULL, (double[]){ 1, 2 }, 2, 2);
  g_assert_true (lat_system_solve (line, solution));
  assert_near (solution[0], 8 / 11.0, 1e-12);
  assert_near (solution[1], 9 / 11.0, 1e-12);
  lat_system_add (open, 1, NULL, (double[]){ 1 }, 1, 1);
  g_assert_false (lat_system_solve (open, solution));
}

static void
tell_width (const LatFilter *filter G_GNUC_UNUSED, LatSpan *span)
{
  for (int i = 0; i < span->count; i++)
    span->rgb[1][i] = (float) span->width;
}

CLAIM ("/view/a-thumbnail-is-filtered-at-the-least-multiple-that-reaches-1024-pixels")
{
  g_autoptr (LatPicture) picture = flat_picture (1500, 1000, 1, 1, 1);
  g_autoptr (LatFilter) filter = lat_filter_new (sizeof (LatFilter), tell_width, NULL);
  const LatView view = lat_view_of (picture, filter);
  g_autoptr (LatPicture) small = lat_view_fit (&view, 150, 100, NULL);

  assert_near (pixel (small, 1, 75, 50), 1050, 0.01);
}
