/* Finding what moved between the frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Whether the method keeps the moving things of one frame throughout the picture.  */
gboolean lat_ghosts_keep_one_frame (const LatMergeSettings *options);

/* The index of the kept frame: the shot in which moving things are least clipped, noisy and
 * blurred.  */
gint lat_choose_kept_frame (const LatShot *shots, gint n_shots, gint reference,
                            const LatMergeSettings *options);

/* Sets the shots' ghost masks, by the method in OPTIONS.  */
void lat_find_ghosts (LatShot *shots, gint n_shots, gint kept, const LatMergeSettings *options,
                      GString *notes);

/* Sets each shot's painted mask from the option STROKES, and changes the ghost masks to match.
 * OVERLAP is a panorama's extra columns at each side.  */
gboolean lat_follow_strokes (LatShot *shots, gint n_shots, const gchar *strokes, gint overlap,
                             GError **error);
