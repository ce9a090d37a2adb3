#include "base/limits.h"

/* Smaller blocks are allocated without asking how much memory is left.  */
#define UNCHECKED_BYTES ((gsize) 2 << 20)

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

static gboolean
fail_memory (gdouble bytes, GError **error)
{
  return lat_fail (error, LAT_ERROR_MEMORY,
                   _ ("This needs about %.0f MB of memory, and there are %.0f MB."),
                   ceil (bytes / 1e6), lat_system_memory_left () / 1e6);
}

gboolean
lat_check_memory (gdouble bytes, GError **error)
{
  /* Allow a margin for small planes, strips and thread stacks, which are allocated unchecked.  */
  const gdouble needed = bytes + fmin (4 * bytes, 150e6);

  return needed <= lat_system_memory_left () || fail_memory (needed, error);
}

gpointer
lat_try_alloc (gsize bytes, GError **error)
{
  if (bytes > UNCHECKED_BYTES && !lat_check_memory ((gdouble) bytes, error))
    return NULL;

  guint8 *block = g_try_malloc (MAX (bytes, 1));
  if (!block)
    {
      fail_memory ((gdouble) bytes, error);
      return NULL;
    }
  return lat_prefer_huge_pages (block, bytes);
}
