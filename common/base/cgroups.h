/* The memory limits of Linux's control groups: containers and systemd units.  */
#pragma once

#include "base/base.h"

/* The least limit, in bytes, of a process's groups and their ancestors; G_MAXDOUBLE for none.
 * MEMBERSHIP is the text of /proc/self/cgroup, and MOUNT is usually /sys/fs/cgroup.  */
gdouble lat_cgroup_memory_limit (const gchar *membership, const gchar *mount);
