/* Making a bracket's frames alike, so that their pixels can be compared.  Each function may replace
 * the shots' frames.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Mixed frames are converted to the narrowest of their colour spaces: there, whatever was clipped
 * in a wider one is still seen to be clipped.  */
gboolean lat_unify_primaries (LatShot *shots, gint n_shots, GError **error);

/* Turns all frames the same way up.  Fails if their sizes then differ.  */
gboolean lat_unify_geometry (LatShot *shots, gint n_shots, gint reference, GString *notes,
                             GError **error);

/* Corrects the lateral chromatic aberration that all frames share.  */
gboolean lat_defringe (LatShot *shots, gint n_shots, gint reference, LatFringes wanted,
                       GError **error);
