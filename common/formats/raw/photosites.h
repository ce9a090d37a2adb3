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

/* COUNTS has how many samples of one colour have each value up to NOMINAL.  Returns the level at
 * which they really clip: NOMINAL, or that of a pile at their top, which has more than FEW.  */
guint lat_clipping_level (const guint32 *counts, guint black, guint nominal, guint few);

/* A hot photosite stands alone.  A lens spreads even a star over the sites next to it.  */
void lat_mosaic_cool_hot_sites (const LatMosaic *mosaic);
