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

/* An array of LatGroup.  A file that cannot be read stays with the bracket it seems to belong to,
 * which then fails by name.  */
GPtrArray *lat_group_card (const gchar *folder, const LatGrouping *how, const LatProgress *progress,
                           GError **error);
