/* The picture files in a folder and all below it.  */
#pragma once

#include "base/files.h"

#include "bracket/load.h"

typedef struct
{
  gchar *path, *sort_key;
  LatFile *file; /* NULL if it cannot be read */
  gchar *twin;   /* the same shot in another format, to fall back on; or NULL */
  gint64 number; /* the last in its name, or -1 */
} LatEntry;

/* An array of LatEntry, in the order of their names.  PLACES, which ends with NULL, has folders and
 * picture files.  The folder SKIPPED, which may be NULL, is not entered.  */
GArray *lat_card_list (const gchar *const *places, const gchar *skipped,
                       const LatProgress *progress, GError **error);

/* twins.c: leaves one entry for each shot: a readable one, and of those the least or the most
 * processed.  */
void lat_card_pair_twins (GArray *entries, gboolean prefer_raw);
