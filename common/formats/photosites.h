/* A sensor's samples, before demosaicing.  */
#pragma once

#include "base/base.h"

typedef struct
{
  guint16 *samples;
  gint width, height;
  gsize pitch; /* in samples */
  gint period; /* of the colour filters */
  gint black, white;
} LatMosaic;

/* A hot photosite stands alone.  A lens spreads even a star over the sites next to it.  */
void lat_mosaic_cool_hot_sites (const LatMosaic *mosaic);
