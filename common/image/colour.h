/* Colour spaces, as babl's objects, which are never freed.  Latitude's pixels are linear, so mostly
 * only a space's primaries matter.  */
#pragma once

#include "base/base.h"

#include <babl/babl.h>

/* Starts GEGL and babl.  Safe to call again.  */
void lat_init (void);

const Babl *lat_srgb (void);
/* Fills WEIGHTS with each channel's share of luminance.  */
void lat_space_luminance (const Babl *space, gfloat weights[3]);

/* The matrix, by rows, from linear light in one space to the other.  */
void lat_space_matrix (const Babl *from, const Babl *to, gfloat matrix[9]);
gboolean lat_space_same_primaries (const Babl *a, const Babl *b);

/* The space of an RGB or grey ICC profile.  NULL if the profile is unusable, or if this process has
 * already made 64 spaces.  */
const Babl *lat_space_from_icc (gconstpointer icc, gsize size);

/* The light that each of COUNT evenly spaced codes stands for under SPACE's own curve.  */
void lat_space_decode_ramp (const Babl *space, gfloat *light, gint count);

/* CIE x and y of red, green, blue and white, as HDR files label their colours.  */
void lat_space_chromaticities (const Babl *space, gfloat xy[8]);

/* The space with those chromaticities, or NULL if they are degenerate.  */
const Babl *lat_space_from_chromaticities (const gfloat xy[8]);

/* The matrices between CIE XYZ, whose white is D65, and linear sRGB.  */
extern const gfloat lat_xyz_to_srgb[9], lat_srgb_to_xyz[9];

/* Returns a new ICC profile with SPACE's primaries and the sRGB curve.  */
GBytes *lat_space_display_icc (const Babl *space);

/* The same with a DESCRIPTION, and with a pure GAMMA curve unless that is 0.  */
GBytes *lat_space_icc (const Babl *space, gdouble gamma, const gchar *description);
