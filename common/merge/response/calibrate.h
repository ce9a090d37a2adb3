/* Finding the response, and the exposure steps and tints that go with it.  */
#pragma once

#include "merge/settings.h"
#include "merge/shot.h"

/* Sets RESPONSE to the one that OPTIONS state, or else to sRGB.  */
gboolean lat_assume_response (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                              LatResponse *response, GError **error);

/* Whether OPTIONS state the response, by name or as a file.  */
gboolean lat_response_is_stated (const LatMergeSettings *options);

/* Improves the assumed RESPONSE from the shots' ranks, well enough to align them.  */
void lat_calibrate_roughly (const LatShot *shots, gint n_shots, const LatMergeSettings *options,
                            LatResponse *response);

/* From the aligned planes, sets RESPONSE unless it is stated, and the shots' stops and tints.  The
 * tints are relative to the darkest frame's.  */
gboolean lat_calibrate (LatShot *shots, gint n_shots, gint reference,
                        const LatMergeSettings *options, LatResponse *response, GString *notes,
                        GError **error);
