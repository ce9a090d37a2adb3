/* A very small look at a picture: enough to tell one scene, and one exposure, from another.  */
#pragma once

#include "bracket/load.h"

#define LAT_THUMBNAIL_SIDE 40
#define LAT_THUMBNAIL_RANKS 5

typedef struct
{
  guint16 codes[LAT_THUMBNAIL_SIDE][LAT_THUMBNAIL_SIDE]; /* of green, as the file is stored */
  gfloat ranked[LAT_THUMBNAIL_RANKS];
  gfloat stops;   /* of its mean */
  gboolean blank; /* nearly all black or white */
} LatThumbnail;

/* From the thumbnail that FILE holds; or unless CHEAPLY, from its pixels.  NULL if neither can be
 * had. */
LatThumbnail *lat_thumbnail_new (const LatFile *file, LatHostLoader host, gboolean cheaply);

/* Up to 1 for one scene at any exposures; NaN if there is too little to see.  */
gdouble lat_thumbnail_likeness (const LatThumbnail *a, const LatThumbnail *b);

/* Stops from A to B; exactly 0 if they look equally exposed.  */
gdouble lat_thumbnail_step (const LatThumbnail *a, const LatThumbnail *b);

/* Whether A has brighter shadows than B and darker highlights, which no change of exposure gives.
 */
gboolean lat_thumbnail_is_flatter (const LatThumbnail *a, const LatThumbnail *b);

/* A new frame: the camera's own small picture in FILE, not yet turned upright; or NULL.  */
LatFrame *lat_embedded_frame (const LatFile *file);
