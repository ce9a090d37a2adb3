/* All the flare that is found in a picture, before the amounts say how much of it is taken off.  */
#pragma once

#include "flare/patch.h"
#include "flare/settings.h"
#include "flare/spread.h"

/* Reference-counted.  The planes are in the picture's primaries.  */
typedef struct
{
  LatSpread spread;
  LatPlane *veil[3];              /* in linear light */
  LatPlane *streaks[3], *glow[3]; /* see lights.h; NULL if there is no light */
  gfloat white;
  gboolean stops_at_white;   /* as a camera's picture does; its clipped lights must stay white */
  GArray *marks;             /* of LatMark: the lights and the spots */
  GPtrArray *spots, *ghosts; /* of LatPatch; the ghosts are those under the brush */
} LatFlareStudy;

/* With a KNOWN spread function none is fitted.  NULL if the marks or strokes cannot be read.  */
LatFlareStudy *lat_study_flare (LatPicture *picture, const LatFlareSettings *settings,
                                const LatSpread *known, GError **error);
void lat_flare_study_unref (gpointer study);
