/* Converts pictures to other primaries.  */
#pragma once

#include "image/picture.h"

/* A source that multiplies every pixel of INPUT by a matrix.  It borrows INPUT, and needs no
 * freeing.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  gfloat matrix[9];
} LatConverted;

LatConverted lat_converted (const LatSource *input, const Babl *space);
/* INPUT as CIE XYZ with an equal-energy white, as Radiance and libtiff expect.  */
LatConverted lat_converted_to_xyz (const LatSource *input);

/* Converts PICTURE in place from CIE XYZ to sRGB, or to Rec.  2020 if sRGB cannot hold its colours.
 * The XYZ's white is D65 unless EQUAL_ENERGY is set.  */
void lat_picture_from_xyz (LatPicture *picture, gboolean equal_energy);
