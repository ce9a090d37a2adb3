/* Rendering a result for the screen: all of it reduced, or a part of it pixel for pixel.  */
#pragma once

#include "image/filter.h"

#include <gegl.h>

/* It owns nothing.  */
typedef struct
{
  const LatSource *full;
  LatPicture *proxy;       /* FULL, a few times the size of a preview at most */
  const LatFilter *filter; /* or NULL */
  const LatPlane *selection;
  gboolean removed; /* see LatFiltered */
} LatView;

/* The view borrows both.  FILTER may be NULL.  */
LatView lat_view_of (LatPicture *picture, const LatFilter *filter);

/* A large enough copy is filtered first and reduced after, as the full result would be.  */
LatPicture *lat_view_fit (const LatView *view, gint width, gint height, GError **error);

/* AREA of the full picture, reduced to WIDTH by HEIGHT; from the proxy if that is fine enough.  */
LatPicture *lat_view_zoom (const LatView *view, const GeglRectangle *area, gint width, gint height,
                           GError **error);
LatPicture *lat_view_crop (const LatView *view, gint x, gint y, gint width, gint height,
                           GError **error);

/* A proxy for a SOURCE that is not in memory, from evenly spaced rows, each averaged across.  */
LatPicture *lat_view_sample (const LatSource *source, GError **error);
