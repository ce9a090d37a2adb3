/* latitude-batch.exe.  GCC's target_clones does not work on Windows, so the whole command is built
 * twice, as two DLLs.  This launcher loads the one that suits the processor.  */
#include <stdio.h>
#include <windows.h>

int
main (int argc, char **argv)
{
  const char *name
      = __builtin_cpu_supports ("x86-64-v3") ? "latitude-avx2.dll" : "latitude-baseline.dll";
  HMODULE library = LoadLibraryA (name);
  FARPROC entry = library ? GetProcAddress (library, "lat_command_main") : NULL;

  if (!entry)
    {
      fprintf (stderr, "Cannot load %s, or a library beside it. Unpack the whole archive again.\n",
               name);
      return 2;
    }
  return ((int (*) (int, char **)) (void (*) (void)) entry) (argc, argv);
}
