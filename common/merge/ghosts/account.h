/* Comparing what two frames say of the same places.  */
#pragma once

#include "merge/ghosts/ghosts.h"

#define LAT_NOISY_CODE 0.08f

/* What a frame says of each place, as the reference frame's light.  */
typedef struct
{
  LatPlane *light[3];
  LatPlane *ceiling; /* more light than this it cannot tell apart */
  LatPlane *variance;
  LatPlane *exact; /* 0 where something nearby is clipped */
  LatPlane *known; /* 0 where it says nothing */
} LatAccount;

LatAccount lat_account_of (const LatMerge *merge, const LatShot *shot);
void lat_account_clear (LatAccount *account);

LAT_INLINE gfloat
lat_account_peak (const LatAccount *account, gsize i)
{
  return lat_max3 (account->light[0]->data[i], account->light[1]->data[i],
                   account->light[2]->data[i]);
}

/* The mask of where FRAME, SHOT's account, shows something else than STANDARD.  */
LatPlane *lat_account_disagreement (const LatMerge *merge, const LatAccount *standard,
                                    const LatAccount *frame, const LatShot *shot);

void lat_account_update (LatAccount *standard, const LatAccount *frame, const LatPlane *trust,
                         gboolean darker);
