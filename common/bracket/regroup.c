/* Correcting the brackets by hand.  */
#include "bracket/group.h"

#include "base/limits.h"

/* Moves FROM's frames, from FIRST on, to the end of TO.  */
static void
move_frames (LatGroup *from, guint first, LatGroup *to)
{
  if (from->twins && !to->twins)
    {
      to->twins = g_ptr_array_new_with_free_func (g_free);
      for (guint i = 0; i < to->paths->len; i++)
        g_ptr_array_add (to->twins, g_strdup (to->paths->pdata[i]));
    }
  while (first < from->paths->len)
    {
      if (to->twins)
        g_ptr_array_add (to->twins, from->twins ? g_ptr_array_steal_index (from->twins, first)
                                                : g_strdup (from->paths->pdata[first]));
      g_ptr_array_add (to->paths, g_ptr_array_steal_index (from->paths, first));
    }
  to->note = NULL;
}

gboolean
lat_groups_split (GPtrArray *groups, guint group, guint frame)
{
  if (group >= groups->len || frame == 0
      || frame >= ((LatGroup *) groups->pdata[group])->paths->len)
    return FALSE;

  LatGroup *rest = g_new0 (LatGroup, 1);
  rest->paths = g_ptr_array_new_with_free_func (g_free);
  move_frames (groups->pdata[group], frame, rest);
  g_ptr_array_insert (groups, (gint) group + 1, rest);
  return TRUE;
}

gboolean
lat_groups_join_next (GPtrArray *groups, guint group)
{
  if (group + 1 >= groups->len)
    return FALSE;

  LatGroup *first = groups->pdata[group], *next = groups->pdata[group + 1];
  if (first->paths->len + next->paths->len > LAT_MAX_FRAMES)
    return FALSE;
  move_frames (next, 0, first);
  g_ptr_array_remove_index (groups, group + 1);
  return TRUE;
}

gboolean
lat_groups_leave_out (GPtrArray *groups, guint group, gint frame)
{
  const LatGroup *chosen = group < groups->len ? groups->pdata[group] : NULL;

  if (!chosen || frame < 0 || frame >= (gint) chosen->paths->len)
    return FALSE;
  if (chosen->paths->len == 1)
    {
      g_ptr_array_remove_index (groups, group);
      return TRUE;
    }
  g_ptr_array_remove_index (chosen->paths, frame);
  if (chosen->twins)
    g_ptr_array_remove_index (chosen->twins, frame);
  return TRUE;
}

gboolean
lat_groups_add_frame (GPtrArray *groups, guint group, const gchar *path)
{
  if (group == groups->len)
    g_ptr_array_add (groups,
                     g_memdup2 (&(LatGroup){ .paths = g_ptr_array_new_with_free_func (g_free) },
                                sizeof (LatGroup)));

  LatGroup *chosen = group < groups->len ? groups->pdata[group] : NULL;

  if (!chosen || g_ptr_array_find_with_equal_func (chosen->paths, path, g_str_equal, NULL))
    return FALSE;
  g_ptr_array_add (chosen->paths, g_strdup (path));
  if (chosen->twins)
    g_ptr_array_add (chosen->twins, g_strdup (path));
  chosen->note = NULL;
  return TRUE;
}
