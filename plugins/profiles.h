/* GIMP's colour profiles, and babl's spaces.  */
#pragma once

#include "host.h"

/* The space of IMAGE's profile, or NULL if it has none.  A profile that is not matrix-based also
 * gives NULL, and sets BROKEN.  */
const Babl *lat_assigned_space (LatImage image, gboolean *broken);

/* Returns a new profile with SPACE's primaries and the sRGB curve.  */
LatProfile *lat_display_profile (const Babl *space);
gboolean lat_space_has_srgb_curve (const Babl *space);
gboolean lat_image_is_linear (LatImage image);
