#include "support.h"

#include "image/blur.h"
#include "base/numeric.h"
#include "formats/codecs/codecs.h"
#include "settings/presets.h"

#include <glib/gstdio.h>
#include <locale.h>
#include "settings/user-files.h"

static struct
{
  const char *path;
  GTestFunc test;
} claims[100];
static int n_claims;
static char *scratch_folder;

void
add_claim (const char *path, GTestFunc test)
{
  g_assert_cmpint (n_claims, <, COUNT (claims));
  claims[n_claims].path = path;
  claims[n_claims++].test = test;
}

void
assert_message (GError **error, ...)
{
  va_list words;

  g_assert_nonnull (*error);
  g_assert_true (g_utf8_validate ((*error)->message, -1, NULL));
  va_start (words, error);
  for (const char *word; (word = va_arg (words, const char *));)
    if (!strstr ((*error)->message, word))
      g_error ("'%s' is not in: %s", word, (*error)->message);
  va_end (words);
  g_clear_error (error);
}

const char *
scratch (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *name = g_strdup_vprintf (format, arguments),
                  *path = g_build_filename (scratch_folder, name, NULL),
                  *folder = g_path_get_dirname (path);
  va_end (arguments);
  g_mkdir_with_parents (folder, 0777);
  return g_intern_string (path);
}

const char *
write_scratch (const char *name, const void *bytes, gssize size)
{
  g_unlink (scratch ("%s", name)); /* the quick way of writing does not truncate */
  g_assert_true (g_file_set_contents_full (scratch ("%s", name), bytes, size,
                                           G_FILE_SET_CONTENTS_NONE, 0666, NULL));
  return scratch ("%s", name);
}

int
count_files (const char *folder)
{
  g_autoptr (GDir) names = g_dir_open (folder, 0, NULL);
  int count = 0;

  while (names && g_dir_read_name (names))
    count++;
  return count;
}

const char *
photograph (const char *name)
{
  const char *folder = g_getenv ("LATITUDE_PHOTOS");
  g_autofree char *path = folder ? g_build_filename (folder, name, NULL) : NULL;

  if (path && g_file_test (path, G_FILE_TEST_EXISTS))
    return g_intern_string (path);
  g_test_skip ("the sample photographs are not here");
  return NULL;
}

void
set_threads (int count)
{
  g_object_set (gegl_config (), "threads", count, NULL);
}

LatPlane *
random_plane (int width, int height, guint seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  LatPlane *plane = lat_plane_new (width, height);

  LAT_EACH (i, plane)
    plane->data[i] = (float) g_rand_double (random);
  return plane;
}

double
largest_difference (const LatPlane *a, const LatPlane *b)
{
  double largest = 0;

  g_assert_true (a->width == b->width && a->height == b->height);
  LAT_EACH (i, a)
    {
      g_assert_true (isfinite (a->data[i] - b->data[i]));
      largest = fmax (largest, fabsf (a->data[i] - b->data[i]));
    }
  return largest;
}

LatPicture *
flat_picture (int width, int height, float red, float green, float blue)
{
  LatPicture *picture = lat_picture_new (width, height, FALSE, lat_srgb (), NULL);

  fill_box (picture, 0, 0, width, height, red, green, blue);
  return picture;
}

LatPicture *
textured_picture (int width, int height, float level, guint seed)
{
  g_autoptr (LatPlane) dots = random_plane (width, height, seed),
                       blotches = lat_gaussian_blur (dots, 2.5);
  LatPicture *picture = flat_picture (width, height, 0, 0, 0);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, blotches)
      picture->rgb[c]->data[i] = level * exp2f (16 * (blotches->data[i] - 0.5f));
  return picture;
}

LatPicture *
copy_picture (const LatPicture *picture)
{
  return lat_picture_render (&picture->source, NULL);
}

LatPicture *
picture_in_space (const LatPicture *picture, const Babl *space)
{
  const LatConverted converted = lat_converted (&picture->source, space);

  return lat_picture_render (&converted.source, NULL);
}

void
fill_box (LatPicture *picture, int x, int y, int width, int height, float red, float green,
          float blue)
{
  for (int c = 0; c < 3; c++)
    for (int i = 0; i < width * height; i++)
      lat_plane_row (picture->rgb[c], y + i / width)[x + i % width]
          = (float[]){ red, green, blue }[c];
}

float
pixel (const LatPicture *picture, int channel, int x, int y)
{
  return lat_plane_row (picture->rgb[channel], y)[x];
}

void
assert_within (const LatPicture *picture, float low, float high)
{
  for (int c = 0; c < 3; c++)
    LAT_EACH (i, picture->rgb[c])
      if (!(picture->rgb[c]->data[i] >= low && picture->rgb[c]->data[i] <= high))
        g_error ("%g is outside %g..%g", picture->rgb[c]->data[i], low, high);
}

void
assert_identical (const LatPicture *a, const LatPicture *b)
{
  for (int c = 0; c < 3; c++)
    g_assert_cmpfloat (largest_difference (a->rgb[c], b->rgb[c]), ==, 0);
}

double
levels_apart (const LatPicture *a, const LatPicture *b)
{
  double sum = 0;

  g_assert_true (a->source.width == b->source.width && a->source.height == b->source.height);
  for (int c = 0; c < 3; c++)
    LAT_EACH (i, a->rgb[c])
      sum += fabsf (lat_encode (lat_clamp (a->rgb[c]->data[i], 0, 1))
                    - lat_encode (lat_clamp (b->rgb[c]->data[i], 0, 1)));
  return 255 * sum / (3.0 * (double) lat_plane_size (a->rgb[0]));
}

double
stops_apart (const LatPicture *found, const LatPicture *truth, int margin)
{
  g_autofree float *errors = g_new (float, 3 * lat_plane_size (truth->rgb[0]));
  gsize count = 0;
  double sum = 0;

  g_assert_true (found->source.width == truth->source.width
                 && found->source.height == truth->source.height);
  for (int c = 0; c < 3; c++)
    for (int y = margin; y < truth->source.height - margin; y++)
      for (int x = margin; x < truth->source.width - margin; x++)
        errors[count++] = lat_log2 (pixel (found, c, x, y)) - lat_log2 (pixel (truth, c, x, y));

  const float factor = lat_select (errors, count, 50);
  for (gsize i = 0; i < count; i++)
    sum += lat_min (fabsf (errors[i] - factor), 4);
  return sum / (double) count;
}

LatSettings *
settings_of (const LatTable *table, const char *options)
{
  g_autoptr (GError) error = NULL;
  LatSettings *settings = lat_settings_parse (table, NULL, options, &error);

  g_assert_no_error (error);
  return settings;
}

LatFilter *
filter_of (const LatTool *tool, LatPicture *picture, const char *options)
{
  g_autoptr (LatSettings) settings = settings_of (&tool->table, options);
  g_autoptr (GError) error = NULL;
  LatFilter *filter = tool->analyse (picture, settings, &error);

  g_assert_no_error (error);
  return filter;
}

LatPicture *
run_tool (const LatTool *tool, LatPicture *picture, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *options = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_test_message ("%s %.200s", tool->table.name, options);

  g_autoptr (LatFilter) filter = filter_of (tool, picture, options);
  const LatFiltered result = lat_filtered (&picture->source, filter, NULL);
  return lat_picture_render (&result.source, NULL);
}

GPtrArray *
new_frames (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
}

GPtrArray *
shoot_three (const LatPicture *scene, LatShutter model)
{
  GPtrArray *frames = new_frames ();

  for (int step = -1; step <= 1; step++)
    {
      LatShutter shutter = model;

      shutter.stops += 2 * step;
      shutter.seed = 10 + step;
      shutter.shift_x *= step;
      shutter.shift_y *= step;
      shutter.turn_degrees *= step;
      g_ptr_array_add (frames, lat_studio_shoot (scene, &shutter));
    }
  return frames;
}

LatMerge *
try_merge (GPtrArray *frames, const char *options, GError **error)
{
  g_autoptr (LatSettings) settings = settings_of (&lat_merge_table, options);

  g_test_message ("merge %s", options);
  return lat_merge_new (frames, settings, NULL, NULL, error);
}

LatMerge *
merge_of (GPtrArray *frames, const char *options)
{
  g_autoptr (GError) error = NULL;
  LatMerge *merge = try_merge (frames, options, &error);

  g_assert_no_error (error);

  return merge;
}

LatPicture *
merged (GPtrArray *frames, const char *options)
{
  g_autoptr (LatMerge) merge = merge_of (frames, options);

  return lat_merge_render (merge, NULL);
}

static void
remove_tree (const char *path)
{
  g_autoptr (GDir) names
      = g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (path, 0, NULL);

  for (const char *name; names && (name = g_dir_read_name (names));)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);

      remove_tree (child);
    }
  g_remove (path);
}

int
main (int argc, char **argv)
{
  if (!setlocale (LC_ALL, "") && G_DIR_SEPARATOR == '/') /* Wine has no locale for C.UTF-8 */
    g_error ("the locale that was asked for is not here");
  g_test_init (&argc, &argv, NULL);

  scratch_folder = g_dir_make_tmp ("latitude-test-XXXXXX", NULL);
  g_setenv ("XDG_CONFIG_HOME", scratch ("config"), TRUE);
  lat_set_user_folder (scratch ("user"));

  lat_init ();
  for (int i = 0; i < n_claims; i++)
    g_test_add_func (claims[i].path, claims[i].test);

  const int status = g_test_run ();

  remove_tree (scratch_folder);
  return status;
}

LatPicture *
bracket_scene (int width, int height, guint seed)
{
  LatPicture *scene = lat_studio_scene (width, height, seed);

  for (int c = 0; c < 3; c++)
    LAT_EACH (i, scene->rgb[c])
      scene->rgb[c]->data[i] = lat_min (0.55f * powf (scene->rgb[c]->data[i], 0.8f), 3.2f);
  return scene;
}

LatFrame *
frame_at (GPtrArray *frames, int index)
{
  return frames->pdata[index];
}

LatDevelopment *
developed (GPtrArray *frames, const char *text, const LatDevelopment *earlier)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, &error);
  LatDevelopment *development = options ? lat_develop (g_ptr_array_ref (frames), options,
                                                       &(LatRun){ .earlier = earlier }, &error)
                                        : NULL;

  g_assert_no_error (error);
  return development;
}
