/* Demosaicing, and what a DNG asks for.  */
#include "bracket/load.h"
#include "formats/raw/demosaic.h"
#include "support.h"

#include <tiff.h>

#define DEFAULT_USER_CROP 51125
#define OPCODE_LIST_2 51009
#define TAGS(...) ((LatStudioTag[]){ __VA_ARGS__, { 0 } })

static const char *
dng_of (const LatPicture *scene, const char *name, const LatStudioTag *tags)
{
  g_autoptr (LatFrame) frame = lat_frame_from_picture (name, scene, LAT_F32, NULL);

  frame->tags.seconds = 1;
  g_assert_true (lat_studio_save_dng (frame, scratch ("%s", name), tags, NULL));
  return scratch ("%s", name);
}

static LatPicture *
merged_file (const char *path, const char *options)
{
  g_autoptr (GPtrArray) files = lat_bracket_inspect (&path, 1, NULL),
                        frames = lat_bracket_load (files, NULL, NULL, NULL);

  return merged (frames, options);
}

/* Over several tiles, from every corner of the pattern.  Interpolating each colour by itself would
 * leave errors of a fifth of the lines' contrast.  */
CLAIM ("/demosaic/fine-lines-keep-their-contrast-and-gain-no-colour")
{
  enum
  {
    WIDTH = 501,
    HEIGHT = 233
  };
  g_autoptr (LatPlane) lines = lat_plane_new (WIDTH, HEIGHT);

  for (int kind = 0; kind < 8; kind++)
    {
      const int left = kind & 1, top = kind >> 1 & 1;
      const LatBayer bayer
          = { lines->data,    TRUE, WIDTH, HEIGHT,     WIDTH, { { 1, 2 }, { 0, 1 } },
              (float[]){ 0 }, 1,    1,     { 1, 1, 1 } };
      g_autoptr (LatFrame) frame = lat_frame_new ("", WIDTH - left, HEIGHT - top, LAT_U16, NULL);

      for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
          lat_plane_row (lines, y)[x]
              = lat_decode (0.5f + 0.2f * sinf (1.5f * (float) (kind < 4 ? x : y)));
      lat_demosaic (&bayer, left, top, frame);
      for (int y = 5; y < frame->height - 5; y++)
        for (int x = 5; x < frame->width - 5; x++)
          for (int c = 0; c < 3; c++)
            assert_near (lat_frame_at (frame, c, x, y),
                         lat_encode (lat_plane_at (lines, x + left, y + top)), 0.004);
    }
}

CLAIM ("/demosaic/gives-the-same-bits-on-any-number-of-threads-and-a-rough-frame-the-same-light")
{
  g_autoptr (LatPicture) scene = textured_picture (500, 400, 0.1f, 1);
  g_autoptr (LatFile) file = lat_file_inspect (dng_of (scene, "threads.dng", NULL), NULL);

  set_threads (1);

  g_autoptr (LatPicture) one = opened (file->path);
  set_threads (4);

  g_autoptr (LatPicture) four = opened (file->path);
  g_autoptr (LatFrame) rough = lat_file_load (file, NULL, LAT_LOAD_ROUGH, NULL);
  const LatFrameView view = lat_frame_view (rough);
  g_autoptr (LatPicture) half = lat_picture_render (&view.source, NULL);
  assert_identical (one, four);
  g_assert_cmpfloat (stops_apart (half, lat_picture_resized (one, 250, 200), 2), <, 0.15);
}

CLAIM ("/dng/a-file-that-ends-before-its-pixels-is-refused")
{
  g_autoptr (LatPicture) scene = flat_picture (64, 64, 0.1f, 0.1f, 0.1f);
  GError *error = NULL;

  g_assert_null (lat_file_inspect (
      dng_of (scene, "half.dng",
              TAGS ({ TIFFTAG_COMPRESSION, TIFF_SHORT, 1, &(guint16){ COMPRESSION_JPEG } },
                    { TIFFTAG_STRIPOFFSETS, TIFF_LONG, 1, &(guint32){ 90000 } })),
      &error));
  assert_message (&error, "half.dng", NULL);
}

CLAIM ("/dng/floats-clip-to-white-and-have-a-black-for-each-site")
{
  g_autoptr (LatPicture) scene = flat_picture (64, 64, 0.1f, 0.1f, 0.1f);

  /* Red's black is higher by what its 0.1 more of light gives.  */
  fill_box (scene, 0, 0, 64, 32, 0.2f, 0.1f, 0.1f);
  fill_box (scene, 32, 40, 24, 24, 9, 9, 9);

  g_autoptr (LatPicture) found = opened (dng_of (
      scene, "float.dng",
      TAGS ({ TIFFTAG_BITSPERSAMPLE, TIFF_SHORT, 1, &(guint16){ 32 } },
            { TIFFTAG_SAMPLEFORMAT, TIFF_SHORT, 1, &(guint16){ SAMPLEFORMAT_IEEEFP } },
            { TIFFTAG_BLACKLEVELREPEATDIM, TIFF_SHORT, 2, (guint16[]){ 2, 2 } },
            { TIFFTAG_BLACKLEVEL, TIFF_LONG, 4, (guint32[]){ 512 + 794, 512, 512, 512 } })));
  for (int c = 0; c < 3; c += 2)
    {
      assert_near (pixel (found, c, 10, 10) / pixel (found, 1, 10, 10), 1, 0.01);
      assert_near (pixel (found, c, 44, 52) / pixel (found, 1, 44, 52), 1, 0.01);
    }
}

/* The active area starts on a blue site, so the map that doubles its first site doubles blue.  */
CLAIM ("/dng/a-gain-map-counts-from-an-odd-active-area")
{
  guint32 list[] = { 1, 9, 0x01030000, 0, 80,         0, 0, 60, 60, 0, 1, 2,         2,
                     1, 1, 0x3ff00000, 0, 0x3ff00000, 0, 0, 0,  0,  0, 1, 0x40000000 };
  g_autoptr (LatPicture) scene = flat_picture (64, 64, 0.2f, 0.2f, 0.1f);

  for (int k = 0; k < COUNT (list); k++)
    list[k] = GUINT32_TO_BE (list[k]);

  g_autoptr (LatPicture) found = merged_file (
      dng_of (scene, "odd.dng",
              TAGS ({ TIFFTAG_ACTIVEAREA, TIFF_LONG, 4, (guint32[]){ 1, 1, 61, 61 } },
                    { TIFFTAG_CFAPATTERN, TIFF_BYTE, 4, "\2\1\1\0" },
                    { OPCODE_LIST_2, TIFF_UNDEFINED, sizeof list, list })),
      "");
  for (int c = 0; c < 3; c++)
    assert_near (pixel (found, c, 30, 30), 0.2, 0.003);
}

CLAIM ("/dng/the-default-crop-precedes-the-scale")
{
  g_autoptr (LatPicture) scene
      = flat_picture (64, 64, 0.1f, 0.1f, 0.1f),
      found
      = opened (dng_of (scene, "wide.dng",
                        TAGS ({ TIFFTAG_DEFAULTSCALE, TIFF_RATIONAL, 2, (guint32[]){ 2, 1, 1, 1 } },
                              { TIFFTAG_DEFAULTCROPORIGIN, TIFF_LONG, 2, (guint32[]){ 2, 2 } },
                              { TIFFTAG_DEFAULTCROPSIZE, TIFF_LONG, 2, (guint32[]){ 60, 50 } })));

  g_assert_true (found->source.width == 120 && found->source.height == 50);
}

CLAIM ("/dng/the-camera-s-aspect-is-the-default-framing-and-the-whole-sensor-can-be-had")
{
  g_autoptr (LatPicture) scene = flat_picture (96, 64, 0.1f, 0.1f, 0.1f);
  const char *path = dng_of (
      scene, "aspect.dng",
      TAGS ({ DEFAULT_USER_CROP, TIFF_RATIONAL, 4, (guint32[]){ 5, 64, 0, 1, 59, 64, 1, 1 } },
            { TIFFTAG_ORIENTATION, TIFF_SHORT, 1, &(guint16){ 6 } }));

  for (int k = 0; k < 3; k++)
    {
      g_autoptr (LatPicture) found
          = merged_file (path, (const char *[]){ "", "crop=no", "area='0 0 1 1'" }[k]);

      g_assert_true (found->source.width == (k ? 64 : 54) && found->source.height == 96);
    }
}

/* A second directory follows the first, with the samples of OTHER, which has the same layout.  */
static void
add_second_frame (const char *path, const char *other)
{
  g_autofree char *first = NULL, *second = NULL;
  gsize size = 0;
  guint32 directory;

  g_file_get_contents (path, &first, &size, NULL);
  g_file_get_contents (other, &second, &size, NULL);
  memcpy (&directory, second + 4, 4);
  memcpy (first + size - 4, &(guint32){ size + directory }, 4);
  memcpy ((char *) lat_find_bytes (second + directory, size - directory, "\x11\1\4\0", 4) + 8,
          &(guint32){ size + 8 }, 4);

  g_autoptr (GString) both
      = g_string_append_len (g_string_new_len (first, (gssize) size), second, (gssize) size);
  g_file_set_contents (path, both->str, (gssize) both->len, NULL);
}

CLAIM ("/raw/files-of-two-frames-are-grouped-unless-each-holds-a-bracket")
{
  g_autoptr (LatPicture) scene = textured_picture (64, 64, 0.05f, 1);

  for (int apart = 0; apart <= 2; apart += 2)
    {
      for (int j = 0; j < 6; j++)
        {
          const int file = j / 2;
          g_autoptr (LatFrame) frame = lat_studio_shoot (
              scene, &(LatShutter){ .stops = file - j % 2 * apart, .depth = LAT_U16 });

          frame->tags.taken = 1.7e9 + file;
          lat_studio_save_dng (
              frame, j % 2 ? scratch ("second.dng") : scratch ("dual/%d.dng", file), NULL, NULL);
          if (j % 2)
            add_second_frame (scratch ("dual/%d.dng", file), scratch ("second.dng"));
        }
      assert_groups ("dual", "", apart ? "1 1 1" : "3");
    }
}

CLAIM ("/raw/a-final-run-that-gives-the-frames-back-makes-the-same-picture")
{
  g_autoptr (LatPicture) scene = bracket_scene (1100, 3400, 1);
  g_autoptr (GPtrArray) frames
      = shoot_three (scene, (LatShutter){ .depth = LAT_U16, .shift_y = 30, .turn_degrees = 1 });
  g_autoptr (LatMerge) merge = merge_of (frames, "angle=-8");
  g_autoptr (LatPicture) kept = lat_merge_render (merge, NULL), used_up = NULL;

  set_threads (1);
  used_up = lat_merge_render_destructively (merge, NULL);
  assert_identical (kept, used_up);
}
