/* Cosine and Fourier transforms, and what they solve.  */
#pragma once

#include "image/plane.h"

/* The DCT-II of PLANE and its exact inverse, in place.  */
void lat_dct (LatPlane *plane);
void lat_inverse_dct (LatPlane *plane);

/* What the five-point Laplacian multiplies each term of a DCT by.  */
LatPlane *lat_laplacian_spectrum (gint width, gint height);

/* Forward differences, 0 in the last column or row, and their divergence.  */
void lat_gradient (const LatPlane *plane, LatPlane **across, LatPlane **down);
LatPlane *lat_divergence (const LatPlane *across, const LatPlane *down);

/* Solves Poisson's equation in place: DIVERGENCE becomes the plane, of mean 0, whose Laplacian it
 * was.  SPECTRUM is lat_laplacian_spectrum() of its size.  */
void lat_poisson_solve (LatPlane *divergence, const LatPlane *spectrum);

/* The size nearest SIZE that transforms quickly.  */
gint lat_quick_size (gint size);

/* The zero-padded Fourier transform of a picture or a kernel, for convolving with kernels as wide
 * as the picture.  It uses doubles, since with floats a sun's rounding errors would exceed the
 * shadows.  */
typedef struct LatFourier LatFourier;

LatFourier *lat_fourier_of_picture (const LatPlane *plane);

/* The transform of a symmetric kernel.  QUADRANT has the picture's size, and holds the kernel at
 * non-negative offsets.  */
LatFourier *lat_fourier_of_kernel (const LatPlane *quadrant);
LatPlane *lat_fourier_convolve (const LatFourier *picture, const LatFourier *kernel);
void lat_fourier_free (LatFourier *fourier);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFourier, lat_fourier_free)
