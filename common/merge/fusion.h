/* Exposure fusion: a finished picture straight from the aligned codes.  */
#pragma once

#include "merge/canvas.h"
#include "merge/settings.h"

/* Returns a new picture of the CANVAS, or NULL if there is too little memory.  */
LatPicture *lat_fuse (const LatShot *shots, gint n_shots, const LatCanvas *canvas,
                      const LatMergeSettings *options, GError **error);
