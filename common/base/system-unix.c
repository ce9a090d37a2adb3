#include "base/cgroups.h"
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define HUGE_PAGE_BYTES ((gsize) 2 << 20)

/* The fields of /proc/self/statm.  */
enum
{
  ADDRESS_SPACE = 0,
  RESIDENT = 1,
  DATA = 5
};

void
lat_system_prepare (void)
{
  signal (SIGXFSZ, SIG_IGN); /* a file size limit is then an error, as a full disk is */
#ifdef __GLIBC__
  /* Thousands of temporary planes are allocated and freed.  Keep their memory in the heap, since
   * returning each to the system is slow.  */
  mallopt (M_MMAP_THRESHOLD, 20 << 20);
  mallopt (M_TRIM_THRESHOLD, 256 << 20);
  mallopt (M_ARENA_MAX, 1);
#endif
}

/* The content of PATH, or an empty string on a system that has no such file.  */
static gchar *
read_text (const gchar *path)
{
  gchar *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) ? text : g_strdup ("");
}

static gdouble
limit_on (gint resource)
{
  struct rlimit limit;

  return getrlimit (resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY
             ? G_MAXDOUBLE
             : (gdouble) limit.rlim_cur;
}

gdouble
lat_system_memory_left (void)
{
  g_autofree gchar *usage = read_text ("/proc/self/statm"),
                   *groups = read_text ("/proc/self/cgroup");
  const gdouble page = (gdouble) sysconf (_SC_PAGESIZE),
                total = fmin (page * (gdouble) sysconf (_SC_PHYS_PAGES),
                              lat_cgroup_memory_limit (groups, "/sys/fs/cgroup"));
  gdouble used[DATA + 1];
  gchar *at = usage;

  for (gint field = 0; field <= DATA; field++)
    used[field] = page * g_ascii_strtod (at, &at);
  return fmax (fmin (total - used[RESIDENT], fmin (limit_on (RLIMIT_AS) - used[ADDRESS_SPACE],
                                                   limit_on (RLIMIT_DATA) - used[DATA])),
               0);
}

gpointer
lat_prefer_huge_pages (gpointer block, gsize bytes G_GNUC_UNUSED)
{
#ifdef MADV_HUGEPAGE
  const gsize page = (gsize) sysconf (_SC_PAGESIZE), lead = (page - (gsize) block % page) % page;

  if (bytes > HUGE_PAGE_BYTES)
    madvise ((guint8 *) block + lead, bytes - lead, MADV_HUGEPAGE);
#endif
  return block;
}

void
lat_discard_pages (gpointer block, gsize bytes)
{
  const gsize lead = (HUGE_PAGE_BYTES - (gsize) block % HUGE_PAGE_BYTES) % HUGE_PAGE_BYTES;

  if (bytes >= lead + HUGE_PAGE_BYTES)
    madvise ((guint8 *) block + lead, (bytes - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
             MADV_DONTNEED);
}

void
lat_trim_heap (void)
{
#ifdef __GLIBC__
  malloc_trim (0);
#endif
}

struct LatLock
{
  gchar *path;
  gint descriptor;
};

/* The last holder may have removed the file between our opening it and our getting the lock.  */
static gboolean
is_still_at (gint descriptor, const gchar *path)
{
  GStatBuf held, named;

  return fstat (descriptor, &held) == 0 && g_lstat (path, &named) == 0
         && held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

LatLock *
lat_lock_take (const gchar *path)
{
  for (gint attempt = 0; attempt < 100; attempt++)
    {
      const gint descriptor = g_open (path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);

      if (descriptor < 0)
        return NULL;

      /* If the file system does not support locks, go on without one.  */
      const gboolean held = flock (descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
      if (!held && is_still_at (descriptor, path))
        return g_memdup2 (&(LatLock){ g_strdup (path), descriptor }, sizeof (LatLock));
      close (descriptor);
      if (held)
        break;
    }
  errno = EBUSY;
  return NULL;
}

void
lat_lock_release (LatLock *lock)
{
  g_unlink (lock->path);
  close (lock->descriptor);
  g_free (lock->path);
  g_free (lock);
}

gint
lat_system_parent (void)
{
  return getppid ();
}

gchar **
lat_system_arguments (gchar **argv)
{
  return g_strdupv (argv);
}

gchar *
lat_system_locale_folder (void)
{
  return g_strdup (LAT_LOCALE_DIR);
}
