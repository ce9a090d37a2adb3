/* The HDR rendition of a finished picture: the same picture, with its lights let rise above white
 * and given back the colour that an ordinary screen had to bleach.  */
#pragma once

#include "image/filter.h"
#include "image/picture.h"
#include "settings/settings.h"

#define LAT_PARAM_HEADROOM(Type, ...)                                                              \
  LAT_PARAM (DOUBLE, Type, headroom, "headroom", LAT_RANGE (0.5, 6, 4), .label = N_ ("Headroom"),  \
             .tooltip                                                                              \
             = N_ ("The most stops by which lights may shine above white on an HDR screen"),       \
             __VA_ARGS__)

/* The settings of an export from GIMP.  */
typedef struct
{
  gdouble headroom;
  gint quality;
} LatGainMapSettings;

extern const LatTable lat_gain_map_table;

/* How the finished picture shows the scene's mid-tones.  Lights are given the same treatment.  */
typedef struct
{
  gfloat exposure;               /* a factor; 0 until it is measured */
  gfloat saturation, balance[3]; /* the slope and offsets of log chromaticity */
} LatMidTones;

/* A new picture: the stops by which each channel of FINISHED is brighter on an HDR screen, from 0
 * to HEADROOM.  A large one has half the size.  MID_TONES, which may be NULL, are measured unless
 * they have been; a series keeps them.  */
LatPicture *lat_gains_new (const LatSource *scene, const LatSource *finished, gfloat headroom,
                           LatMidTones *mid_tones, GError **error);

/* A new filter that applies GAINS, and keeps a reference to them.  */
LatFilter *lat_gains_filter (LatPicture *gains);
