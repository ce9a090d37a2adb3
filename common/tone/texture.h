/* Raising texture where it stands clear of the noise, for the operator auto.  */
#pragma once

#include "tone/operator.h"

/* Makes MODEL raise the texture that is finer than the working copy, by AMOUNT.  */
void lat_model_add_texture (LatModel *model, const LatScene *scene, gfloat amount);
