/* The pointer and the keys in the preview.  */
#pragma once

#include "preview/state.h"

void lat_preview_listen (LatPreview *preview);
