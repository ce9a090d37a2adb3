/* From a sensor's Bayer mosaic to a frame's three channels.  */
#pragma once

#include "frame/frame.h"

/* A Bayer mosaic.  A "site" is one photosite, or sample.  This struct owns none of its
 * pointers.  */
typedef struct
{
  gconstpointer samples; /* guint16, or gfloat if FLOATING */
  gboolean floating;
  gint width, height;
  gsize pitch;          /* in samples */
  gint colours[2][2];   /* the channel of each site, by row and column */
  const gfloat *blacks; /* a pattern of black levels, by rows, that repeats from the top left */
  gint black_rows, black_columns;
  gfloat gains[3]; /* from a sample above black to light, which is cut off at 1 */
} LatBayer;

/* Fills FRAME with the part of the mosaic from LEFT, TOP, on all threads.  */
void lat_demosaic (const LatBayer *bayer, gint left, gint top, LatFrame *frame);
/* The same at half the size, with one pixel for each square of four sites.  */
void lat_demosaic_half (const LatBayer *bayer, gint left, gint top, LatFrame *frame);
