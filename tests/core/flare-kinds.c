/* Glow, streaks, spots and ghosts in a single clipped photograph, and what must stay.  */
#include "support.h"

#include "flare/flare.h"

#define FLARE (&lat_flare_tool)
#define WIDTH 640
#define HEIGHT 480
#define LAMP_X 220
#define LAMP_Y 170

typedef float (*Shape) (float x, float y);

/* Adds SHAPE, which is given offsets from X, Y, to the display's codes, in that colour.  */
static void
add (LatPicture *picture, Shape shape, float x, float y, float red, float green, float blue)
{
  const float colour[] = { red, green, blue };

  for (int c = 0; c < 3; c++)
    for (int v = 0; v < HEIGHT; v++)
      for (int u = 0; u < WIDTH; u++)
        {
          float *light = lat_plane_row (picture->rgb[c], v) + u;

          *light = lat_decode (lat_clamp (
              lat_encode (*light) + colour[c] * shape ((float) u - x, (float) v - y), 0, 1));
        }
}

static float
lamp (float x, float y)
{
  return (float) (hypotf (x, y) < 14) + 0.5f * lat_bell (hypotf (x, y) / 28);
}

static float
glow (float x, float y)
{
  return 0.7f * powf (1 + (x * x + y * y) / (110 * 110), -1.5f);
}

static float
streak (float x, float y)
{
  return 0.45f * lat_bell ((x - y) / 9) * expf (-hypotf (x, y) / 300);
}

static float
mast (float x, float y)
{
  return 0.3f * (float) (fabsf (x) < 4 && y > 0);
}

static float
railing (float x, float y)
{
  return 0.3f * (float) (fabsf (y) < 3 && fabsf (x) < 300);
}

static float
dot (float x, float y)
{
  return 0.6f * lat_bell (hypotf (x, y) / 2.5f);
}

static float
polygon (float x, float y)
{
  return (float) (fabsf (x) + fabsf (y) < 30);
}

static LatPicture *
night (void)
{
  LatPicture *picture = flat_picture (WIDTH, HEIGHT, 0.008f, 0.008f, 0.01f);

  fill_box (picture, 0, 440, WIDTH, 40, 0.0002f, 0.0002f, 0.0002f);
  add (picture, lamp, LAMP_X, LAMP_Y, 1, 1, 1);
  return picture;
}

static double
level (const LatPicture *picture, int x, int y)
{
  return 255 * lat_encode (pixel (picture, 1, x, y));
}

/* The share of what FLARED has over CLEAN at X, Y that the tool leaves.  */
static double
left_of (LatPicture *flared, const LatPicture *clean, const char *options, int x, int y)
{
  g_autoptr (LatPicture) result = run_tool (FLARE, flared, "%s", options);

  return (level (result, x, y) - level (clean, x, y))
         / (level (flared, x, y) - level (clean, x, y));
}

CLAIM ("/flare/glow-is-weakened-and-the-light-stays-brightest-with-no-ring")
{
  g_autoptr (LatPicture) clean = night (), flared = night ();

  add (flared, glow, LAMP_X, LAMP_Y, 1, 1, 1);
  g_assert_cmpfloat (left_of (flared, clean, "", LAMP_X + 90, LAMP_Y), <, 0.8);
  g_assert_cmpfloat (left_of (flared, clean, "glow=2", LAMP_X + 90, LAMP_Y), <, 0.55);
  g_assert_cmpfloat (left_of (flared, clean, "glow=0 veil=0", LAMP_X + 90, LAMP_Y), >, 0.95);

  g_autoptr (LatPicture) result = run_tool (FLARE, flared, "%s", "");

  g_assert_cmpfloat (level (result, LAMP_X, LAMP_Y), >, 254);
  for (int x = LAMP_X; x < WIDTH - 8; x += 8)
    g_assert_cmpfloat (level (result, x + 8, LAMP_Y), <, level (result, x, LAMP_Y) + 2);
}

CLAIM ("/flare/a-wall-that-its-lamp-lights-stays-lit")
{
  g_autoptr (LatPicture) wall = night ();

  add (wall, glow, LAMP_X, LAMP_Y, 1, 1, 1);
  /* Joints between the stones, which flare would have filled with light.  */
  for (int y = 0; y < HEIGHT - 6; y += 24)
    if (abs (y - LAMP_Y) > 30)
      fill_box (wall, 0, y, WIDTH, 6, 0.001f, 0.001f, 0.001f);

  g_autoptr (LatPicture) result = run_tool (FLARE, wall, "%s", "");

  g_assert_cmpfloat (level (result, LAMP_X + 40, 230), >, 0.9 * level (wall, LAMP_X + 40, 230));
}

CLAIM ("/flare/streaks-go-unless-the-user-keeps-them")
{
  g_autoptr (LatPicture) clean = night (), flared = night ();

  add (flared, streak, LAMP_X, LAMP_Y, 1, 1, 1);
  assert_near (left_of (flared, clean, "", LAMP_X + 110, LAMP_Y + 110), 0, 0.35);

  const char *const keeping[] = { "streaks=0", "sunstar=yes", "marks=\"spare 0.344 0.354\"" };

  for (int k = 0; k < COUNT (keeping); k++)
    g_assert_cmpfloat (left_of (flared, clean, keeping[k], LAMP_X + 110, LAMP_Y + 110), >, 0.9);
}

CLAIM ("/flare/a-mast-and-a-railing-stay")
{
  g_autoptr (LatPicture) bare = night (), built = night ();

  add (built, mast, LAMP_X, LAMP_Y, 1, 1, 1);
  add (built, railing, 320, 260, 1, 1, 1);
  g_assert_cmpfloat (left_of (built, bare, "", LAMP_X, LAMP_Y + 130), >, 0.9);
  g_assert_cmpfloat (left_of (built, bare, "", 450, 260), >, 0.9);
}

CLAIM ("/flare/only-a-green-dot-opposite-the-light-is-taken-unasked")
{
  const int x = WIDTH - LAMP_X + 6, y = HEIGHT - LAMP_Y - 4;
  g_autoptr (LatPicture) clean = night (), green = night (), red = night (), elsewhere = night ();

  add (green, dot, (float) x, (float) y, 0.3f, 1, 0.7f);
  add (red, dot, (float) x, (float) y, 1, 0.5f, 0.3f);
  add (elsewhere, dot, 500, 100, 0.3f, 1, 0.7f);
  assert_near (left_of (green, clean, "", x, y), 0, 0.1);
  g_assert_cmpfloat (left_of (green, clean, "spots=0", x, y), >, 0.9);
  g_assert_cmpfloat (left_of (red, clean, "", x, y), >, 0.9);
  g_assert_cmpfloat (left_of (elsewhere, clean, "", 500, 100), >, 0.9);
  assert_near (left_of (elsewhere, clean, "marks=\"add 0.78 0.21\"", 500, 100), 0, 0.1);
}

CLAIM ("/flare/a-click-spares-or-adds-and-a-second-takes-that-back")
{
  g_autoptr (LatPicture) picture = night ();
  g_autoptr (LatFilter) filter = filter_of (FLARE, picture, "");
  const GArray *found = lat_flare_get_marks (filter);
  g_autofree char *spared = lat_marks_click ("", found, 0.35f, 0.35f, 4 / 3.0f),
                  *back = lat_marks_click (spared, found, 0.35f, 0.35f, 4 / 3.0f),
                  *added = lat_marks_click ("", found, 0.75f, 0.5f, 4 / 3.0f);
  g_autoptr (GError) error = NULL;

  g_assert_true (g_str_has_prefix (spared, "spare 0.34"));
  g_assert_cmpstr (back, ==, "");
  g_assert_true (g_str_has_prefix (added, "add 0.75"));
  g_assert_null (lat_marks_parse ("add 0.5 7", &error));
  assert_message (&error, "marks", "add 0.5 7", NULL);
}

CLAIM ("/flare/the-brush-takes-a-ghost-off-and-keeps-texture-and-horizon")
{
  g_autoptr (LatPicture) clean = flat_picture (WIDTH, HEIGHT, 0.2f, 0.2f, 0.2f), flared = NULL;
  g_autoptr (LatPlane) grain = random_plane (WIDTH, HEIGHT, 1);
  double error = 0;

  fill_box (clean, 0, 240, WIDTH, 240, 0.08f, 0.08f, 0.08f);
  for (int c = 0; c < 3; c++)
    LAT_EACH (i, grain)
      clean->rgb[c]->data[i] *= 0.7f + 0.6f * grain->data[i];
  flared = copy_picture (clean);
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      lat_plane_row (flared->rgb[1], y)[x] += 0.1f * polygon ((float) x - 320, (float) y - 240);

  g_autoptr (LatPicture) result
      = run_tool (FLARE, flared, "veil=0 strokes=\"1 0.08 0.5 0.5\""),
      erased = run_tool (FLARE, flared, "veil=0 strokes=\"1 0.08 0.5 0.5; 0 0.2 0.5 0.5\"");

  for (int y = 228; y < 252; y++)
    for (int x = 310; x < 330; x++)
      error += fabsf (pixel (result, 1, x, y) - pixel (clean, 1, x, y)) / (24 * 20);
  /* A smooth fill would be off by the grain's 0.021.  */
  g_assert_cmpfloat (error, <, 0.012);
  g_assert_cmpfloat (levels_apart (erased, flared), <, 0.001);
}

CLAIM ("/flare/a-sun-outside-the-frame-veils-it")
{
  g_autoptr (LatPicture) clean = textured_picture (WIDTH, HEIGHT, 0.1f, 1), flared = NULL;

  for (int y = 0; y < HEIGHT; y += 16)
    fill_box (clean, 0, y, WIDTH, 6, 0.001f, 0.001f, 0.001f);
  flared = copy_picture (clean);
  for (int c = 0; c < 3; c++)
    for (int y = 0; y < HEIGHT; y++)
      for (int x = 0; x < WIDTH; x++)
        lat_plane_row (flared->rgb[c], y)[x]
            += 0.3f
               / (1 + (lat_square ((float) x + 30) + lat_square ((float) y - 150)) / (45 * 45));
  g_assert_cmpfloat (left_of (flared, clean, "", 40, 147), <, 0.6);
  g_assert_cmpfloat (left_of (flared, clean, "method=veil", 40, 147), >, 0.8);
}

CLAIM ("/flare/a-clean-night-comes-back-unchanged")
{
  g_autoptr (LatPicture) clean = night (), result = run_tool (FLARE, clean, "%s", "");

  g_assert_cmpfloat (levels_apart (result, clean), <, 1);
}

CLAIM ("/flare/an-even-sky-is-not-taken-for-a-sun-outside")
{
  g_autoptr (LatPicture) view = textured_picture (WIDTH, HEIGHT, 0.05f, 1);

  for (int y = 0; y < HEIGHT; y++)
    for (int c = 0; c < 3; c++)
      for (int x = 0; x < WIDTH; x++)
        lat_plane_row (view->rgb[c], y)[x]
            = (y < 100 ? 0.5f : pixel (view, c, x, y) / 4) + 3.0f / (float) (y + 20);

  g_autoptr (LatPicture) result = run_tool (FLARE, view, "%s", "");

  for (int x = 0; x < WIDTH; x += 16)
    assert_near (level (result, x, 2), level (result, 0, 2), 10);
}
