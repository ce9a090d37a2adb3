#include "targets.h"

#include "develop/options.h"
#include "bracket/times.h"
#include "flare/spread.h"
#include "formats/codecs/codecs.h"
#include "formats/raw/dng.h"
#include "merge/response/response.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "studio.h"
#include "tone/meter.h"
#include "tone/tone.h"

#include <glib/gstdio.h>
#include <unistd.h>
#include "gain-map/container.h"
#include "image/strokes.h"

static void
assert_rereads (const LatSettings *settings)
{
  g_autofree char *text = lat_settings_format (settings, LAT_WRITE_OPERATOR);
  g_autoptr (LatSettings) again = lat_settings_parse (settings->table, NULL, text, NULL);
  g_autofree char *text_again = lat_settings_format (again, LAT_WRITE_OPERATOR);

  g_assert_cmpstr (text, ==, text_again);
}

static void
parse_options (const guint8 *bytes, gsize size)
{
  g_autofree char *text = g_strndup ((const char *) bytes, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, &error);

  g_assert_true (!options != !error);
  if (!options)
    return;
  assert_rereads (options->merge);
  assert_rereads (options->tools[LAT_TOOL_TONE]);

  LatMeter *meter = lat_meter_new (
      TRUE, ((LatToneSettings *) options->tools[LAT_TOOL_TONE]->values)->pin, NULL);
  g_clear_pointer (&meter, lat_meter_free);
}

static void
parse_times (const guint8 *bytes, gsize size)
{
  g_autofree char *text = g_strndup ((const char *) bytes, size);
  LatTimes times;

  for (int count = 1; count <= 3; count++)
    if (lat_times_parse (text, count, &times, NULL))
      g_assert_true (isfinite (times.stops[count - 1]));
}

static void
parse_curve (const guint8 *bytes, gsize size)
{
  g_autofree char *text = lat_text_decode (bytes, size, "fuzz", NULL);
  static LatResponse response;
  LatSpread spread;

  if (text && lat_response_parse (&response, text, "fuzz", NULL))
    for (int i = 0; i < LAT_CODE_TABLE; i++)
      g_assert_true (response.table[1][i] > -1e-6f && response.table[1][i] < 1.00001f);
  if (text && lat_spread_parse (&spread, text, "fuzz", NULL))
    for (int i = 0; i < LAT_SPREAD_POINTS; i++)
      g_assert_true (spread.density[1][i] >= 0 && spread.density[1][i] <= 1e6f);
}

static void
parse_preset (const guint8 *bytes, gsize size)
{
  g_autofree char *text = lat_text_decode (bytes, size, "fuzz", NULL);
  g_autoptr (LatSettings) settings
      = text ? lat_preset_parse (&lat_tone_tool.table, text, "fuzz", NULL) : NULL;

  if (settings)
    assert_rereads (settings);
}

static void
parse_radiance (const guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) file = g_bytes_new (bytes, size);
  LatHeader header = { .width = 0 };

  lat_radiance_parse (file, "fuzz", &header, NULL);

  /* A few bytes can rightly describe a huge picture, which would only slow the search.  */
  g_autoptr (LatPicture) picture = (double) header.width * header.height < 1e5
                                       ? lat_radiance_parse (file, "fuzz", NULL, NULL)
                                       : NULL;
  if (picture)
    LAT_EACH (i, picture->rgb[0])
      g_assert_true (picture->rgb[0]->data[i] >= 0 && isfinite (picture->rgb[0]->data[i]));
}

static void
parse_pfm (const guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) file = g_bytes_new (bytes, size);
  g_autoptr (LatPicture) picture = lat_pfm_parse (file, "fuzz", NULL, NULL);

  if (picture)
    g_assert_cmpint (sizeof (float) * lat_plane_size (picture->rgb[0]), <, size);
}

static void
parse_opcodes (const guint8 *bytes, gsize size)
{
  g_autoptr (GBytes) list = g_bytes_new (bytes, size);
  static LatOpcodes opcodes;

  lat_opcodes_init (&opcodes);
  lat_opcodes_parse (&opcodes, list, &(LatSensor){ 60, 40, { { 0, 1 }, { 1, 2 } }, 0, 0 });
  for (int i = 0; i < LAT_SHADING_SIDE; i++)
    g_assert_true (opcodes.shading.gains[i % 3][i][i] > 0
                   && isfinite (opcodes.shading.gains[i % 3][i][i]));
}

static void
parse_gain_map (const guint8 *bytes, gsize size)
{
  LatGainScale scale;
  LatSlice map;

  if (!lat_gain_map_find ((LatSlice){ bytes, size }, &map, &scale))
    g_assert_true (map.data > bytes && map.data + map.size <= bytes + size && scale.gamma[2] > 0
                   && isfinite (scale.max[2]));
}

static void
parse_strokes (const guint8 *bytes, gsize size)
{
  g_autofree char *text = g_strndup ((const char *) bytes, size);
  g_autoptr (GArray) strokes = lat_strokes_parse (text, 3, NULL);
  g_autoptr (LatPlane) paint = lat_plane_new_filled (12, 8, 0);

  if (strokes)
    lat_strokes_paint (strokes, 1, paint, 0, 12, 8);
  LAT_EACH (i, paint)
    g_assert_true (paint->data[i] >= 0 && paint->data[i] <= 1);
}

static GBytes *
pfm_sample (void)
{
  return g_bytes_new ("Pf\n2 1\n-1.0\n\0\0\x80\x3f\0\0\0\x40", 20);
}

/* A gain map of two points, and a warp.  */
static GBytes *
opcodes_sample (void)
{
  guint32 longs[]
      = { 2, 9,          0x01030000, 0,          84,         0,          0, 40,         60, 0,
          1, 2,          2,          1,          2,          0x3ff00000, 0, 0x3ff00000, 0,  0,
          0, 0,          0,          1,          0x3f800000, 0x40000000, 1, 0x01030000, 0,  68,
          1, 0x3ff00000, 0,          0,          0,          0,          0, 0,          0,  0,
          0, 0,          0,          0x3fe00000, 0,          0x3fe00000, 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (longs); i++)
    longs[i] = GUINT32_TO_BE (longs[i]);
  return g_bytes_new (longs, sizeof longs);
}

static GBytes *
text_sample (const char *text)
{
  return g_bytes_new (text, strlen (text));
}

static GBytes *
options_sample (void)
{
  return text_sample ("format=png shard=1/2 operator=reinhard tone.key = 0,25 tone.pin='average:1 "
                      "low:-2' merge.times=“1/4 1” flare.preset=Gentle");
}

static GBytes *
times_sample (void)
{
  return text_sample ("1/250s; 0,016, −2 EV");
}

static GBytes *
curve_sample (void)
{
  return text_sample (
      "# latitude-response 1\r\ncode;r;g;b\n0;0;0;\"0\"\n128\t0,2\t2E-1\t.2\n255,1,1,1,\n");
}

static GBytes *
preset_sample (void)
{
  g_autoptr (LatSettings) settings = lat_settings_new (&lat_tone_tool.table);
  g_autofree char *text = lat_preset_format (settings);

  return text_sample (text);
}

static GBytes *
file_sample (const LatExport *how)
{
  g_autoptr (LatPicture) scene = lat_studio_scene (12, 5, 1);
  g_autofree char *path = NULL;

  close (g_file_open_tmp (NULL, &path, NULL));
  lat_export (&scene->source, path, how, NULL, NULL);

  GBytes *bytes = lat_file_map (path, NULL);
  g_unlink (path);
  return bytes;
}

static GBytes *
radiance_sample (void)
{
  return file_sample (&(LatExport){ .format = LAT_FORMAT_RGBE });
}

static GBytes *
gain_map_sample (void)
{
  g_autoptr (LatPicture) stops = lat_picture_from_planes (
      (LatPlane *[]){ lat_plane_new_filled (12, 5, 2), lat_plane_new_filled (12, 5, 2),
                      lat_plane_new_filled (12, 5, 1) },
      NULL, lat_srgb ());

  return file_sample (&(LatExport){ .format = LAT_FORMAT_JPEG, .quality = 50, .gain_map = stops });
}

static GBytes *
strokes_sample (void)
{
  return text_sample ("1 0.1 0.2 0.5 0,6 0.25; 0 0.05 0.4 0.4");
}

const FuzzTarget fuzz_targets[] = {
  { "options", parse_options, options_sample },    { "times", parse_times, times_sample },
  { "curve", parse_curve, curve_sample },          { "preset", parse_preset, preset_sample },
  { "radiance", parse_radiance, radiance_sample }, { "pfm", parse_pfm, pfm_sample },
  { "opcodes", parse_opcodes, opcodes_sample },    { "gain-map", parse_gain_map, gain_map_sample },
  { "strokes", parse_strokes, strokes_sample },    { NULL, NULL, NULL }
};
