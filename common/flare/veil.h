/* The ways to estimate a veil.  All work in sRGB's primaries.  */
#pragma once

#include "flare/settings.h"
#include "flare/spread.h"
#include "image/picture.h"

/* PICTURE's light within SIDE pixels; hidden pixels give none.  */
void lat_flare_light (LatPicture *picture, gint side, LatPlane *rgb[3]);

/* Each fills SPREAD and makes the three planes of the VEIL.  */
void lat_fit_veil (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
                   LatPlane *veil[3]);
void lat_fit_psf (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
                  LatPlane *veil[3]);

/* The VEIL of a known SPREAD, which is scaled down if the picture is too dark to hold it.  */
void lat_cast_veil (LatPicture *picture, LatSpread *spread, LatPlane *veil[3]);

/* Maximises GAINS . x over x >= 0 with ROWS x <= 1, for N_ROWS rows of N_UNKNOWNS.  */
void lat_maximise (const gfloat *rows, gsize n_rows, gint n_unknowns, const gdouble *gains,
                   gdouble *x);
