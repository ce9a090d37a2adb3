/* What a preview has on show: a part of an outcome, at the screen's size.  */
#pragma once

#include "outcome.h"

typedef struct
{
  LatOutcome *outcome;
  GeglRectangle part; /* of the picture */
  gdouble scale;      /* pixels of the screen to one of the picture */
  gboolean with_before, with_overlay, alternative;

  LatPicture *before, *after; /* each may be NULL; never enlarged */
  LatPlane *overlay;          /* or NULL */
} LatSight;

/* On any thread.  */
void lat_sight_render (LatSight *sight);
void lat_sight_clear (LatSight *sight);

const LatAspect *lat_sight_aspect (const LatSight *sight);

/* The overlay's colour for so many STOPS.  */
void lat_stops_colour (gfloat stops, gfloat rgb[3]);
void lat_sight_tint (const LatSight *sight, GdkPixbuf *pixbuf);
