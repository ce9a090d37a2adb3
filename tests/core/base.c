/* Safe files and stated limits.  */
#include "support.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

CLAIM ("/draft/keeps-two-writers-apart-and-leaves-nothing-unfinished")
{
  LatDraft *first = lat_draft_new (scratch ("drafts/picture"), NULL);
  g_autofree char *left_behind = g_strdup (first->draft_path), *text = NULL;
  GError *error = NULL;

  g_assert_null (lat_draft_new (scratch ("drafts/picture"), &error));
  assert_message (&error, "drafts/picture", g_strerror (EBUSY), NULL);
  lat_draft_free (first);
  g_assert_cmpint (count_files (scratch ("drafts")), ==, 0);

  g_file_set_contents (left_behind, "what a killed run left", -1, NULL);
  errno = EWOULDBLOCK;
  g_assert_true (lat_file_save_text (scratch ("drafts/picture"), "new", NULL)
                 && g_file_get_contents (scratch ("drafts/picture"), &text, NULL, NULL));
  g_assert_true (g_str_equal (text, "new") && count_files (scratch ("drafts")) == 1);
}

#ifdef G_OS_UNIX
CLAIM ("/files/only-regular-ones-are-read-or-written")
{
  const char *const names[] = { "pipe", "circle", "folder" };
  GError *error = NULL;

  g_assert_true (mkfifo (scratch ("pipe"), 0666) == 0 && symlink ("circle", scratch ("circle")) == 0
                 && mkdir (scratch ("folder"), 0777) == 0);
  for (int k = 0; k < COUNT (names); k++)
    {
      g_assert_null (lat_draft_new (scratch ("%s", names[k]), &error));
      assert_message (&error, names[k], "not a regular file", NULL);
      g_assert_null (lat_file_map (scratch ("%s", names[k]), &error));
      assert_message (&error, names[k],
                      k == 0   ? "not a regular file"
                      : k == 2 ? "a folder"
                               : g_strerror (ELOOP),
                      NULL);
    }
  g_assert_true (lat_same_file (scratch ("folder"), scratch ("folder/.")));
  g_assert_false (lat_same_file (scratch ("folder"), scratch ("pipe"))
                  || lat_same_file (scratch ("gone"), scratch ("gone"))
                  || lat_same_file (scratch ("pipe"), scratch ("gone")));
}
#endif

CLAIM ("/limits/are-where-the-manual-says")
{
  g_assert_true (lat_check_size ("", 25000, 20000, NULL)
                 && lat_check_size ("", 1, LAT_MAX_SIDE, NULL) && lat_check_frame_count (1, NULL));
  g_assert_false (lat_check_size ("", 25000, 20001, NULL)
                  || lat_check_size ("", 1, LAT_MAX_SIDE + 1, NULL)
                  || lat_check_size ("", 0, 9, NULL) || lat_check_size ("", 9, 0, NULL)
                  || lat_check_frame_count (0, NULL));
  g_assert_false (lat_check_memory (1e15, NULL));
#ifdef G_OS_UNIX
  g_assert_false (
      lat_check_memory ((double) sysconf (_SC_PHYS_PAGES) * (double) sysconf (_SC_PAGESIZE), NULL));
#endif
}

CLAIM ("/files/are-told-by-their-first-bytes")
{
  const struct
  {
    const char *start;
    int size;
  } pictures[] = { { "\xff\xd8\xff", 3 },
                   { "\x89PNG", 4 },
                   { "v/1\x01", 4 },
                   { "#?", 2 },
                   { "....ftypavif", 12 },
                   { "....ftypcrx ", 12 },
                   { "FUJIFILM", 8 },
                   { "IIRO", 4 },
                   { "IIU\0", 4 },
                   { "II*\0", 4 },
                   { "MM\0*", 4 },
                   { "II+\0", 4 },
                   { "MM\0+", 4 },
                   { "PF\n", 3 },
                   { "Pf\n", 3 },
                   { "PF\r", 3 },
                   { "PF ", 3 } };

  for (int k = 0; k < COUNT (pictures); k++)
    {
      char bytes[32] = { 0 };

      memcpy (bytes, pictures[k].start, pictures[k].size);
      g_assert_true (lat_file_is_picture (write_scratch ("nameless", bytes, sizeof bytes)));
      bytes[pictures[k].size - 1] = '~';
      g_assert_false (lat_file_is_picture (write_scratch ("nameless", bytes, sizeof bytes)));
    }
}
