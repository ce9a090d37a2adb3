/* The HDR rendition of a finished picture: the same picture, with its lights set free.  */
#pragma once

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
} LatShineSettings;

extern const LatTable lat_shine_table;

/* SOURCE's luminance at the size of its gain map.  */
LatPlane *lat_shine_luminance (const LatSource *source, GError **error);

/* The factor that takes the scene's mid-tones to where the finished picture has them.  */
gfloat lat_shine_exposure (const LatPlane *scene, const LatPlane *finished);

/* Turns SCENE into the stops by which FINISHED is to be brighter on an HDR screen.  */
void lat_shine_find (LatPlane *scene, const LatPlane *finished, gfloat exposure, gfloat headroom);

/* All three; NULL on failure.  */
LatPlane *lat_shine_map (const LatSource *scene, const LatSource *finished, gfloat headroom,
                         GError **error);
