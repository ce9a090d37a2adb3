/* A very small look at a picture: enough to tell one scene, and one exposure, from another.  */
#pragma once

#include "bracket/load.h"

#define LAT_GLIMPSE_SIDE 40
#define LAT_GLIMPSE_RANKS 5

typedef struct
{
  guint16 codes[LAT_GLIMPSE_SIDE][LAT_GLIMPSE_SIDE]; /* of green, as the file is stored */
  gfloat ranked[LAT_GLIMPSE_RANKS];
  gfloat stops;   /* of its mean */
  gboolean blank; /* nearly all black or white */
} LatGlimpse;

/* From the thumbnail that FILE holds; or unless CHEAPLY, from its pixels.  NULL if neither can be
 * had. */
LatGlimpse *lat_glimpse (const LatFile *file, LatHostLoader host, gboolean cheaply);

/* Up to 1 for one scene at any exposures; NaN if there is too little to see.  */
gdouble lat_glimpse_likeness (const LatGlimpse *a, const LatGlimpse *b);

/* Stops from A to B; exactly 0 if they look equally exposed.  */
gdouble lat_glimpse_step (const LatGlimpse *a, const LatGlimpse *b);
