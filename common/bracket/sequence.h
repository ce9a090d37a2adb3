/* Cutting one camera's shots, in the order in which it took them, into brackets.  */
#pragma once

#include "bracket/thumbnail.h"

/* What is known of one shot.  */
typedef struct
{
  const LatTags *tags;
  gint64 number;           /* in its file's name, or -1 */
  LatThumbnail *thumbnail; /* or NULL */
} LatClue;

/* Sets STARTS for each shot that begins a bracket.  Returns whether that is so plain that a look at
 * the pictures could hardly change it.  */
gboolean lat_cut_sequence (const LatClue *clues, gint count, gboolean *starts);

/* Whether times and exposures leave no doubt that SHOTS are one whole bracket: an even ladder, shot
 * in one burst.  The pictures then need no look.  */
gboolean lat_tags_settle (const LatClue *shots, gint count);
/* Whether the last of SHOTS looks like the camera's own blend of the others.  */
gboolean lat_ends_in_blend (const LatClue *shots, gint count);

/* By how many seconds the camera's clock seems to have been reset from A to B: whole half hours,
 * between files whose numbers follow each other.  */
gdouble lat_clock_jump (const LatClue *a, const LatClue *b);
