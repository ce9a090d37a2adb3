/* Primaries and transfer curves by their numbers in ITU-T H.273 (CICP), as used in PNG's cICP
 * chunk, HEIF's nclx box and ICC's cicp tag.  */
#pragma once

#include "base/maths.h"
#include "image/colour.h"

#define LAT_DIFFUSE_WHITE_CANDELAS 203 /* ITU-R BT.2408 */

enum
{
  LAT_TRANSFER_PQ = 16,
  LAT_TRANSFER_HLG = 18
};

typedef struct
{
  gint primaries, transfer; /* each 0 if it is not stated */
  gboolean narrow_range;    /* black is 16 of 255, and white 235 */
} LatCicp;

/* Returns the profile's cicp tag if that names PQ or HLG, which a profile's own curves cannot
 * express.  Otherwise it returns zeros.  */
LatCicp lat_cicp_in_icc (const guint8 *icc, gsize size);
/* NULL for primaries that are not stated or not known.  */
const Babl *lat_cicp_space (const LatCicp *cicp);
/* The light that CODE stands for, with diffuse white at 1.  An unknown curve is taken for sRGB's.
 */
gfloat lat_cicp_decode (const LatCicp *cicp, gfloat code);

/* ITU-R BT.2100's perceptual quantiser: the code of LIGHT, with diffuse white at 1.  */
LAT_INLINE gfloat
lat_encode_pq (gfloat light)
{
  const gfloat power = lat_pow (light * (LAT_DIFFUSE_WHITE_CANDELAS / 10000.0f), 0.1593017578f);

  return lat_pow ((0.8359375f + 18.8515625f * power) / (1 + 18.6875f * power), 78.84375f);
}
