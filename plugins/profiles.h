/* GIMP's colour profiles, and babl's spaces.  */
#pragma once

#include "host.h"

/* NULL if the image has no profile of its own, or a BROKEN one that is no matrix.  */
const Babl *lat_assigned_space (LatImage image, gboolean *broken);

/* With SPACE's primaries and the sRGB curve.  */
LatProfile *lat_display_profile (const Babl *space);
gboolean lat_space_has_srgb_curve (const Babl *space);
gboolean lat_image_is_linear (LatImage image);
