/* A tiny grey copy of a picture: enough to tell one scene, and one exposure, from another.  */
#pragma once

#include "bracket/load.h"

#define LAT_THUMBNAIL_SIDE 40
#define LAT_THUMBNAIL_RANKS 5

typedef struct
{
  guint16 codes[LAT_THUMBNAIL_SIDE][LAT_THUMBNAIL_SIDE]; /* of green, as the file is stored */
  gfloat ranked[LAT_THUMBNAIL_RANKS];                    /* the codes at five rising percentiles */
  gfloat stops;                                          /* log2 of the light of its mean code */
  gboolean blank;                                        /* nearly all black or white */
} LatThumbnail;

/* Returns a new thumbnail, for g_free(), made from the preview embedded in FILE.  If there is none,
 * the picture itself is decoded, unless CHEAPLY is set.  Returns NULL on failure.  */
LatThumbnail *lat_thumbnail_new (const LatFile *file, LatHostLoader host, gboolean cheaply);

/* A similarity that reaches 1 for the same scene at any two exposures.  NaN if there is too little
 * detail to compare.  */
gdouble lat_thumbnail_likeness (const LatThumbnail *a, const LatThumbnail *b);

/* The step from A to B, in stops; exactly 0 if they look equally exposed.  */
gdouble lat_thumbnail_step (const LatThumbnail *a, const LatThumbnail *b);

/* Whether A has brighter shadows than B and darker highlights, which no change of exposure gives.
 */
gboolean lat_thumbnail_is_flatter (const LatThumbnail *a, const LatThumbnail *b);

/* A new frame: the camera's own small picture in FILE, not yet turned upright; or NULL.  */
LatFrame *lat_embedded_frame (const LatFile *file);
