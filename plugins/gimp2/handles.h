/* Images and items in GIMP 2.10 are numbers.  */
#pragma once

#include <libgimp/gimp.h>

typedef gint32 LatImage;
typedef gint32 LatItem;
typedef GimpColorProfile LatProfile;

#define LAT_NONE (-1)
#define LAT_PRECISION_U8 GIMP_PRECISION_U8_GAMMA
#define LAT_PRECISION_U16 GIMP_PRECISION_U16_GAMMA
