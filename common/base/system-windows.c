#include "base/system.h"

#include <errno.h>
#include <windows.h>

void
lat_system_prepare (void)
{
  /* Makes an empty card reader an ordinary error, where Windows would show a message box.  */
  SetErrorMode (SEM_FAILCRITICALERRORS);
}

gdouble
lat_system_memory_left (void)
{
  MEMORYSTATUSEX memory = { .dwLength = sizeof memory };

  if (!GlobalMemoryStatusEx (&memory))
    return G_MAXDOUBLE;
  return (gdouble) MIN (MIN (memory.ullTotalPhys, memory.ullAvailPageFile), memory.ullAvailVirtual);
}

/* Large pages take a privilege that users do not have.  */
gpointer
lat_prefer_huge_pages (gpointer block, gsize bytes G_GNUC_UNUSED)
{
  return block;
}

void
lat_discard_pages (gpointer block, gsize bytes)
{
  const gsize page = 4096, lead = (page - (gsize) block % page) % page;

  if (bytes >= lead + page)
    VirtualAlloc ((guint8 *) block + lead, (bytes - lead) / page * page, MEM_RESET, PAGE_READWRITE);
}

void
lat_trim_heap (void)
{
  HeapCompact (GetProcessHeap (), 0);
}

struct LatLock
{
  HANDLE file;
};

LatLock *
lat_lock_take (const gchar *path)
{
  g_autofree gunichar2 *wide = g_utf8_to_utf16 (path, -1, NULL, NULL, NULL);
  HANDLE file = wide ? CreateFileW (wide, GENERIC_WRITE, 0, NULL, OPEN_ALWAYS,
                                    FILE_FLAG_DELETE_ON_CLOSE, NULL)
                     : INVALID_HANDLE_VALUE;
  const DWORD cause = GetLastError ();

  if (file != INVALID_HANDLE_VALUE)
    return g_memdup2 (&(LatLock){ file }, sizeof (LatLock));
  errno = cause == ERROR_SHARING_VIOLATION ? EBUSY
          : cause == ERROR_PATH_NOT_FOUND  ? ENOENT
          : cause == ERROR_DISK_FULL       ? ENOSPC
                                           : EACCES;
  return NULL;
}

void
lat_lock_release (LatLock *lock)
{
  CloseHandle (lock->file);
  g_free (lock);
}

/* Windows does not tell a process that its parent has ended.  */
gint
lat_system_parent (void)
{
  return 0;
}

gchar **
lat_system_arguments (gchar **argv G_GNUC_UNUSED)
{
  SetConsoleOutputCP (CP_UTF8);
  return g_win32_get_command_line ();
}

/* A Windows program can be unpacked anywhere, so the translations are found relative to it.  */
gchar *
lat_system_locale_folder (void)
{
  g_autofree gchar *root = g_win32_get_package_installation_directory_of_module (NULL),
                   *folder = g_build_filename (root, "share", "locale", NULL);

  return g_win32_locale_filename_from_utf8 (folder);
}
