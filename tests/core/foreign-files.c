/* Files of kinds that only cameras and other programs write.  */
#include "support.h"

#include "bracket/load.h"

#include <ImfCRgbaFile.h>
#include <png.h>
#include <tiffio.h>
#include <gio/gio.h>

static TIFF *
start_tiff (const char *name, int width, int height, int bits, int n_samples, int kind)
{
  TIFF *tiff = TIFFOpen (scratch ("%s", name), g_str_has_prefix (name, "big-endian") ? "wb" : "wl");

  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, height);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, bits);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, n_samples);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC, kind);
  return tiff;
}

/* From XYZ to a sensor whose filters overlap as a real one's do.  */
static const float to_sensor[9]
    = { 0.67f, -0.06f, -0.1f, -0.43f, 1.25f, 0.2f, -0.09f, 0.22f, 0.57f };

static float
sensed (const float rgb[3], int filter)
{
  float sum = 0;

  for (int i = 0; i < 9; i++)
    sum += to_sensor[3 * filter + i / 3] * lat_srgb_to_xyz[i] * rgb[i % 3];
  return sum;
}

/* PATTERN has the filters of a square of PERIOD.  The camera was balanced for WHITE.  */
static TIFF *
start_dng (int width, int height, const char *pattern, int period, gboolean floating,
           const float white[3])
{
  TIFF *tiff = start_tiff ("sensor.dng", width, height, floating ? 32 : 16, 1, PHOTOMETRIC_CFA);
  guint8 filters[36] = { 0 };

  for (int i = 0; pattern[i] && i < COUNT (filters); i++)
    filters[i] = (guint8) (pattern[i] - '0');
  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, floating ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
  if (floating)
    TIFFSetField (tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  TIFFSetField (tiff, TIFFTAG_MAKE, "Latitude");
  TIFFSetField (tiff, TIFFTAG_MODEL, "Studio");
  TIFFSetField (tiff, TIFFTAG_DNGVERSION, "\1\4\0\0");
  TIFFSetField (tiff, TIFFTAG_CFAREPEATPATTERNDIM, (guint16[]){ period, period });
  TIFFSetField (tiff, TIFFTAG_CFAPATTERN, period * period, filters);
  TIFFSetField (tiff, TIFFTAG_COLORMATRIX1, 9, to_sensor);
  TIFFSetField (tiff, TIFFTAG_ASSHOTNEUTRAL, 3,
                (float[]){ sensed (white, 0), sensed (white, 1), sensed (white, 2) });
  TIFFSetField (tiff, TIFFTAG_WHITELEVEL, 1, &(guint32){ 16000 });
  return tiff;
}

static const char *
write_dng (const LatPicture *scene, const char *pattern, int period, gboolean floating,
           const float white[3])
{
  const int width = scene->source.width;
  const float blacks[] = { 500, 520, 540, 600 };
  TIFF *tiff = start_dng (width, scene->source.height, pattern, period, floating, white);
  g_autofree float *floats = g_new (float, width);
  g_autofree guint16 *words = g_new (guint16, width);

  if (period == 2 && !floating)
    TIFFSetField (tiff, TIFFTAG_BLACKLEVELREPEATDIM, (guint16[]){ 2, 2 });
  TIFFSetField (tiff, TIFFTAG_BLACKLEVEL, period == 2 && !floating ? 4 : 1, blacks);
  for (int y = 0; y < scene->source.height; y++)
    {
      for (int x = 0; x < width; x++)
        {
          const float rgb[]
              = { pixel (scene, 0, x, y), pixel (scene, 1, x, y), pixel (scene, 2, x, y) };

          floats[x] = blacks[period == 2 && !floating ? y % 2 * 2 + x % 2 : 0]
                      + 15500 * sensed (rgb, pattern[y % period * period + x % period] - '0');
          words[x] = (guint16) fminf (floats[x] + 0.5f, 16000);
        }
      TIFFWriteScanline (tiff, floating ? (void *) floats : words, y, 0);
    }
  TIFFClose (tiff);
  return scratch ("sensor.dng");
}

CLAIM ("/raw/every-kind-of-sensor-gives-the-scene-s-colours")
{
  const char *const patterns[] = { "0112", "1201", "2110", "110112112110201021112110110112021201" };
  const float patches[][3] = {
    { 0.01f, 0.01f, 0.01f }, { 0.3f, 0.1f, 0.05f }, { 0.05f, 0.2f, 0.4f }, { 0.1f, 0.3f, 0.04f }
  };
  g_autoptr (LatPicture) scene = flat_picture (528, 528, 0.2f, 0.2f, 0.2f);

  for (int k = 0; k < 4; k++)
    fill_box (scene, 30 + 60 * k, 30, 40, 40, patches[k][0], patches[k][1], patches[k][2]);
  fill_box (scene, 300, 300, 40, 40, 50, 50, 50);
  fill_box (scene, 450, 450, 1, 1, 0.9f, 0.9f, 0.9f); /* a hot photosite */
  for (int kind = 0; kind < COUNT (patterns); kind++)
    {
      const gboolean floating = kind == 2, x_trans = kind == 3;

      g_test_message ("filters %s", patterns[kind]);

      g_autoptr (LatPicture) found = opened (
          write_dng (scene, patterns[kind], x_trans ? 6 : 2, floating, (float[]){ 1, 1, 1 }));
      const float unit = pixel (found, 1, 400, 100) / 0.2f;

      assert_near (unit, 1, 0.1);
      for (int i = 0; i < 12; i++) /* of 14-bit codes and a matrix in fixed point */
        assert_near (pixel (found, i % 3, 50 + 60 * (i / 3), 50) / unit, patches[i / 3][i % 3],
                     0.002);
      if (!floating)
        {
          assert_near (pixel (found, 1, 450, 450) / unit, 0.2, 0.002);
          continue;
        }
      assert_near (pixel (found, 0, 320, 320) / unit, 50, 0.1);
      for (int i = 0; i < 12; i++) /* along a grey edge, no zipper and no fringe */
        assert_near (pixel (found, i % 3, 29 + i / 3 % 2, 50 + i / 6) / unit,
                     i / 3 % 2 ? 0.01 : 0.2, 0.002);
      assert_near (pixel (found, 2, 0, 527) / unit, 0.2, 0.002);
    }
}

CLAIM ("/raw/the-camera-s-white-balance-is-taken")
{
  const float lamp[] = { 0.3f, 0.2f, 0.08f };
  g_autoptr (LatPicture) scene = flat_picture (64, 64, lamp[0], lamp[1], lamp[2]);
  g_autoptr (LatFile) file = lat_file_inspect (write_dng (scene, "0112", 2, FALSE, lamp), NULL);
  g_autoptr (LatPicture) found = opened (scratch ("sensor.dng"));

  for (int c = 0; c < 3; c++)
    {
      assert_near (file->balance[c], sensed (lamp, 1) / sensed (lamp, c), 1e-3);
      assert_near (pixel (found, c, 30, 30) / pixel (found, 1, 30, 30), 1, 0.01);
    }
}

/* The margin is at the stated white, and must not hide where the picture's own light ends.  */
CLAIM ("/raw/a-sun-is-white-though-green-clips-first-and-the-margin-is-bright")
{
  enum
  {
    SIDE = 96,
    MARGIN = 16,
    GREEN_CLIPS = 12000
  };
  TIFF *tiff = start_dng (SIDE, SIDE, "0112", 2, FALSE, (float[]){ 1, 1, 1 });
  guint16 row[SIDE];

  TIFFSetField (tiff, TIFFTAG_ACTIVEAREA, (guint32[]){ MARGIN, MARGIN, SIDE, SIDE });
  for (int y = 0; y < SIDE; y++)
    {
      for (int x = 0; x < SIDE; x++)
        row[x] = MIN (x, y) < MARGIN      ? 16000
                 : MIN (x, y) < SIDE - 14 ? 2000
                 : (x + y) % 2            ? GREEN_CLIPS
                                          : 16000;
      TIFFWriteScanline (tiff, row, y, 0);
    }
  TIFFClose (tiff);

  g_autoptr (LatFile) file = lat_file_inspect (scratch ("sensor.dng"), NULL);
  g_autoptr (LatFrame) frame = lat_file_load (file, NULL, LAT_LOAD_WHOLE, NULL);
  g_assert_cmpint (frame->width, ==, SIDE - MARGIN);
  assert_near (frame->unit, GREEN_CLIPS / 16000.0, 0.002);
  for (int c = 0; c < 3; c++)
    assert_near (lat_frame_at (frame, c, frame->width - 6, frame->height - 6), 1, 0.002);
}

CLAIM ("/tiff/floats-are-light-and-whole-numbers-are-a-camera-s-codes")
{
  for (int floating = 0; floating < 2; floating++)
    {
      TIFF *tiff = start_tiff ("plain.tif", 1, 1, 32, 3, PHOTOMETRIC_RGB);

      TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, floating ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
      TIFFWriteScanline (tiff, (float[]){ 0.5f, 0.5f, 0.5f }, 0, 0);
      TIFFClose (tiff);

      g_autoptr (LatFile) file = lat_file_inspect (scratch ("plain.tif"), NULL);
      LatStorage storage;
      g_autoptr (LatPicture) picture = lat_file_load_picture (file, NULL, &storage, NULL);
      g_assert_cmpint (storage.origin, ==, floating ? LAT_FROM_LINEAR : LAT_FROM_CODES);
      assert_near (pixel (picture, 1, 0, 0), floating ? 0.5 : lat_decode (0x3f / 256.0f), 1e-3);
    }
}

CLAIM ("/frames/of-one-size-may-be-stored-either-way-up")
{
  const char *paths[] = { scratch ("wide.tif"), scratch ("tall.tif") };

  for (int k = 0; k < 2; k++)
    {
      TIFF *tiff
          = start_tiff (k ? "tall.tif" : "wide.tif", 2 - k, 1 + k, 8, 1, PHOTOMETRIC_MINISBLACK);

      for (int y = 0; y <= k; y++)
        TIFFWriteScanline (tiff, (guint8[]){ 100, 100 }, y, 0);
      TIFFClose (tiff);
    }

  g_autoptr (GPtrArray) files = lat_bracket_inspect (paths, 2, NULL);
  g_assert_nonnull (files);
}

CLAIM ("/tiff/halves-palettes-and-premultiplied-alpha")
{
  TIFF *tiff = start_tiff ("half.tif", 2, 1, 16, 4, PHOTOMETRIC_RGB);
  guint16 map[3][256] = { { 0, 65535 }, { 0, 0x8080 }, { 0x4040, 0 } };

  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, 1, (guint16[]){ EXTRASAMPLE_ASSOCALPHA });
  /* 5, a denormal, -1, 1; and 0.75, 0.25, 0.125, 0.5.  */
  TIFFWriteScanline (
      tiff, (guint16[]){ 0x4500, 0x0200, 0xbc00, 0x3c00, 0x3a00, 0x3400, 0x3000, 0x3800 }, 0, 0);
  TIFFClose (tiff);
  tiff = start_tiff ("palette.tif", 2, 1, 8, 1, PHOTOMETRIC_PALETTE);
  TIFFSetField (tiff, TIFFTAG_COLORMAP, map[0], map[1], map[2]);
  TIFFWriteScanline (tiff, (guint8[]){ 0, 1 }, 0, 0);
  TIFFClose (tiff);

  g_autoptr (LatPicture) half = opened (scratch ("half.tif")),
                         palette = opened (scratch ("palette.tif"));
  assert_near (pixel (half, 0, 0, 0), 5, 1e-4);
  assert_near (pixel (half, 1, 0, 0), ldexp (1, -15), 1e-8);
  assert_near (pixel (half, 2, 0, 0), 0, 0);
  assert_near (pixel (half, 0, 1, 0), 1.5, 1e-4);
  assert_near (half->alpha->data[1], 0.5, 0.003);
  assert_near (pixel (palette, 2, 0, 0), lat_decode (64 / 255.0f), 1e-5);
  assert_near (pixel (palette, 1, 1, 0), lat_decode (128 / 255.0f), 1e-5);
}

CLAIM ("/tiff/dng-s-float-predictors-and-floats-of-24-bits")
{
  /* 1, 1.5, 2, 3, 1024 and 0.25, as their highest bytes, their middle ones and their lowest.  */
  const guint8 planes[18] = { 0x3f, 0x3f, 0x40, 0x40, 0x49, 0x3d, 0, 0x80, 0, 0x80 };
  const float wanted[] = { 1, 1.5f, 2, 3, 1024, 0.25f };

  for (int k = 0; k < 2; k++)
    {
      const char *name = k ? "big-endian.tif" : "predicted.tif";
      const int distance = 2 << k;
      g_autoptr (GConverter) deflater
          = G_CONVERTER (g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_ZLIB, 1));
      TIFF *tiff = start_tiff (name, 6, 1, 24, 1, PHOTOMETRIC_MINISBLACK);
      guint8 differences[18], packed[99];
      gsize taken, size;

      for (int i = 0; i < 18; i++)
        differences[i] = planes[i] - (i < distance ? 0 : planes[i - distance]);
      g_converter_convert (deflater, differences, 18, packed, sizeof packed,
                           G_CONVERTER_INPUT_AT_END, &taken, &size, NULL);
      TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
      TIFFSetField (tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
      TIFFSetField (tiff, TIFFTAG_PREDICTOR, 34894 + k);
      TIFFWriteRawStrip (tiff, 0, packed, (tmsize_t) size);
      TIFFClose (tiff);

      g_autoptr (LatPicture) found = opened (scratch ("%s", name));
      for (int x = 0; x < 6; x++)
        assert_near (pixel (found, 1, x, 0) / wanted[x], 1, 1e-4);
    }
}

CLAIM ("/exr/halves-in-a-window-that-starts-anywhere")
{
  ImfHeader *header = ImfNewHeader ();
  ImfRgba pixels[6];

  for (int i = 0; i < 6; i++)
    ImfFloatToHalfArray (4, (float[]){ (float) i, 2, 0.25f, i == 5 ? 0.5f : 1 }, &pixels[i].r);
  ImfHeaderSetDataWindow (header, -1, 0, 1, 1);
  ImfHeaderSetDisplayWindow (header, -1, 0, 1, 1);

  ImfOutputFile *file = ImfOpenOutputFile (scratch ("half.exr"), header, IMF_WRITE_RGBA);
  ImfOutputSetFrameBuffer (file, pixels + 1, 1, 3);
  ImfOutputWritePixels (file, 2);
  ImfCloseOutputFile (file);
  ImfDeleteHeader (header);

  g_autoptr (LatPicture) found = opened (scratch ("half.exr"));
  for (int i = 0; i < 6; i++)
    assert_near (pixel (found, 0, i % 3, i / 3), i == 5 ? 10 : i, 1e-4);
  assert_near (pixel (found, 2, 0, 1), 0.25, 1e-5);
}

CLAIM ("/exr/floats-come-back-exactly")
{
  g_autoptr (LatPicture) scene = textured_picture (21, 37, 1e5f, 1);
  LatStorage storage;

  g_assert_true (lat_export (&scene->source, scratch ("float.exr"),
                             &(LatExport){ .format = LAT_FORMAT_EXR }, NULL, NULL));

  g_autoptr (LatPicture) found = lat_picture_load (
      scratch ("float.exr"), &(LatHeader){ .format = LAT_FORMAT_EXR }, &storage, NULL);
  assert_identical (found, scene);
}

/* Ever more of a row of noise is made flat, so that its zipped size passes through its raw size. */
CLAIM ("/exr/rows-that-barely-compress-come-back-exactly")
{
  for (int n = 0; n < 8 * 30; n++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (n / 30);
      g_autoptr (LatPicture) row = textured_picture (60, 1, 1, 1);
      LatStorage storage;

      for (int c = 0; c < 3; c++)
        for (int x = 0; x < 60; x++)
          row->rgb[c]->data[x]
              = c == 0 && x < n % 30 ? 1 : (float) exp2 (g_rand_double_range (random, -14, 14));
      g_assert_true (lat_export (&row->source, scratch ("row.exr"),
                                 &(LatExport){ .format = LAT_FORMAT_EXR }, NULL, NULL));

      g_autoptr (LatPicture) found = lat_picture_load (
          scratch ("row.exr"), &(LatHeader){ .format = LAT_FORMAT_EXR }, &storage, NULL);
      assert_identical (found, row);
    }
}

CLAIM ("/png/a-gamma-is-honoured")
{
  png_image image
      = { .version = PNG_IMAGE_VERSION, .width = 1, .height = 1, .format = PNG_FORMAT_LINEAR_Y };

  g_assert_true (png_image_write_to_file (&image, scratch ("linear.png"), FALSE,
                                          &(guint16){ 16384 }, 0, NULL));

  g_autoptr (LatPicture) found = opened (scratch ("linear.png"));
  assert_near (pixel (found, 0, 0, 0), 0.25, 1e-3);
}

#ifdef LAT_HAS_HEIF
/* The greys have the codes 0.58 and 0.75, which ITU-R BT.2408 gives as diffuse white in PQ and HLG.
 */
CLAIM ("/heif/has-its-pixels-its-tags-and-its-light-above-white")
{
  g_autoptr (LatPicture) pq = opened (SAMPLES "/greys-pq.heic"),
                         hlg = opened (SAMPLES "/greys-hlg.heic"),
                         studio = opened (SAMPLES "/studio.heic");
  g_autoptr (LatFile) file = lat_file_inspect (SAMPLES "/studio.heic", NULL),
                      wide = lat_file_inspect (SAMPLES "/greys-pq.heic", NULL);
  g_autoptr (LatFrame) frame = lat_file_load (wide, NULL, LAT_LOAD_WHOLE, NULL);

  assert_near (pixel (pq, 1, 10, 10), 1, 0.03); /* a 10-bit code is a hundredth of the light */
  assert_near (pixel (pq, 1, 50, 10), 983.0 / 203, 0.1);
  assert_near (pixel (hlg, 1, 50, 10), 1, 0.02);
  assert_near (pixel (hlg, 1, 10, 10), 0.442, 0.01);
  g_assert_true (lat_space_same_primaries (frame->space, babl_space ("Rec2020")));
  g_assert_true (file->tags.aperture == 8 && studio->source.width == 120
                 && studio->source.height == 80);
  g_assert_cmpfloat (pixel (studio, 0, 39, 68), >,
                     2 * pixel (studio, 2, 39, 68)); /* the red ball */
}
#endif
