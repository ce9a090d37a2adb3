/* Computes the HDR rendition of a finished picture.  It is the same picture, but its lights rise
 * above white and regain the colour that they lost on an ordinary screen.  */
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

/* The exposure and colour that lead from the scene's mid-tones to the finished picture's.  The
 * rendition treats the lights in the same way.  */
typedef struct
{
  gfloat exposure;               /* a factor; 0 until it is measured */
  gfloat saturation, balance[3]; /* the slope and offsets of log chromaticity */
} LatMidTones;

/* Returns a new picture: the stops by which each channel of FINISHED is brighter on an HDR screen,
 * from 0 to HEADROOM.  For a large picture it has half the size.  MID_TONES may be NULL.  If they
 * are not measured yet they are filled in, so that a series can share them.  */
LatPicture *lat_gains_new (const LatSource *scene, const LatSource *finished, gfloat headroom,
                           LatMidTones *mid_tones, GError **error);

/* A new filter that applies GAINS, and keeps a reference to them.  */
LatFilter *lat_gains_filter (LatPicture *gains);
