/* Colour for a camera that LibRaw has no matrix for.  */
#pragma once

#include "frame/frame.h"

/* Fits FRAME's matrix to PREVIEW, the camera's own picture of it.  FALSE if they tell too little.
 */
gboolean lat_fit_camera_matrix (LatFrame *frame, const LatFrame *preview);
