/* Cutting one camera's shots, in the order in which it took them, into brackets.  */
#pragma once

#include "bracket/glimpse.h"

/* What is known of one shot.  */
typedef struct
{
  const LatTags *tags;
  gint64 number;       /* in its file's name, or -1 */
  LatGlimpse *glimpse; /* or NULL */
} LatClue;

/* Sets STARTS for each shot that begins a bracket.  Returns whether that is so plain that a look at
 * the pictures could hardly change it.  */
gboolean lat_cut_sequence (const LatClue *clues, gint count, gboolean *starts);

/* By how many seconds the camera's clock seems to have been reset from A to B: whole half hours,
 * between files whose numbers follow each other.  */
gdouble lat_clock_jump (const LatClue *a, const LatClue *b);
