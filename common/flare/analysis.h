/* Finds all the flare in a picture.  The result does not depend on the amount sliders, so it is
 * cached with the picture.  */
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
  gboolean stops_at_white;   /* an ordinary photograph, whose clipped lights must stay white */
  GArray *marks;             /* of LatMark: the lights and the spots */
  GPtrArray *spots, *ghosts; /* of LatPatch; the ghosts are those under the brush */
} LatFlareAnalysis;

/* Returns a new reference, or NULL if the marks or strokes cannot be parsed.  It uses the spread
 * function KNOWN, or fits one if that is NULL.  */
LatFlareAnalysis *lat_flare_analyse (LatPicture *picture, const LatFlareSettings *settings,
                                     const LatSpread *known, GError **error);
void lat_flare_analysis_unref (gpointer analysis);
