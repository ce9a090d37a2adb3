/* Estimates the two errors in a frame's light: its noise, and the model error, which is what the
 * camera model leaves unexplained.  */
#pragma once

#include "merge/shot.h"

#define LAT_NOISE_SCALES 3

/* The noise's energy at scales of 1, 2 and 4 pixels, relative to white noise of the same
 * variance.  */
typedef struct
{
  gfloat energies[2][LAT_NOISE_SCALES]; /* of lightness, and of colour */
} LatNoiseSpectrum;

/* Sets each shot's noise and sharpness, from patches of the aligned frames within AREA, which is
 * the left, top, width and height in the reference frame.  */
LatNoiseSpectrum lat_fit_noise (LatShot *shots, gint n_shots, const gint area[4]);

/* Predicts each shot's planes from its neighbours', and sets its model error from the residual.  */
void lat_measure_model_errors (LatShot *shots, gint n_shots);
