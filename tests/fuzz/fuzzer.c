/* libFuzzer's entry.  FUZZ_TARGET names the parser; the last argument is the corpus folder.  */
#include "targets.h"

#include "image/colour.h"

static const FuzzTarget *target;

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  for (target = fuzz_targets; g_strcmp0 (target->name, g_getenv ("FUZZ_TARGET")) != 0; target++)
    if (!target->name)
      g_error ("FUZZ_TARGET names no target");
  lat_init ();

  g_autoptr (GBytes) sample = target->sample ();
  g_autofree char *path = g_build_filename ((*argv)[*argc - 1], "sample", NULL);
  g_file_set_contents (path, g_bytes_get_data (sample, NULL), (gssize) g_bytes_get_size (sample),
                       NULL);
  return 0;
}

int
LLVMFuzzerTestOneInput (const guint8 *bytes, size_t size)
{
  target->parse (bytes, size);
  return 0;
}
