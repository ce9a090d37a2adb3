/* Cutting a sequence of shots into brackets.  */
#pragma once

#include "image/plane.h"

/* What is known of one shot.  */
typedef struct
{
  gdouble tagged_stops;   /* or NaN */
  gdouble taken, seconds; /* each 0 if unknown */
  gint64 n_pixels;
  gboolean alone;      /* it is an HDR picture already */
  LatPlane *thumbnail; /* grey codes, or NULL if it was not looked at */
  gdouble seen_stops;  /* from the thumbnail */
} LatClue;

/* Fills GROUP with each shot's bracket, counted from 0.  Returns whether the tags alone made that
 * so plain that looking at the pictures could not change it.  */
gboolean lat_cut_sequence (const LatClue *clues, gint count, gint *group);
