/* Images and items in GIMP 3 are objects, which libgimp owns.  */
#pragma once

#include <libgimp/gimp.h>

typedef GimpImage *LatImage;
typedef gpointer LatItem; /* a layer, a mask or a channel */
typedef GimpColorProfile LatProfile;

#define LAT_NONE NULL
#define LAT_PRECISION_U8 GIMP_PRECISION_U8_NON_LINEAR
#define LAT_PRECISION_U16 GIMP_PRECISION_U16_NON_LINEAR
