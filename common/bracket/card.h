/* The picture files in a folder and all below it.  */
#pragma once

#include "base/files.h"

#include "bracket/load.h"

typedef struct
{
  gchar *path, *sort_key;
  LatFile *file; /* NULL if it cannot be read */
  gchar *twin;   /* the path of the same shot in another format, to fall back on; or NULL */
  gint64 number; /* the last number in its name, or -1 */
} LatEntry;

/* Returns a new array of LatEntry, sorted by name.  PLACES is a NULL-terminated list of folders and
 * picture files.  The folder SKIPPED, which may be NULL, is not entered.  */
GArray *lat_card_list (const gchar *const *places, const gchar *skipped,
                       const LatProgress *progress, GError **error);

/* twins.c: where the camera wrote a shot in two formats, keeps one entry and makes the other its
 * twin.  A readable file wins; otherwise PREFER_RAW chooses the less processed format.  */
void lat_card_pair_twins (GArray *entries, gboolean prefer_raw);
