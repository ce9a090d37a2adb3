/* Making a bracket's frames alike, so that their pixels can be compared.  Each function may replace
 * the shots' frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Mixed frames are converted to the narrowest of their colour spaces: there, whatever was clipped
 * in a wider one is still seen to be clipped.  */
gboolean lat_unify_primaries (LatShot *shots, gint n_shots, GError **error);

/* Turns all frames the same way up.  Then crops them to the smallest, or fails if their sizes
 * differ by more than a converter would make them.  */
gboolean lat_unify_geometry (LatShot *shots, gint n_shots, gint reference, GString *notes,
                             GError **error);

/* Measures the lateral chromatic aberration that all frames share.  FALSE if it is not WANTED, is
 * too small to see, or is corrected by the frames' own lens.  */
gboolean lat_find_fringes (const LatShot *shots, gint n_shots, gint reference, LatCorrection wanted,
                           LatLens *fringes);
