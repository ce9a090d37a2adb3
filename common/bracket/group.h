/* Finding the brackets on a card as it comes off a camera.  */
#pragma once

#include "bracket/card.h"

typedef struct
{
  GPtrArray *paths;  /* in the order in which they were shot */
  GPtrArray *twins;  /* the same shots in their other format, such as JPEG beside RAW; or NULL */
  const gchar *note; /* why this single frame is not part of the bracket beside it; or NULL */
} LatGroup;

typedef struct
{
  gint count; /* frames in every bracket, or 0 to detect the brackets */
  gboolean prefer_raw;
  const gchar *skipped; /* a folder not to enter, or NULL */
  LatHostLoader host;
} LatGrouping;

/* Returns a new array of LatGroup for the files in PLACES; see lat_card_list().  An unreadable file
 * stays with the bracket that it seems to belong to, so that the bracket fails with that file's
 * name.  */
GPtrArray *lat_group_card (const gchar *const *places, const LatGrouping *how,
                           const LatProgress *progress, GError **error);

/* An empty array of LatGroup, which owns them.  */
GPtrArray *lat_groups_new (void);

/* regroup.c: corrections by hand.  Each returns FALSE, and changes nothing, if it cannot be done.
 *
 * Splits GROUP in two, so that FRAME becomes the first of a new group.  */
gboolean lat_groups_split (GPtrArray *groups, guint group, guint frame);
gboolean lat_groups_join_next (GPtrArray *groups, guint group);

/* Removes FRAME from GROUP.  A group goes with its last frame.  */
gboolean lat_groups_leave_out (GPtrArray *groups, guint group, gint frame);

/* Adds a copy of PATH to GROUP.  If GROUP is the array's length, a new group is appended.  */
gboolean lat_groups_add_frame (GPtrArray *groups, guint group, const gchar *path);
