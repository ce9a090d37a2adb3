/* Exposure fusion: a finished picture straight from the aligned codes.  */
#pragma once

#include "merge/canvas.h"
#include "merge/settings.h"

/* A new picture of the CANVAS.  */
LatPicture *lat_fuse (const LatShot *shots, gint n_shots, const LatCanvas *canvas,
                      const LatMergeSettings *options, GError **error);
