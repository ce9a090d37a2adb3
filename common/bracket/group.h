/* Finding the brackets on a card as it comes off a camera.  */
#pragma once

#include "bracket/card.h"

typedef struct
{
  GPtrArray *paths;  /* in the order in which they were shot */
  GPtrArray *twins;  /* the same shots in their other format, or NULL if none has one */
  const gchar *note; /* why it stands alone; or NULL */
} LatGroup;

typedef struct
{
  gint count; /* of every bracket's frames, or 0 to find out */
  gboolean prefer_raw;
  const gchar *skipped; /* a folder not to enter, or NULL */
  LatHostLoader host;
} LatGrouping;

/* An array of LatGroup, from PLACES as lat_card_list() takes them.  A file that cannot be read
 * stays with the bracket it seems to belong to, which then fails by name.  */
GPtrArray *lat_group_card (const gchar *const *places, const LatGrouping *how,
                           const LatProgress *progress, GError **error);

/* An empty array of LatGroup, which owns them.  */
GPtrArray *lat_groups_new (void);

/* regroup.c: corrections by hand.  Each returns FALSE, and changes nothing, where it makes no
 * sense. FRAME becomes the first of a new group.  */
gboolean lat_groups_split (GPtrArray *groups, guint group, guint frame);
gboolean lat_groups_join_next (GPtrArray *groups, guint group);

/* With a FRAME of -1, the whole group.  */
gboolean lat_groups_leave_out (GPtrArray *groups, guint group, gint frame);

/* Adds a copy of PATH to GROUP, which is a new one if it is the array's length.  */
gboolean lat_groups_add_frame (GPtrArray *groups, guint group, const gchar *path);
