#include "base/cgroups.h"

/* The smallest limit in the files called NAME, of GROUP and its ancestors under ROOT.  Missing
 * folders are normal: a container mounts its own group as ROOT.  */
static gdouble
least_limit (const gchar *root, const gchar *group, const gchar *name)
{
  g_autofree gchar *path = g_build_filename (root, group, name, NULL),
                   *parent = g_path_get_dirname (group), *text = NULL;
  const gdouble own = g_file_get_contents (path, &text, NULL, NULL) && g_ascii_isdigit (*text)
                          ? g_ascii_strtod (text, NULL)
                          : G_MAXDOUBLE;

  return g_str_equal (parent, group) ? own : fmin (own, least_limit (root, parent, name));
}

gdouble
lat_cgroup_memory_limit (const gchar *membership, const gchar *mount)
{
  g_auto (GStrv) lines = g_strsplit (membership, "\n", -1);
  g_autofree gchar *version_1 = g_build_filename (mount, "memory", NULL);
  gdouble limit = G_MAXDOUBLE;

  /* Each line is NUMBER:CONTROLLERS:GROUP.  Version 2 names no controllers.  */
  for (gchar **line = lines; *line; line++)
    {
      g_auto (GStrv) fields = g_strsplit (*line, ":", 3);

      if (g_strv_length (fields) < 3)
        continue;
      if (!*fields[1])
        limit = fmin (limit, least_limit (mount, fields[2], "memory.max"));
      else if (strstr (fields[1], "memory"))
        limit = fmin (limit, least_limit (version_1, fields[2], "memory.limit_in_bytes"));
    }
  return limit;
}
