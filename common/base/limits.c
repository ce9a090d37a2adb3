#include "base/limits.h"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define HUGE_PAGE_BYTES ((gsize) 2 << 20)

gboolean
lat_check_frame_count (gint n_frames, GError **error)
{
  if (n_frames < 1)
    return lat_fail (error, LAT_ERROR_OPTION, _ ("There are no frames to merge."));
  if (n_frames > LAT_MAX_FRAMES)
    return lat_fail (error, LAT_ERROR_LIMIT, _ ("%d frames given, at most %d can be merged."),
                     n_frames, LAT_MAX_FRAMES);
  return TRUE;
}

gboolean
lat_check_size (const gchar *name, gint64 width, gint64 height, GError **error)
{
  if (width < 1 || height < 1)
    return lat_fail_read (error, name, _ ("it holds no pixels"));
  if ((gdouble) width * (gdouble) height > LAT_MAX_MEGAPIXELS * 1e6
      || MAX (width, height) > LAT_MAX_SIDE)
    return lat_fail (
        error, LAT_ERROR_LIMIT,
        _ ("'%s' is %.0fx%.0f pixels; at most %d megapixels and %d pixels a side are allowed."),
        name, (gdouble) width, (gdouble) height, LAT_MAX_MEGAPIXELS, LAT_MAX_SIDE);
  return TRUE;
}

/* The number in column FIELD of a one-line system file, or FALLBACK.  */
static gdouble
system_figure (const gchar *path, guint field, gdouble fallback)
{
  g_autofree gchar *text = NULL;

  if (!g_file_get_contents (path, &text, NULL, NULL))
    return fallback;

  g_auto (GStrv) fields = g_strsplit (text, " ", -1);
  return field < g_strv_length (fields) && g_ascii_isdigit (fields[field][0])
             ? g_ascii_strtod (fields[field], NULL)
             : fallback;
}

static gdouble
room_under_limit (gint resource, gdouble used)
{
  struct rlimit limit;

  if (getrlimit (resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return G_MAXDOUBLE;
  return (gdouble) limit.rlim_cur - used;
}

static gdouble
memory_left (void)
{
  const gchar *usage = "/proc/self/statm";
  const gdouble page = (gdouble) sysconf (_SC_PAGESIZE);
  gdouble room = page * (gdouble) sysconf (_SC_PHYS_PAGES);

  room = fmin (room, system_figure ("/sys/fs/cgroup/memory.max", 0, room));
  room -= page * system_figure (usage, 1, 0);
  room = fmin (room, room_under_limit (RLIMIT_AS, page * system_figure (usage, 0, 0)));
  room = fmin (room, room_under_limit (RLIMIT_DATA, page * system_figure (usage, 5, 0)));
  return fmax (room, 0);
}

static gboolean
fail_memory (gdouble bytes, GError **error)
{
  return lat_fail (error, LAT_ERROR_LIMIT,
                   _ ("This needs about %.0f MB of memory, and there are %.0f MB."),
                   ceil (bytes / 1e6), memory_left () / 1e6);
}

gboolean
lat_check_memory (gdouble bytes, GError **error)
{
  /* Small planes, strips and thread stacks come on top, and are allocated unchecked.  */
  const gdouble needed = bytes + fmin (4 * bytes, 150e6);

  return needed <= memory_left () || fail_memory (needed, error);
}

/* Faulting a picture in 4 KiB at a time costs as much as computing it.  */
gpointer
lat_prefer_huge_pages (gpointer block, gsize bytes)
{
#ifdef MADV_HUGEPAGE
  const gsize page = 4096, lead = (page - (gsize) block % page) % page;

  if (bytes > HUGE_PAGE_BYTES)
    madvise ((guint8 *) block + lead, bytes - lead, MADV_HUGEPAGE);
#endif
  return block;
}

gpointer
lat_try_alloc (gsize bytes, GError **error)
{
  if (bytes > HUGE_PAGE_BYTES && !lat_check_memory ((gdouble) bytes, error))
    return NULL;

  guint8 *block = g_try_malloc (MAX (bytes, 1));
  if (!block)
    {
      fail_memory ((gdouble) bytes, error);
      return NULL;
    }
  return lat_prefer_huge_pages (block, bytes);
}
