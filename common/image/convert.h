/* Pictures seen in other primaries.  */
#pragma once

#include "image/picture.h"

/* INPUT with every colour multiplied by a matrix.  It owns nothing.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  gfloat matrix[9];
} LatConverted;

LatConverted lat_converted (const LatSource *input, const Babl *space);
/* With a white of equal energy, as Radiance and libtiff have it.  */
LatConverted lat_converted_to_xyz (const LatSource *input);

/* Turns a picture of CIE XYZ values into sRGB, or into Rec. 2020 if sRGB cannot hold them.  Its
 * white is of equal energy, or else D65.  */
void lat_picture_from_xyz (LatPicture *picture, gboolean equal_energy);
