/* No file that Latitude did not write ever changes, and nothing fails in silence.  */
#include "base/cgroups.h"
#include "bracket/load.h"
#include "settings/presets.h"
#include "support.h"

#include <gio/gio.h>
#ifdef G_OS_UNIX
#ifdef G_OS_UNIX
#include <sys/resource.h>
#endif
#endif

static GBytes *
bytes_of (const char *path)
{
  char *bytes = NULL;
  gsize size = 0;

  g_assert_true (g_file_get_contents (path, &bytes, &size, NULL));
  return g_bytes_new_take (bytes, size);
}

static const char *
copy_into (const char *from, const char *name)
{
  g_autoptr (GBytes) bytes = bytes_of (from);

  return write_scratch (name, g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
}

/* FOREIGN has the content of each path.  */
static void
keep_watch (GHashTable *foreign, const char *path)
{
  g_hash_table_insert (foreign, (gpointer) path, bytes_of (path));
}

static void
assert_unchanged (GHashTable *foreign)
{
  GHashTableIter files;
  gpointer path, was;

  for (g_hash_table_iter_init (&files, foreign); g_hash_table_iter_next (&files, &path, &was);)
    {
      g_autoptr (GBytes) now = bytes_of (path);

      g_assert_true (g_bytes_equal (was, now));
    }
}

static GHashTable *
new_watch (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_bytes_unref);
}

/* A camera's JPEG: the frame's time, and no profile.  */
static const char *
write_original (const char *frame, const char *name)
{
  g_autoptr (GBytes) bytes = bytes_of (frame);
  char *data = (char *) g_bytes_get_data (bytes, NULL),
       *profile = (char *) lat_find_bytes (data, g_bytes_get_size (bytes), "acsp", 4);

  profile[-11]--; /* its year */
  return write_scratch (name, data, (gssize) g_bytes_get_size (bytes));
}

CLAIM ("/safety/an-original-is-neither-done-nor-replaced-and-an-old-picture-is-only-skipped")
{
  g_autoptr (GHashTable) foreign = new_watch ();

  shoot_onto (&(Card){ .folder = "one", .clock = 1.7e9 }, 1, "-2 0 2");
  keep_watch (foreign, write_original (scratch ("one/1.jpg"), "imported/1.jpg"));
  keep_watch (foreign, copy_into (scratch ("one/2.jpg"), "old/1.jpg"));
  g_assert_cmpint (run_batch ("one", "imported", "", NULL, NULL).n_written, ==, 1);
  g_assert_cmpint (run_batch ("one", "old", "", NULL, NULL).n_skipped, ==, 1);
  for (int k = 0; k < 4; k++)
    {
      const char *folder = k % 2 ? "old" : "imported";

      g_assert_cmpint (run_batch ("one", folder, "overwrite=yes", NULL, NULL).n_written, ==, 1);
      g_assert_cmpint (count_files (scratch ("%s", folder)), ==, 2);
    }
  assert_unchanged (foreign);
}

static void
take_the_name (gpointer data G_GNUC_UNUSED, LatBatchEvent event, const char *text G_GNUC_UNUSED)
{
  if (event == LAT_EVENT_STARTED)
    write_scratch ("race-out/1.jpg", "mine", -1);
}

CLAIM ("/safety/a-file-that-appears-meanwhile-stays")
{
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse ("overwrite=yes", NULL);
  LatBatch batch = { .tell = take_the_name };

  shoot_onto (&(Card){ .folder = "race" }, 1, "-2 0 2");
  g_assert_true (lat_batch_run (&batch, scratch ("race"), scratch ("race-out"), options, NULL));

  g_autoptr (GBytes) left = bytes_of (scratch ("race-out/1.jpg"));
  g_assert_true (batch.n_failed == 1 && g_bytes_get_size (left) == 4);
}

typedef struct
{
  GHashTable *reported; /* the first frame of each bracket that was, or failed to be, written */
  int fuse;             /* reports of progress until the run is stopped; or negative */
} Trial;

static void
ignore (gpointer data G_GNUC_UNUSED, LatBatchEvent event G_GNUC_UNUSED,
        const char *text G_GNUC_UNUSED)
{
}

static void
note_result (gpointer data, const LatJobResult *result)
{
  for (guint i = 0; i < result->job->paths->len; i++)
    g_hash_table_add (((Trial *) data)->reported, g_strdup (result->job->paths->pdata[i]));
  if (result->status == LAT_JOB_WRITTEN)
    {
      g_autofree char *mark = lat_read_mark (scratch ("random-out/%s", result->job->name));

      g_assert_cmpstr (mark, ==, result->job->mark);
    }
}

static gboolean
burn_fuse (gpointer data, double fraction G_GNUC_UNUSED)
{
  return ((Trial *) data)->fuse-- != 0;
}

/* The command is killed so long after it has begun its first bracket.  */
static void
run_and_kill (const char *card, const char *options, int microseconds)
{
  g_autofree char *command
      = g_build_filename (g_getenv ("LATITUDE_BUILD"), "command", "latitude-batch", NULL);
  g_auto (GStrv) keys = g_strsplit (options, " ", 3);
  g_autoptr (GSubprocess) process
      = g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE, NULL,
                          command, card, scratch ("random-out"), keys[0], keys[1], NULL);

  if (!process)
    return; /* a build for another processor */
  g_input_stream_skip (g_subprocess_get_stderr_pipe (process), 1, NULL, NULL);
  g_usleep (microseconds);
  g_subprocess_force_exit (process);
  g_subprocess_wait (process, NULL, NULL);
}

/* All cards have the same file names, and share one output folder.  */
CLAIM ("/safety/over-random-cards-options-shards-and-kills-no-foreign-file-changes")
{
  static const char *const brackets[] = { "-2 0 2", "0 -2 2", "-3 -1.5 0 1.5 3", "0" },
                           *const formats[] = { "jpg", "jpg", "png", "tiff", "exr", "hdr" };
  g_autoptr (GRand) dice = g_rand_new_with_seed (24);
  g_autoptr (GHashTable) foreign = new_watch ();

  for (int round = 0; round < 10; round++)
    {
      g_autofree char *folder = g_strdup_printf ("random-%d", round);
      g_autoptr (GHashTable) reported
          = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
      Card card = { .folder = folder,
                    .clock = g_rand_boolean (dice) ? 1.7e9 : 0,
                    .untagged = g_rand_int_range (dice, 0, 4) == 0 };
      const char *format = formats[g_rand_int_range (dice, 0, COUNT (formats))];
      const int n_shards = g_rand_int_range (dice, 1, 4);

      for (int k = g_rand_int_range (dice, 1, 4); k > 0;
           k--, card.clock += card.clock > 0 ? 100 : 0)
        shoot_onto (&card, g_rand_int_range (dice, 1, 9),
                    brackets[g_rand_int_range (dice, 0, COUNT (brackets))]);
      for (int n = 1; n <= card.number; n++)
        {
          const char *frame = scratch ("%s/%d.jpg", folder, n);
          g_autofree char *name = g_strdup_printf (
              g_rand_int_range (dice, 0, 4) ? "random-out/%d.%s" : "random-out/%d-2.%s", n, format);
          const int kind = g_rand_int_range (dice, 0, 5);

          if (kind < 3 && !lat_name_is_taken (scratch ("%s", name)))
            keep_watch (foreign, kind == 0   ? write_scratch (name, "a letter", -1)
                                 : kind == 1 ? write_original (frame, name)
                                             : copy_into (frame, name));
          if (g_rand_int_range (dice, 0, 12) == 0)
            g_file_set_contents (frame, "\xff\xd8\xff", -1, NULL);
          keep_watch (foreign, frame);
        }
      for (int shard = 0; shard <= n_shards; shard++)
        {
          g_autofree char *text = g_strdup_printf (
              "format=%s overwrite=%d series=%s shard=%d/%d", format, g_rand_boolean (dice),
              round % 3 ? "no" : "all", MAX (shard, 1), n_shards);
          g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, NULL);
          Trial trial = { reported, shard == 0 ? g_rand_int_range (dice, 0, 16) : -1 };

          if (shard == 0)
            run_and_kill (scratch ("%s", folder), text, g_rand_int_range (dice, 0, 40000));
          g_assert_true (lat_batch_run (&(LatBatch){ .tell = ignore,
                                                     .record = note_result,
                                                     .progress = { burn_fuse, &trial } },
                                        scratch ("%s", folder), scratch ("random-out"), options,
                                        NULL)
                         || shard == 0);
          assert_unchanged (foreign);
        }
      g_assert_cmpint (g_hash_table_size (reported), ==, card.number);
    }
}

CLAIM ("/safety/latitude-s-own-pictures-are-no-frames")
{
  shoot_onto (&(Card){ .folder = "own", .clock = 1.7e9 }, 1, "-2 0 2");
  for (int k = 0; k < 5; k++)
    {
      g_autofree char *options
          = g_strconcat (
              "format=", (const char *[]){ "jpg", "exr", "hdr", "float-tiff", "tiff" }[k], NULL),
          *folder = g_strdup_printf ("own/%d", k);

      g_assert_cmpint (run_batch ("own", folder, options, NULL, NULL).n_written, ==, 1);
    }
  assert_groups ("own", "", "3");

  /* Apart from its frames, the merged light is a scene to be tone mapped.  */
  g_assert_cmpint (run_batch ("own/1", "mapped", "", NULL, NULL).n_written, ==, 1);
}

CLAIM ("/safety/a-stored-setting-never-writes-a-file")
{
  g_autoptr (LatSettings) given
      = settings_of (&lat_merge_table, "save-response=curve.txt lambda=12"),
      stored = lat_preset_parse (&lat_tools[LAT_TOOL_FLARE]->table,
                                 "save-spread=spread.txt amount=0.5", "old", NULL);
  g_autofree char *text
      = lat_settings_format (given, LAT_WRITE_DEFAULTS),
      *path = lat_param_format (lat_table_find (stored->table, "save-spread"), stored->values);

  g_assert_true (strstr (text, "lambda=12") && !strstr (text, "curve.txt"));
  g_assert_cmpstr (path, ==, "");
}

CLAIM ("/safety/a-draft-is-not-the-file-that-is-locked")
{
  g_autoptr (LatDraft) draft = lat_draft_new (scratch ("locked.txt"), NULL);
  GError *error = NULL;

  g_assert_null (lat_draft_new (scratch ("locked.txt"), &error));
  assert_message (&error, "locked.txt", NULL);

#ifdef G_OS_UNIX /* on Windows, a lock is a file that no one else has open */
  LatLock *lock = lat_lock_take (draft->draft_path);
  g_assert_nonnull (lock);
  lat_lock_release (lock);
#endif
}

CLAIM ("/safety/limits-of-both-kinds-of-cgroup-and-their-ancestors-are-seen")
{
  write_scratch ("cgroup/user.slice/memory.max", "3000\n", -1);
  write_scratch ("cgroup/user.slice/a.service/memory.max", "max\n", -1);
  write_scratch ("cgroup/memory/memory.limit_in_bytes", "2000\n", -1);
  assert_near (lat_cgroup_memory_limit ("0::/user.slice/a.service\n", scratch ("cgroup")), 3000, 0);
  assert_near (lat_cgroup_memory_limit ("5:cpu:/\n4:memory:/docker/abc\n", scratch ("cgroup")),
               2000, 0);
  g_assert_cmpfloat (lat_cgroup_memory_limit ("0::/other\n", scratch ("cgroup")), >, 1e18);
}

#ifdef __linux__
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__)
CLAIM ("/safety/short-of-memory-a-raw-bracket-fails-and-its-jpegs-are-not-used")
{
  g_autoptr (LatPicture) scene = flat_picture (3000, 2000, 0.1f, 0.1f, 0.1f);
  g_autoptr (GString) log = g_string_new (NULL);
  struct rlimit usual;

  shoot_onto (&(Card){ .folder = "twins" }, 1, "-2 0 2");
  for (int j = 0; j < 3; j++)
    {
      g_autoptr (LatFrame) frame = lat_studio_shoot (scene, &(LatShutter){ .stops = 2 * j - 2 });

      frame->tags.taken = 1.7e9 + j;
      lat_studio_save_dng (frame, scratch ("twins/%d.dng", j + 1), NULL, NULL);
    }

  /* Leaves 250 MB: enough for the JPEGs.  */
  getrlimit (RLIMIT_DATA, &usual);
  setrlimit (RLIMIT_DATA, &(struct rlimit){ 2000000000, usual.rlim_max });
  setrlimit (RLIMIT_DATA,
             &(struct rlimit){ (rlim_t) (2.25e9 - lat_system_memory_left ()), usual.rlim_max });

  const gboolean limited = lat_system_memory_left () < 3e8;
  const LatBatch batch
      = limited ? run_batch ("twins", "twins-out", "", log, NULL) : (LatBatch){ 0 };
  setrlimit (RLIMIT_DATA, &usual);
  if (!limited)
    g_test_skip ("This system ignores limits on memory");
  else
    g_assert_true (batch.n_failed == 1 && batch.n_written == 0 && strstr (log->str, "memory"));
}
#endif
#endif
