/* What a preview has on show: a part of an analysis, at the screen's size.  */
#pragma once

#include "preview/analysis.h"

typedef struct
{
  LatAnalysis *analysis;
  GeglRectangle part; /* of the picture */
  gdouble scale;      /* pixels of the screen to one of the picture */
  gboolean with_before, alternative;
  LatOverlay overlay_kind; /* or LAT_N_OVERLAYS for none */

  LatPicture *before, *after; /* each may be NULL; never enlarged */
  LatPlane *overlay;          /* or NULL */
} LatViewport;

/* On any thread.  */
void lat_viewport_render (LatViewport *viewport);
void lat_viewport_clear (LatViewport *viewport);

/* The rendition that AFTER shows.  */
const LatRendition *lat_viewport_rendition (const LatViewport *viewport);

/* The overlay's colour for so many STOPS.  */
void lat_stops_colour (gfloat stops, gfloat rgb[3]);

/* Draws the overlay, if there is one, into PIXBUF, which shows AFTER.  */
void lat_viewport_tint (const LatViewport *viewport, GdkPixbuf *pixbuf);
