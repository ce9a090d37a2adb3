/* Colour for a camera that LibRaw has no matrix for.  */
#pragma once

#include "frame/frame.h"

/* Fits FRAME's colour matrix so that it matches PREVIEW, the camera's own JPEG.  Returns FALSE if
 * too little of the picture is usable, or the fit is implausible.  */
gboolean lat_fit_camera_matrix (LatFrame *frame, const LatFrame *preview);
