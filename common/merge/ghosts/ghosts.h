/* Finding what moved between the frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Whether the method keeps the moving things of one frame throughout the picture.  */
gboolean lat_ghosts_keep_one_frame (const LatMergeSettings *options);

/* The index of the shot that shows what moves best: not clipped, noisy or shaken.  */
gint lat_choose_kept_frame (const LatShot *shots, gint n_shots, gint reference,
                            const LatMergeSettings *options);

/* Sets the shots' ghost masks, by the method in OPTIONS.  */
void lat_find_ghosts (LatShot *shots, gint n_shots, gint kept, const LatMergeSettings *options,
                      GString *notes);

/* Sets where each shot is painted, from the option STROKES, and changes the ghost masks to match.
 * The frames go on past each edge of the picture by OVERLAP columns.  */
gboolean lat_follow_strokes (LatShot *shots, gint n_shots, const gchar *strokes, gint overlap,
                             GError **error);
