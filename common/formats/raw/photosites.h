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

/* The level at which one colour really clips.  COUNTS is its histogram, up to the NOMINAL white.
 * If the histogram ends in a spike of more than FEW samples, that is the level; otherwise it is
 * NOMINAL.  */
guint lat_clipping_level (const guint32 *counts, guint black, guint nominal, guint few);

/* Replaces each hot photosite by the mean of its neighbours.  Stars survive, because a lens spreads
 * their light over the adjacent sites.  */
void lat_mosaic_repair_hot_sites (const LatMosaic *mosaic);
