/* Cuts a sequence of one camera's shots, in time order, into brackets.  */
#pragma once

#include "bracket/thumbnail.h"

/* What is known of one shot.  */
typedef struct
{
  const LatTags *tags;
  gint64 number;           /* in its file's name, or -1 */
  LatThumbnail *thumbnail; /* or NULL */
} LatShotInfo;

/* Sets STARTS[i] for each shot i that begins a bracket.  Returns TRUE if the result is so clear
 * that better thumbnails could hardly change it.  */
gboolean lat_cut_sequence (const LatShotInfo *infos, gint count, gboolean *starts);

/* Whether the tags alone show that SHOTS are one whole bracket: evenly spaced exposures, shot in
 * one burst.  No thumbnails are needed then.  */
gboolean lat_tags_prove_bracket (const LatShotInfo *shots, gint count);
/* Whether the last of SHOTS looks like the camera's own blend of the others.  */
gboolean lat_ends_in_blend (const LatShotInfo *shots, gint count);

/* The seconds by which the camera's clock seems to have been reset between A and B, or 0.  It
 * detects whole half hours, between files with consecutive numbers.  */
gdouble lat_clock_jump (const LatShotInfo *a, const LatShotInfo *b);
