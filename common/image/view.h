/* Rendering a result for the screen: all of it reduced, or a part of it pixel for pixel.  */
#pragma once

#include "image/filter.h"

#include <gegl.h>

/* A picture and the filter to show it through.  It borrows all its members.  */
typedef struct
{
  const LatSource *full;
  LatPicture *proxy;       /* a reduced copy of FULL, of at most LAT_PROXY_SIDE */
  const LatFilter *filter; /* or NULL */
  const LatPlane *selection;
  gboolean removed; /* see LatFiltered */
} LatView;

/* The view borrows both.  FILTER may be NULL.  */
LatView lat_view_of (LatPicture *picture, const LatFilter *filter);

/* Returns a new picture of the whole view.  A fairly large copy is filtered first and reduced
 * afterwards, so that it looks like the full result.  */
LatPicture *lat_view_fit (const LatView *view, gint width, gint height, GError **error);

/* AREA of the full picture, reduced to WIDTH by HEIGHT; from the proxy if that is fine enough.  */
LatPicture *lat_view_zoom (const LatView *view, const GeglRectangle *area, gint width, gint height,
                           GError **error);

/* Returns a new picture of a part of the view, pixel for pixel.  */
LatPicture *lat_view_crop (const LatView *view, gint x, gint y, gint width, gint height,
                           GError **error);

/* A proxy for a SOURCE that is not in memory, from evenly spaced rows, each averaged across.  */
LatPicture *lat_view_sample (const LatSource *source, GError **error);
