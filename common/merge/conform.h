/* Making a bracket's frames alike, so that their pixels can be compared.  Each function may replace
 * the shots' frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Converts frames of mixed colour spaces to the narrowest one.  A colour that was clipped in a
 * wider space is then still at the limit.  */
gboolean lat_unify_primaries (LatShot *shots, gint n_shots, GError **error);

/* Turns all frames the same way up.  Then crops them to the smallest, or fails if their sizes
 * differ by more than a converter would make them.  */
gboolean lat_unify_geometry (LatShot *shots, gint n_shots, gint reference, GString *notes,
                             GError **error);

/* Sets FRINGES to the lateral chromatic aberration that all frames share.  Returns FALSE if
 * correction is not WANTED, the fringes are too small to see, or the file's own lens data corrects
 * them.  */
gboolean lat_find_fringes (const LatShot *shots, gint n_shots, gint reference, LatCorrection wanted,
                           LatLens *fringes);
