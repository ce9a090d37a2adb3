/* Removes a ghost or a spot from a small part of the picture, and keeps the texture beneath it.  */
#pragma once

#include "image/picture.h"
#include "image/strokes.h"

typedef struct LatPatch LatPatch;

/* A new array of LatPatch, one for each connected area that STROKES paint.  WHITE is the light at
 * which PICTURE burns out.  */
GPtrArray *lat_patches_new (LatPicture *picture, const GArray *strokes, gfloat white);

/* Takes AMOUNT, from 0 to 1, of the ghost off SPAN.  */
void lat_patch_apply (const LatPatch *patch, gfloat amount, LatSpan *span);
