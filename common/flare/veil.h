/* The methods that estimate the veil.  All work in sRGB's primaries.  */
#pragma once

#include "flare/settings.h"
#include "flare/spread.h"
#include "image/picture.h"

/* Allocates RGB: PICTURE reduced to at most SIDE pixels a side, with transparent pixels black.  */
void lat_flare_light (LatPicture *picture, gint side, LatPlane *rgb[3]);

/* Each of these fits SPREAD and allocates the three planes of the VEIL.  */
void lat_fit_veil (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
                   LatPlane *veil[3]);
void lat_fit_psf (LatPicture *picture, const LatFlareSettings *settings, LatSpread *spread,
                  LatPlane *veil[3]);

/* Allocates the VEIL that a known SPREAD causes.  Both are scaled down if the veil would exceed the
 * picture's shadows.  */
void lat_cast_veil (LatPicture *picture, LatSpread *spread, LatPlane *veil[3]);

/* simplex.c: solves a linear program.  It maximises GAINS . x, subject to x >= 0 and ROWS x <= 1.
 * ROWS has N_ROWS rows of N_UNKNOWNS.  */
void lat_maximise (const gfloat *rows, gsize n_rows, gint n_unknowns, const gdouble *gains,
                   gdouble *x);
