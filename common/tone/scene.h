/* The working copy of a picture, which is all that an operator sees.  */
#pragma once

#include "image/picture.h"
#include "tone/meter.h"
#include "tone/settings.h"

/* The working size for which the operators' pixel sizes are written.  */
#define LAT_WORKING_SIDE 512

/* Spatial work sees no more than this many stops either side of the average.  */
#define LAT_WIDEST_STOPS 20.0f

/* A spread of stops below this is a flat picture, which must not be stretched.  */
#define LAT_FLAT 1e-3f

typedef struct
{
  const LatToneSettings *settings;
  LatMeter *meter;
  LatPicture *picture;
  gboolean by_value; /* the channel is the brightest one, not luminance */

  LatPlane *rgb[3];  /* in sRGB's primaries, over the average */
  LatPlane *stops;   /* of the channel, from the average */
  LatPlane *counted; /* 0 on black and hidden pixels */
  gfloat average;    /* log2 of the channel's log-average */
  gfloat floor;      /* the least of STOPS */

  /* Operators must take sizes from these, and not from the planes.  A panorama's planes are
   * extended at both ends by MARGIN columns.  */
  gint long_side, short_side, margin;
  gdouble zoom;   /* LONG_SIDE over LAT_WORKING_SIDE */
  gboolean exact; /* the planes have the picture's own pixels */

  LatPlane *smoothing[2]; /* slope and offset of the luminance that steers pseudo-HDR */
} LatScene;

/* SIDE is the long side of the working copy.  The scene borrows its arguments.  */
LatScene *lat_scene_new (LatPicture *picture, const LatToneSettings *settings, LatMeter *meter,
                         gboolean by_value, gboolean spares_black, gint side);
void lat_scene_free (LatScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatScene, lat_scene_free)

/* Returns a new plane of the scene's stops, without margins, at a long side of SIDE or the
 * picture's own if that is smaller.  */
LatPlane *lat_scene_finer_stops (const LatScene *scene, gint side);

/* A percentile of PLANE, through the meter; see lat_meter_read().  */
gfloat lat_scene_percentile (const LatScene *scene, const LatPlane *plane, gdouble percent,
                             const gchar *name, gfloat nominal);

/* The stops, from the average, below which no frame recorded anything; very low if unknown.  */
gfloat lat_scene_black (const LatScene *scene);

/* How many more halvings than at the working size reach the same share of the picture.  */
gint lat_scene_extra_levels (const LatScene *scene);

/* Removes a panorama's margins from MAP, cross-fading the two copies of each column so that the
 * ends meet.  */
void lat_scene_trim (const LatScene *scene, LatPlane **map);

/* The stages that come before an operator, for both the working copy and the full picture.  */
typedef struct
{
  LatToneSettings settings; /* without its text */
  gboolean converts;
  gfloat to_srgb[9], weights[3], balance[3];
} LatInputStage;

/* The input stage for a picture in SPACE.  It needs no freeing.  */
LatInputStage lat_input_stage (const LatToneSettings *settings, const Babl *space);

/* Converts SPAN to sRGB's primaries, balances and expands it.  SMOOTHING may be NULL.  */
void lat_input_stage_apply (const LatInputStage *input, LatPlane *const smoothing[2],
                            LatSpan *span);

/* Fills CHANNEL with what is tone mapped: SPAN's largest channel if BY_VALUE, and otherwise its
 * luminance.  */
void lat_input_stage_channel (const LatInputStage *input, gboolean by_value, const LatSpan *span,
                              gfloat *channel);
